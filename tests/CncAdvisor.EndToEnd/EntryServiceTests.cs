using System.Net;
using System.Net.Http.Json;
using CncAdvisor.Dashboard.Api;
using CncAdvisor.Storage.State;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace CncAdvisor.EndToEnd;

/// <summary>Entries and their corrections by MQTT, the API and the lathe's page, on a lathe that has made six shafts.</summary>
public sealed class EntryServiceTests(Browser browser) : IClassFixture<Browser>, IAsyncLifetime
{
    private const string Tools = "/api/machines/lathe-1/tools";

    private readonly Daemon broker = Daemon.Mosquitto();
    private MqttPeer lathe = null!;
    private RunningService service = null!;

    public async ValueTask InitializeAsync()
    {
        var machine = RunningService.LearningMachine("lathe-1", RunningService.Patient);
        lathe = await MqttPeer.ConnectAsync((await broker.StartAsync()).Port, "cnc/lathe-1/advice");
        service = await new RunningService(RunningService.Plant(broker.Port, [machine])).StartAsync();
        await service.FeedAsync(lathe, Examples.WholeShafts(6));
    }

    public ValueTask DisposeAsync()
    {
        service?.Dispose();
        lathe?.Dispose();
        broker.Dispose();
        return default;
    }

    [Fact]
    public async Task Ra_by_MQTT_lifts_the_finishing_feed_and_a_refusal_is_shown()
    {
        var held = Assert.Single(await service.GetAsync<HeldBack[]>($"{Tools}/2/held-back"));
        Assert.Contains("unmeasuredFinish", held.Binding);
        Assert.Equal(MeasurementKind.Roughness, held.BestMeasurement!.Measure);

        await lathe.SendAsync("cnc/lathe-1/event", """{ "type": "roughnessMeasured", "tool": "2", "raUm": 0.8 }""");
        await Wait.UntilAsync(() =>
            lathe.Advice("lathe-1").Exists(advice => advice is { Tool: "2", FeedOverridePct: 110 })
        );

        await lathe.SendAsync(
            "cnc/lathe-1/event",
            """{ "type": "wearMeasured", "tool": "12", "measuredWearMm": 0.2 }"""
        );
        await service.UntilAsync(view => view.Alerts.Any(alert => alert.Kind == AlertKind.EntryRefused));
        // An alert is shown before it and its audit entry are on the disk.
        await Wait.UntilAsync(async () => (await ActionsAsync()).Count() > 1);
        Assert.Equal(["measure roughness", "measure wear refused"], await ActionsAsync());
    }

    [Fact]
    public async Task A_change_that_is_dated_back_and_undone_rewrites_the_history_and_stays_in_the_audit_log()
    {
        var before = await EstimatesAsync();

        await PostAsync("1/edge-change", new { });
        await PostAsync("1/entries/1/redate", new { partsAgo = 2 });
        Assert.Equal([1, 1, 1, 1, 2, 2], (await EstimatesAsync()).Select(pass => pass.Edge));
        Assert.Equal(4, Assert.Single(await EdgesAsync()).Event.Passes);

        service.Child.Dispose();
        await service.StartAsync();
        await PostAsync("1/entries/1/undo", new { });

        Assert.Equal(before, await EstimatesAsync());
        Assert.Empty(await EdgesAsync());
        Assert.Equal(
            EntryStatus.Undone,
            Assert.Single(await service.GetAsync<EntryView[]>($"{Tools}/1/entries")).Status
        );
        Assert.Equal(["edge change", "date entry back", "undo entry"], await ActionsAsync());
    }

    [Fact]
    public async Task The_API_refuses_an_impossible_entry_and_says_what_to_give()
    {
        (string Path, object Body, string Remedy)[] slips =
        [
            ("1/wear", new { measuredWearMm = 3 }, "from 0 to 1.6"),
            ("12/wear", new { measuredWearMm = 0.2 }, "no tool 12"),
            ("2/roughness", new { raUm = 0 }, "Give Ra in micrometres"),
            ("1/entries/7/undo", new { }, "no such entry"),
            ("1/edge-change", new { partsAgo = 40 }, "only 6 parts back"),
        ];
        foreach (var (path, body, remedy) in slips)
        {
            using var response = await service.Http.PostAsJsonAsync($"{Tools}/{path}", body);

            Assert.InRange(response.StatusCode, HttpStatusCode.BadRequest, HttpStatusCode.Conflict);
            Assert.Contains(remedy, await response.Content.ReadAsStringAsync());
        }
    }

    [Fact]
    public async Task A_supervisor_is_told_what_to_measure_slips_is_asked_undoes_it_and_gets_the_rise()
    {
        var page = await browser.OpenAsync(service);
        await page.GotoAsync("/lathes/lathe-1");
        await Browser.LiveAsync(page);
        ILocator Button(string name) => page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });
        async Task SaveRaAsync(string text)
        {
            await page.GetByLabel("Ra of the last part").FillAsync(text);
            await Button("Save Ra").ClickAsync();
        }

        await Button("Tool 2").ClickAsync();
        await Expect(page.Locator(".reason"))
            .ToContainTextAsync(
                "Feed 100%: nobody has measured the finish that this tool leaves; to allow more, measure Ra once."
            );
        await Expect(page.GetByText("Measure next:").Locator("..")).ToContainTextAsync("Ra");

        await SaveRaAsync("0,12");
        await Expect(page.Locator(".entries")).ToContainTextAsync("Not used yet");
        await browser.InspectAsync(page, "queried-entry");
        await Button("Undo entry 1").ClickAsync();
        await Expect(page.Locator(".entries")).ToContainTextAsync("undone");

        await SaveRaAsync("0.8");
        await Expect(page.Locator(".reason")).ToContainTextAsync("Feed 110%");
        await Button("Date back entry 2").ClickAsync();
        await Button("Edge changed…").ClickAsync();
        await Expect(page.GetByLabel("It has cut before")).ToBeVisibleAsync();
        await browser.InspectAsync(page, "entries");
    }

    private async Task PostAsync(string path, object body) =>
        (await service.Http.PostAsJsonAsync($"{Tools}/{path}", body)).EnsureSuccessStatusCode();

    private async Task<List<(int Edge, double Minutes, double? WearMm)>> EstimatesAsync() =>
        [
            .. (await service.PassesAsync())
                .Where(pass => pass.Tool == "1")
                .Select(pass => (pass.Edge, pass.EdgeMinutes, pass.WearMm)),
        ];

    private Task<Stored<EdgeEnded>[]> EdgesAsync() =>
        service.GetAsync<Stored<EdgeEnded>[]>("/api/machines/lathe-1/edges");

    /// <summary>Oldest first, without those of the service itself.</summary>
    private async Task<IEnumerable<string>> ActionsAsync() =>
        (await service.GetAsync<List<AuditEntry>>("/api/audit"))
            .Select(entry => entry.Action)
            .Where(action => !action.Contains("susp"))
            .Reverse();
}
