using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using CncAdvisor.Simulator.Physics;
using CncAdvisor.Simulator.Programs;
using CncAdvisor.Storage.State;
using Microsoft.Playwright;
using static CncAdvisor.EndToEnd.Forms;
using static Microsoft.Playwright.Assertions;

namespace CncAdvisor.EndToEnd;

/// <summary>A lathe whose entries name no program. It takes no advice, so its advice stays one step above the program.</summary>
public sealed class EngineerListTests(Browser browser) : IClassFixture<Browser>
{
    private const string Machine = "/api/machines/lathe-1";

    private readonly Lathe lathe = new(Workshop.For(Part.Shaft, Examples.Learning.Learn, 1));
    private IEnumerator<AdvisorInput>? inputs;

    [Fact]
    public async Task Each_kind_of_row_is_told_of_once_outlasts_a_restart_and_takes_one_press()
    {
        using var engineers = new Webhook().Start();
        using var everyone = new Webhook().Start();
        using var broker = await Daemon.Mosquitto().StartAsync();
        using var peer = await MqttPeer.ConnectAsync(broker.Port);
        var notify = $$"""
            "notify": [{ "webhook": "{{engineers.Url}}", "kinds": ["needsEngineer"] }, { "webhook": "{{everyone.Url}}" }],
            """;
        using var service = await new RunningService(
            RunningService.Plant(broker.Port, [RunningService.LearningMachine("lathe-1")], notify)
        ).StartAsync();

        await RaiseEveryQuestionAsync(service, peer);
        await Wait.UntilAsync(() => engineers.Taken.Count >= 4 && everyone.Kinds.Contains("entryQueried"));
        await service.StopAsync();
        await service.StartAsync();
        await service.FeedAsync(peer, Parts(1));

        var page = await browser.OpenAsync(service);
        await Browser.LiveAsync(page);
        await page.GetByText("Needs an engineer: 4").ClickAsync();
        ILocator Row(string kind) => page.Locator($"[data-kind={kind}]");
        await Expect(Row("edit")).ToContainTextAsync("has raised the feed from 0.12 to 0.144 mm/rev for tool 2");
        await Expect(Row("ceiling")).ToContainTextAsync("down to speed 100% and feed 70%");
        await browser.InspectAsync(page, "needs-an-engineer");

        async Task AnswerAsync(string kind, string button, string done)
        {
            await PressAsync(Row(kind), button);
            await Expect(page.Locator("main")).ToContainTextAsync(done);
            await Expect(Row(kind)).ToHaveCountAsync(0);
        }
        await AnswerAsync("edit", "Accept the edit", "The edit of O2001 is accepted");
        await AnswerAsync("ceiling", "Lift the ceiling", "The ceiling of tool 1 is lifted");
        await AnswerAsync("queriedReading", "Undo it", "The reading of tool 3 is undone");
        await FillAsync(Row("newProgram"), ("Parts per edge, tool 1", "0"));
        await SaveAsync(Row("newProgram"), "Confirm the program", "Give a number from 0.01 to");
        await FillAsync(Row("newProgram"), ("Parts per edge, tool 1", "33"));
        await Row("newProgram").GetByLabel("It cuts").FillAsync("C45");
        await AnswerAsync("newProgram", "Confirm the program", "O2 is confirmed");

        await service.FeedAsync(peer, Parts(2));
        await service.UntilAsync(view =>
            view.Tools.Any(tool => tool is { Program: "O2", Advice.FeedOverridePct: > 100 })
        );
        var learn = (await service.GetAsync<JsonElement>("/api/plant.json"))
            .GetProperty("machines")[0]
            .GetProperty("learn");
        Assert.Equal("C45", learn.GetProperty("programs").GetProperty("O2").GetProperty("material").GetString());
        Assert.Equal(
            [40, 33],
            from entry in learn.GetProperty("tools").EnumerateArray()
            where entry.GetProperty("tool").GetString() == "1"
            select entry.GetProperty("partsPerEdge").GetDouble()
        );
        Assert.Equal(4, engineers.Taken.Count);
        Assert.Equal(2, everyone.Kinds.Count(kind => kind == "needsEngineer"));
        var audit = await service.GetAsync<List<AuditEntry>>("/api/audit");
        Assert.Superset(
            new HashSet<string> { "confirm program", "accept edit", "lift ceiling" },
            audit.Select(entry => entry.Action).ToHashSet()
        );
    }

