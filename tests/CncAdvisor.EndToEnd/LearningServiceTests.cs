using System.Text.Json;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Dashboard.Api;
using CncAdvisor.Machining.Input;
using CncAdvisor.Storage.Sessions;
using CncAdvisor.Storage.State;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace CncAdvisor.EndToEnd;

/// <summary>The service on a lathe that has no job file.</summary>
public sealed class LearningServiceTests(Browser browser) : IClassFixture<Browser>, IAsyncLifetime
{
    private static readonly string Machine = RunningService.LearningMachine("lathe-1", RunningService.Patient);

    private readonly Daemon broker = Daemon.Mosquitto();
    private readonly List<AdvisorInput> inputs = Examples.WholeShafts(6);
    private MqttPeer lathe = null!;

    public async ValueTask InitializeAsync() =>
        lathe = await MqttPeer.ConnectAsync((await broker.StartAsync()).Port, "cnc/lathe-1/advice");

    public ValueTask DisposeAsync()
    {
        lathe?.Dispose();
        broker.Dispose();
        return default;
    }

    [Fact]
    public async Task What_is_learned_survives_a_kill_and_a_replay_gives_the_same_advice_from_there()
    {
        using var service = await StartAsync(Machine);
        await service.FeedAsync(lathe, inputs[..StartOfPart(3)]);
        var before = await service.LatheAsync();
        service.Child.Dispose();

        var after = await (await service.StartAsync()).LatheAsync();
        await service.FeedAsync(lathe, inputs[StartOfPart(3)..]);
        await service.StopAsync();

        static string Learned(LatheView view) =>
            Text(
                view.Tools.Select(tool => new
                {
                    tool.Kind,
                    tool.Cuts,
                    tool.Wear,
                })
            );
        Assert.Equal(Learned(before), Learned(after));
        using var replay = await RunningService.RunAsync("replay", Recording.List(service.Data)[^1].Path, "--json");
        var replayed = replay
            .Output.Split('\n')
            .Where(line => line.StartsWith("{\"type\":\"advice\"", StringComparison.Ordinal))
            .Select(line => JsonSerializer.Deserialize<Advice>(line, Json.Options)!)
            .ToList();
        await Wait.UntilAsync(() => lathe.Advice("lathe-1").Exists(advice => advice.Id == replayed[^1].Id));
        var live = lathe
            .Advice("lathe-1")
            .DistinctBy(advice => advice.Id)
            .SkipWhile(advice => advice.Id != replayed[0].Id);
        Assert.Equal(Text(replayed), Text(live.Select(advice => advice with { Heartbeat = null })));
        Assert.True(replayed.Count(advice => advice is { Tool: "1", Withdrawn: false }) >= 3);
        Assert.DoesNotContain(replayed, advice => advice.Reason.Contains("being learned"));
    }

    [Fact]
    public async Task Each_listed_tool_that_has_no_advice_says_why_on_its_page()
    {
        using var service = await StartAsync(Machine.Replace("\"tool\": \"3\"", "\"tool\": \"33\""));
        await service.FeedAsync(lathe, inputs);
        var page = await browser.OpenAsync(service);
        await page.GotoAsync("/lathes/lathe-1");
        await Browser.LiveAsync(page);

        async Task ExpectReasonAsync(string tool, string words)
        {
            await page.GetByRole(AriaRole.Button, new() { Name = $"Tool {tool}", Exact = true }).ClickAsync();
            await Expect(page.Locator(".reason")).ToContainTextAsync(words);
        }
        await ExpectReasonAsync("33", "Tool 33 has not been seen cutting; the lathe has run tools 1, 2, 3, 4, 5.");
        await browser.InspectAsync(page, "unseen-tool");
        await ExpectReasonAsync("3", "It is not listed for this program.");
        await ExpectReasonAsync("4", "this tool threads or taps");
        await browser.InspectAsync(page, "threading-tool");
        await ExpectReasonAsync("1", "Feed 110%");
        await Expect(page.GetByRole(AriaRole.Cell, new() { Name = "200 m/min" }).First).ToBeVisibleAsync();
        await Expect(page.Locator(".plot svg")).ToHaveCountAsync(3);
        await browser.InspectAsync(page, "learned-lathe");
    }

    [Fact]
    public async Task The_card_of_a_finishing_tool_offers_no_feed_that_its_advice_would_refuse()
    {
        using var service = await StartAsync(Machine);
        await service.FeedAsync(lathe, inputs);

        var cards = await service.GetAsync<OperationCard[]>("/api/machines/lathe-1/cards");

        var roughing = cards.Single(card => card.Tool == "1").Card;
        var finishing = cards.Single(card => card.Tool == "2").Card;
        Assert.InRange(roughing.Rows[0].FeedOverridePct!.Value, 101, 200);
        Assert.All(finishing.Rows, row => Assert.InRange(row.FeedOverridePct!.Value, 50, 100.001));
        Assert.DoesNotContain(cards, card => card.Tool == "4");
    }

    [Fact]
    public async Task A_lathe_that_cannot_be_started_by_an_edit_holds_up_neither_the_others_nor_the_next_edit()
    {
        using var service = await StartAsync(Machine);
        using var database = new Database(service.Data);
        database.Run("ALTER TABLE snapshots RENAME TO out_of_reach");

        WritePlant(service, Machine, RunningService.Machine("broken"));
        await Wait.UntilAsync(async () =>
            await service.GetAsync<string[]>("/api/notices") is [var notice]
            && notice.Contains("broken could not be started")
        );
        WritePlant(service, Machine.Replace("\"link\"", "\"line\": \"B\", \"link\""));

        await service.UntilAsync(view => view.Line == "B");
        await Wait.UntilAsync(async () => await service.GetAsync<string[]>("/api/notices") is []);
    }

    private static string Text<T>(T value) => JsonSerializer.Serialize(value, Json.Compact);

    private int StartOfPart(int made) =>
        inputs.FindIndex(input => input is Sample { State: RunState.Running } sample && sample.PartCount == made);

    private Task<RunningService> StartAsync(string machine) =>
        new RunningService(RunningService.Plant(broker.Port, [machine])).StartAsync();

    private void WritePlant(RunningService service, params string[] machines) =>
        service.Files.Write("plant.json", RunningService.Plant(broker.Port, machines));
}
