using System.Net.Http.Json;
using System.Text.Json;
using CncAdvisor.Simulator.Programs;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace CncAdvisor.EndToEnd;

/// <summary>Sizes by MQTT, the API and the lathe's page, on a lathe that has made some shafts and gauged every third.</summary>
public sealed class SizeServiceTests(Browser browser) : IClassFixture<Browser>, IAsyncLifetime
{
    private const string Tool = "/api/machines/lathe-1/tools/2";
    private const int Parts = 20;

    private readonly Daemon broker = Daemon.Mosquitto();
    private MqttPeer lathe = null!;
    private RunningService service = null!;

    public async ValueTask InitializeAsync()
    {
        var machine = RunningService
            .LearningMachine("lathe-1", RunningService.Patient)
            .Replace(
                "\"maxRaUm\": 1.6",
                """ "maxRaUm": 1.6, "size": { "nominalMm": 34.2, "lowMm": 34.175, "highMm": 34.2 } """
            );
        var size = new PartSize
        {
            NominalMm = 34.2,
            LowMm = 34.175,
            HighMm = 34.2,
        };
        var learn = Examples.Learning.Learn!;
        var spec = Workshop.For(
            Part.Shaft,
            learn with
            {
                Tools = [.. learn.Tools.Select(each => each.Tool == "2" ? each with { Size = size } : each)],
            },
            1
        );
        lathe = await MqttPeer.ConnectAsync((await broker.StartAsync()).Port, "cnc/lathe-1/advice");
        service = await new RunningService(RunningService.Plant(broker.Port, [machine])).StartAsync();
        await service.FeedAsync(lathe, Examples.Making(spec, Parts));
    }

    public ValueTask DisposeAsync()
    {
        service?.Dispose();
        lathe?.Dispose();
        broker.Dispose();
        return default;
    }

    [Fact]
    public async Task Sizes_by_event_and_by_the_api_give_a_chart_and_a_correction_and_a_slip_is_queried()
    {
        var byEvent = await OutlookAsync();

        (await service.Http.PostAsJsonAsync($"{Tool}/size", new { sizeMm = 34.196 })).EnsureSuccessStatusCode();
        (await service.Http.PostAsJsonAsync($"{Tool}/size", new { sizeMm = 1.3462 })).EnsureSuccessStatusCode();
        var unlisted = await service.Http.PostAsJsonAsync("/api/machines/lathe-1/tools/1/size", new { sizeMm = 35 });

        var outlook = await OutlookAsync();
        Assert.Equal(7, byEvent.GetProperty("parts").GetArrayLength());
        Assert.InRange(byEvent.GetProperty("offsetMm").GetDouble(), -0.04, -0.01);
        Assert.Equal(34.196, outlook.GetProperty("parts")[7].GetProperty("sizeMm").GetDouble());
        Assert.Equal(8, outlook.GetProperty("parts").GetArrayLength());
        Assert.InRange(outlook.GetProperty("correctionMm").GetDouble(), -0.012, -0.001);
        Assert.Contains("may be in inches", (await service.GetAsync<EntryView[]>($"{Tool}/entries"))[0].Query);
        Assert.Contains("Tool 1 has no size", await unlisted.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task A_gauge_types_one_reading_after_another_into_the_lathes_page()
    {
        var page = await browser.OpenAsync(service);
        await Browser.GoAsync(page, "/lathes/lathe-1");
        await page.GetByRole(AriaRole.Button, new() { Name = "Tool 2", Exact = true }).ClickAsync();
        var field = page.GetByLabel("Size of the last part");
        await field.FocusAsync();
        async Task GaugeAsync(string reading, string within, string answer)
        {
            await page.Keyboard.TypeAsync(reading + "\n");
            await Expect(page.Locator(within)).ToContainTextAsync(answer);
            await Expect(field).ToHaveValueAsync("");
        }

        // What cannot be read is left selected, so that the next reading takes its place.
        await page.Keyboard.TypeAsync("34.1.9\n");
        await Expect(page.Locator("#size")).ToContainTextAsync("This is not a number");
        await Expect(field).ToHaveJSPropertyAsync("selectionStart", 0);
        await GaugeAsync("341.96", ".entries", "may have a slipped decimal");
        await GaugeAsync("+034,197", ".entries", "size 34.197 mm");
        await GaugeAsync("1.3465 in", ".entries", "size 34.2011 mm");

        await Expect(page.Locator("#size")).ToContainTextAsync("To centre it, change the X wear offset by −0.0");
        await Expect(page.Locator("#size svg")).ToContainTextAsync("Upper limit 34.200");
        await browser.InspectAsync(page, "size");
    }

    private async Task<JsonElement> OutlookAsync() => (await service.GetAsync<JsonElement>($"{Tool}/size"))[0];
}