    [Fact]
    public async Task Through_the_api_a_supervisor_lifts_a_ceiling_and_only_an_engineer_confirms_the_rest()
    {
        using var broker = await Daemon.Mosquitto().StartAsync();
        using var peer = await MqttPeer.ConnectAsync(broker.Port);
        using var service = await new RunningService(
            RunningService.Plant(broker.Port, [RunningService.LearningMachine("lathe-1")])
        ).StartAsync();
        await RaiseEveryQuestionAsync(service, peer);
        using var database = new Database(service.Data);
        var users = new Users(database);
        async Task<HttpStatusCode> ConfirmAsync(Role role, string operation)
        {
            users.Save(new($"{role}", role, "no password"));
            service.Http.DefaultRequestHeaders.Authorization = new("Bearer", users.NewToken($"{role}"));
            return (await service.Http.PostAsync($"{Machine}/operations/{operation}/confirm", null)).StatusCode;
        }

        Assert.Equal(HttpStatusCode.Forbidden, await ConfirmAsync(Role.Supervisor, "O2/1"));
        Assert.Equal(HttpStatusCode.NoContent, await ConfirmAsync(Role.Supervisor, "O2001/1"));
        Assert.Equal(["edit", "newProgram", "queriedReading"], await KindsAsync(service));
        Assert.Equal(HttpStatusCode.NotFound, await ConfirmAsync(Role.Engineer, "O3/1"));
        foreach (var operation in new[] { "o2/T01", "O2/2", "O2001/2" })
            Assert.Equal(HttpStatusCode.NoContent, await ConfirmAsync(Role.Engineer, operation));

        Assert.Equal(["queriedReading"], await KindsAsync(service));
        var view = await service.LatheAsync();
        Assert.Contains(view.Tools, tool => tool is { Program: "O2", Tool: "1", Advice.FeedOverridePct: 110 });
    }

    [Fact]
    public async Task An_operations_own_limits_are_set_in_inches_by_the_api_and_changed_on_the_page()
    {
        using var broker = await Daemon.Mosquitto().StartAsync();
        using var peer = await MqttPeer.ConnectAsync(broker.Port);
        using var service = await new RunningService(
            RunningService.Plant(broker.Port, [RunningService.LearningMachine("lathe-1")])
        ).StartAsync();
        await service.FeedAsync(peer, Parts(3));
        async Task<JsonElement> SettingsAsync() =>
            (await service.GetAsync<JsonElement[]>($"{Machine}/operations"))[0].GetProperty("settings");

        var entry = new
        {
            duty = "roughing",
            partsPerEdge = 40,
            maxFeedIpr = 0.01,
            maxSpeedSfm = 1000,
            edgeCost = 6,
        };
        (await service.Http.PutAsJsonAsync($"{Machine}/operations/O2001/1", entry)).EnsureSuccessStatusCode();
        await service.UntilAsync(view => view.Problems is []);
        await service.FeedAsync(peer, Parts(2));
        Assert.Equal(84, (await service.LatheAsync()).Tools[0].Advice!.FeedOverridePct);

        var page = await browser.OpenAsync(service);
        await Browser.LiveAsync(page);
        await page.GetByText("Show inch").ClickAsync();
        await Expect(page.GetByText("Show mm")).ToBeVisibleAsync();
        await Browser.GoAsync(page, "/setup/lathes/lathe-1");
        var form = page.Locator("[data-tool='1']");
        await Expect(form.GetByLabel("Highest feed, in/rev")).ToHaveValueAsync("0.01");
        await Expect(form.GetByLabel("Highest speed, ft/min")).ToHaveValueAsync("1000");
        await PressAsync(form, "Use the usual feeds");
        await Expect(form.GetByLabel("Lowest feed")).Not.ToHaveValueAsync("");
        await form.GetByText("Its own bands and edge price").ClickAsync();
        await FillAsync(form, ("Feed band to", "108"), ("Highest speed", "800"));
        await browser.InspectAsync(page, "own-limits");
        await SaveAsync(form, "Save", "It is on");

        var saved = await SettingsAsync();
        Assert.Equal(
            "0.15 0.5 243.84 [50,108] 6",
            string.Join(
                ' ',
                "minFeedMmRev maxFeedMmRev maxSpeedMMin feedPct edgeCost"
                    .Split(' ')
                    .Select(key => saved.GetProperty(key))
            )
        );
    }

    private static async Task<List<string>> KindsAsync(RunningService service) =>
        [
            .. (await service.GetAsync<JsonElement[]>("/api/needs-an-engineer"))
                .Select(row => row.GetProperty("question").GetProperty("kind").GetString()!)
                .Order(),
        ];

    private async Task RaiseEveryQuestionAsync(RunningService service, MqttPeer peer)
    {
        var program = lathe.Calls;
        await service.FeedAsync(peer, Parts(4));

        var turnedDown = Parts(1)
            .Select(input =>
                input is Sample { Tool: "1" } sample
                    ? sample with
                    {
                        FeedOverridePct = 70,
                        FeedMmRev = 0.7 * sample.FeedMmRev,
                    }
                    : input
            );
        await service.FeedAsync(peer, turnedDown);

        Move Coarser(Move move) => move with { FeedMmRev = 1.2 * move.FeedMmRev };
        lathe.Calls =
        [
            .. program.Select(call => call.Tool == "2" ? call with { Moves = [.. call.Moves.Select(Coarser)] } : call),
        ];
        await service.FeedAsync(peer, Parts(3));

        lathe.ChangeOver("O2", program);
        await service.FeedAsync(peer, Parts(3));
        (
            await service.Http.PostAsJsonAsync($"{Machine}/tools/3/wear", new { measuredWearMm = 1.2 })
        ).EnsureSuccessStatusCode();
    }

    /// <summary>Up to the lathe's getting ready after the last.</summary>
    private List<AdvisorInput> Parts(int count)
    {
        inputs ??= lathe.Run().GetEnumerator();
        List<AdvisorInput> made = [];
        for (var until = lathe.PartsMade + count; lathe.PartsMade < until && inputs.MoveNext(); )
            made.Add(inputs.Current);
        return made;
    }
}
