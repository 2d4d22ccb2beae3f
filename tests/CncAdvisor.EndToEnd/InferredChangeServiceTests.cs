using System.Text.Json;
using CncAdvisor.Storage.State;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace CncAdvisor.EndToEnd;

/// <summary>A lathe whose operator reports nothing, as a supervisor and another program see it.</summary>
public sealed class InferredChangeServiceTests(Browser browser) : IClassFixture<Browser>
{
    private const string Edges = "/api/machines/lathe-1/edges";

    [Fact]
    public async Task Inferred_changes_are_shown_as_such_outlast_a_restart_and_take_one_press_to_confirm_or_undo()
    {
        using var broker = await Daemon.Mosquitto().StartAsync();
        using var lathe = await MqttPeer.ConnectAsync(broker.Port);
        using var service = await new RunningService(
            RunningService.Plant(broker.Port, [RunningService.LearningMachine("lathe-1")])
        ).StartAsync();
        async Task<List<bool>> InferredAsync() =>
            [
                .. from row in await service.GetAsync<JsonElement[]>(Edges)
                let edge = row.GetProperty("event")
                where edge.GetProperty("tool").GetString() == "1"
                select edge.GetProperty("inferred").GetBoolean(),
            ];

        await service.FeedAsync(lathe, Examples.SilentShafts(82));
        await service.StopAsync();
        await service.StartAsync();
        Assert.Equal([true, true, true], await InferredAsync());

        var page = await browser.OpenAsync(service);
        ILocator Button(string name) => page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });
        await Browser.GoAsync(page, "/lathes/lathe-1");
        await Button("Tool 1").ClickAsync();
        await Expect(page.Locator("#shop"))
            .ToContainTextAsync("by the shop's own count, and the changes are not reported; of the cost");
        await Expect(page.Locator(".entries")).ToContainTextAsync("Entry 3: edge change, inferred");
        await browser.InspectAsync(page, "inferred-entries");
        await Button("Confirm entry 1").ClickAsync();
        await Expect(page.Locator(".entries")).ToContainTextAsync("Entry 1: edge changed");

        await Browser.GoAsync(page, "/lathes/lathe-1/operation?program=O2001&tool=1");
        await browser.InspectAsync(page, "inferred-edges");
        await Button("Undo the change of edge 3").ClickAsync();
        await Expect(page.Locator("#edges tr.edge")).ToHaveCountAsync(2);

        Assert.Equal([false, true], await InferredAsync());
        var audit = await service.GetAsync<List<AuditEntry>>("/api/audit");
        Assert.Equal(
            ["undo entry", "confirm entry"],
            audit.Select(entry => entry.Action).Where(action => action.Contains("entry"))
        );
    }
}
