using System.Net.Http.Json;
using System.Text.Json.Nodes;
using CncAdvisor.Simulator.Physics;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace CncAdvisor.EndToEnd;

public class SavingsServiceTests(Browser browser) : IClassFixture<Browser>
{
    private const string Program = "=<img src=x>";
    private const int Count = 12;

    [Fact]
    public async Task A_trial_is_measured_from_stored_edges_and_a_change_that_is_undone_leaves_the_books()
    {
        using var broker = await Daemon.Mosquitto().StartAsync();
        var machine = RunningService
            .Machine("lathe-1", more: """ "trialTools": ["T1"], "line": "A", "silenceSeconds": 600, """)
            .Replace("O1001", Program);
        var books = """ "currency": "EUR", "shifts": [{ "name": "All day", "from": "06:00", "to": "06:00" }], """;
        using var service = await new RunningService(RunningService.Plant(broker.Port, [machine], books)).StartAsync();
        using var peer = await MqttPeer.ConnectAsync(broker.Port);
        async Task<JsonNode?> OperationAsync() =>
            JsonNode.Parse(await service.Http.GetStringAsync("/api/savings"))!["operations"]!
                .AsArray()
                .FirstOrDefault();
        async Task<bool> HasEdgesAsync(int programmed, int advised) =>
            await OperationAsync() is { } known
            && $"{known["programmed"]!["edges"]} {known["advised"]!["edges"]}" == $"{programmed} {advised}";

        await service.FeedAsync(peer, Trial(parts: 8 * Count + 6));
        await Wait.UntilAsync(() => HasEdgesAsync(4, 4));
        (await service.Http.PostAsync("/api/machines/lathe-1/tools/1/edge-change", null)).EnsureSuccessStatusCode();
        await Wait.UntilAsync(() => HasEdgesAsync(4, 5));
        var slip = (await service.GetAsync<JsonArray>("/api/machines/lathe-1/tools/1/entries"))[0]!["id"];
        (
            await service.Http.PostAsJsonAsync($"/api/machines/lathe-1/tools/1/entries/{slip}/undo", new { })
        ).EnsureSuccessStatusCode();
        await Wait.UntilAsync(() => HasEdgesAsync(4, 4));

        // Every edge made its count, so all that differs is the time.
        var operation = (await OperationAsync())!;
        var seconds =
            (double)operation["programmed"]!["secondsAPart"]! - (double)operation["advised"]!["secondsAPart"]!;
        Assert.InRange(seconds, 2, 15);
        Assert.Equal(
            4 * Count * seconds / 60 * Examples.Shaft.Costs.MachinePerMin,
            (double)operation["saved"]!["value"]!,
            1e-6
        );
        Assert.Contains($"lathe-1,'{Program},1,", await service.Http.GetStringAsync("/api/savings.csv"));
        await LookAsync(service);
    }

    /// <summary>What a lathe sends that follows the same advice as the service will give, and changes edges on a count.</summary>
    private static List<AdvisorInput> Trial(int parts)
    {
        var settings = Examples.Settings with
        {
            TrialTools = ["1"],
            Operations = [Examples.Settings.Operations[0] with { Program = Program }],
        };
        var advisor = new Advisor(settings);
        var lathe = new Lathe(LatheSpec.For(settings, 3).OnACount(new() { ["1"] = Count }))
        {
            Control = { Expires = false },
        };
        var inputs = new List<AdvisorInput>();
        foreach (var input in lathe.Run().Prepend(new EdgeChanged("1")).TakeWhile(_ => lathe.PartsMade < parts))
        {
            inputs.Add(input);
            foreach (var advice in advisor.Apply(input).OfType<AdviceIssued>().Select(issued => issued.Advice))
                lathe.Receive(advice);
        }
        return inputs;
    }

    private async Task LookAsync(RunningService service)
    {
        var page = await browser.OpenAsync(service);
        await Browser.GoAsync(page, "/savings");
        await Expect(page.Locator("#measured")).ToContainTextAsync("saved, measured");
        await Expect(page.GetByRole(AriaRole.Group, new() { Name = "By shift" }))
            .ToContainTextAsync($"All day{4 * Count}");
        await browser.InspectAsync(page, "savings");

        await page.GetByRole(AriaRole.Link, new() { Name = Program }).ClickAsync();
        await Expect(page.Locator("#verdict")).ToContainTextAsync("Beyond chance: advice is cheaper");
        await Expect(page.Locator("h1")).ToContainTextAsync(Program);
        await Expect(page.Locator("img")).ToHaveCountAsync(0);
        await browser.InspectAsync(page, "operation-on-trial");
    }
}
