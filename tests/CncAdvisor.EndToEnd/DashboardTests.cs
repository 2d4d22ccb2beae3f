using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace CncAdvisor.EndToEnd;

public class DashboardTests(Browser browser) : IClassFixture<Browser>
{
    private const string Password = "correct horse";

    private static ILocator Button(IPage page, string name) => page.GetByRole(AriaRole.Button, new() { Name = name });

    private async Task<IPage> SignInAsync(RunningService service, string role)
    {
        using var added = await RunningService
            .Start(["users", "add", role, "--role", role, "--data", service.Data], input: Password + "\n")
            .EndedAsync();
        var page = await browser.OpenAsync(service);
        await page.GetByLabel("Name").FillAsync(role);
        await page.GetByLabel("Password").FillAsync(Password);
        if (role == "viewer")
            await browser.InspectAsync(page, "sign-in");
        await page.GetByLabel("Password").PressAsync("Enter");
        await Browser.LiveAsync(page);
        return page;
    }

    [Fact]
    public async Task A_supervisor_approves_sees_the_lathe_follow_mends_a_slip_under_edges_due_and_confirms_the_change()
    {
        using var broker = await Daemon.Mosquitto().StartAsync();
        using var service = await new RunningService(
            RunningService.Plant(
                broker.Port,
                [
                    RunningService.Machine("idle"),
                    RunningService.Machine("lathe-1", mode: "approve", more: RunningService.Patient),
                ]
            )
        ).StartAsync();
        using var peer = await MqttPeer.ConnectAsync(broker.Port, "cnc/lathe-1/advice");
        var lathe = new Simulator.Physics.Lathe(RunningLathe.Shafts().Spec) { Control = { ChangesEdges = false } };
        using var inputs = lathe.Run().GetEnumerator();
        var made = 0;
        Task MakeAsync(int parts)
        {
            peer.Advice("lathe-1").ForEach(lathe.Receive);
            var sent = new List<AdvisorInput>();
            for (
                made += parts;
                inputs.MoveNext() && !(sent is [.., Sample { PartCount: var count }] && count >= made);

            )
                sent.Add(inputs.Current);
            return service.FeedAsync(peer, [.. sent, inputs.Current]);
        }
        await MakeAsync(18);
        var page = await SignInAsync(service, "supervisor");
        using var token = await RunningService.RunAsync("users", "token", "supervisor", "--data", service.Data);
        service.Http.DefaultRequestHeaders.Authorization = new("Bearer", token.Output.Trim());

        await Expect(page.Locator("[data-lathe]").First).ToContainTextAsync("Approve advice");
        await Expect(page.Locator(".saved")).ToContainTextAsync("0% less cost");
        await browser.InspectAsync(page, "floor");
        await page.GetByRole(AriaRole.Link, new() { Name = "lathe-1" }).ClickAsync();
        await Expect(page.Locator(".plot svg")).ToHaveCountAsync(3);
        await browser.InspectAsync(page, "lathe");
        await Button(page, "Approve").ClickAsync();
        await Wait.UntilAsync(() => peer.Advice("lathe-1") is [{ FeedOverridePct: 110 }]);
        await MakeAsync(1);
        await Expect(page.Locator(".regime tbody tr").Last.Locator("td").Nth(1)).ToHaveTextAsync("110%");

        while ((await service.LatheAsync()).Advice is { ChangeTool: false })
            await MakeAsync(1);
        await Expect(page.Locator("h1")).ToContainTextAsync("Change T1");
        await Browser.GoAsync(page, "/edges");
        await Expect(page.Locator(".due-list li")).ToContainTextAsync("▲ Now");
        await Button(page, "Edge changed…").ClickAsync();
        await page.GetByLabel("Measured wear").FillAsync("0,83");
        await browser.InspectAsync(page, "edges");
        await Button(page, "Confirm the change").ClickAsync();
        await Expect(page.Locator("#changed")).ToContainTextAsync("edge changed at 0.83 mm");
        await Button(page, "Undo entry").ClickAsync();
        await Expect(page.Locator(".due-list li")).ToContainTextAsync("▲ Now");

        await Browser.GoAsync(page, "/lathes/lathe-1");
        await page.GetByLabel("Measured wear").FillAsync("0.38");
        await Button(page, "Edge changed…").ClickAsync();
        await Button(page, "Confirm the change").ClickAsync();
        await Expect(page.GetByText("Tool 1, edge 2")).ToBeVisibleAsync();

        await Browser.GoAsync(page, "/audit");
        await Expect(page.Locator(".audit li"))
            .ToContainTextAsync(
                ["supervisor · lathe-1 Edge change tool 1, old edge measured 0.38 mm", "supervisor · lathe-1 Approve"],
                new() { UseInnerText = true }
            );
        await browser.InspectAsync(page, "audit");
        await Browser.GoAsync(page, "/shift");
        await Expect(page.Locator(".totals")).ToContainTextAsync($"{made} parts");
        await browser.InspectAsync(page, "shift");
    }

    [Fact]
    public async Task An_engineer_replays_a_session_but_a_viewer_cannot_act()
    {
        using var broker = await Daemon.Mosquitto().StartAsync();
        using var service = await new RunningService(
            RunningService.Plant(
                broker.Port,
                [RunningService.Machine("lathe-1", mode: "approve", more: RunningService.Patient)]
            )
        ).StartAsync();
        using var peer = await MqttPeer.ConnectAsync(broker.Port);
        await service.FeedAsync(peer, Examples.Parts(20));
        var page = await SignInAsync(service, "engineer");

        await Browser.GoAsync(page, "/sessions");
        await page.GetByLabel("Highest feed").FillAsync("105");
        await Button(page, "Replay against the simulator").ClickAsync();
        await Expect(page.Locator("#comparison tbody tr")).ToHaveCountAsync(6);
        await Expect(page.Locator("#covers")).ToContainTextAsync("This covers lathe-1");
        await Expect(page.Locator("#comparison h2")).ToContainTextAsync("dearer");
        await browser.InspectAsync(page, "replay");
        await page.ReloadAsync();
        await Expect(page.GetByLabel("Highest feed")).ToHaveValueAsync("105");
        await Expect(page.Locator("#comparison h2")).ToContainTextAsync("dearer");
        await page.GetByLabel("Highest feed").FillAsync("110");
        await page.GetByLabel("Highest feed").BlurAsync();
        await Expect(page.Locator("#comparison")).ToHaveCountAsync(0);

        var viewer = await SignInAsync(service, "viewer");
        await Expect(viewer.Locator("[data-lathe]")).ToContainTextAsync("Approve advice");
        await Expect(viewer.Locator("main button")).ToHaveCountAsync(0);
        await Browser.GoAsync(viewer, "/lathes/lathe-1");
        await Button(viewer, "Show inch").ClickAsync();
        await Expect(viewer.Locator(".regime")).ToContainTextAsync("in/rev");
        await Expect(viewer.Locator("main button, main input")).ToHaveCountAsync(0);
        Assert.Equal(
            403,
            await viewer.EvaluateAsync<int>("fetch('/api/hold', { method: 'POST' }).then(answer => answer.status)")
        );
    }

    [Theory, InlineData("A4"), InlineData("Letter")]
    public async Task The_process_card_of_a_job_of_many_cuts_prints_on_one_page(string paper)
    {
        using var scratch = new Scratch();
        var bush = Path.Combine(Needs.Root, "examples/programs/bush.nc");
        using var import = await RunningService.RunAsync("import", bush, "--stock", "60x70", "--out", scratch.Folder);
        using var card = await RunningService.RunAsync(
            "card",
            scratch.At("jobs/T1.json"),
            "--html",
            scratch.At("card.html")
        );
        var page = await browser.NewPageAsync();

        await page.SetContentAsync(File.ReadAllText(scratch.At("card.html")));
        var pdf = Encoding.Latin1.GetString(await page.PdfAsync(new() { Format = paper }));

        await Expect(page.Locator("body")).ToContainTextAsync("Material: carbon steel");
        Assert.Single(Regex.Matches(pdf, @"/Type /Page\b"));
    }

    [Fact]
    public async Task Empty_pages_say_so_and_a_floor_of_200_recovers_from_a_restart()
    {
        using var service = await new RunningService(
            $$"""{ "mqtt": { "listen": "127.0.0.1:{{Ports.Take()}}" }, "machines": [{{RunningService.Machine("lathe-1")}}] }"""
        ).StartAsync();
        var page = await browser.OpenAsync(service);
        foreach (
            var (name, path) in new[]
            {
                ("lathe", "/lathes/lathe-1"),
                ("shift", "/shift"),
                ("savings", "/savings"),
                ("hours", "/report"),
                ("edges", "/edges"),
                ("replay", "/sessions"),
                ("audit", "/audit"),
                ("wall", "/?wall=true"),
                ("floor", "/"),
            }
        )
        {
            await Browser.GoAsync(page, path);
            await Expect(page.Locator(".empty").First).ToBeVisibleAsync();
            await browser.InspectAsync(page, $"empty-{name}", axeInDark: false);
        }

        await service.StopAsync();
        await Expect(page.Locator("#disconnected")).ToBeVisibleAsync();
        await browser.InspectAsync(page, "disconnected");

        var machines = Enumerable
            .Range(1, 200)
            .Select(n => RunningService.Machine($"lathe-{n}", more: $"\"line\": \"Line {n % 4}\","));
        service.Files.Write(
            "plant.json",
            $$"""{ "mqtt": { "listen": "127.0.0.1:{{Ports.Take()}}" }, "machines": [{{string.Join(',', machines)}}] }"""
        );
        await service.StartAsync();
        await Expect(page.Locator("[data-lathe]")).ToHaveCountAsync(200);
        await Browser.LiveAsync(page);
        await page.GetByRole(AriaRole.Combobox).SelectOptionAsync("Line 1");
        await Expect(page.Locator("[data-lathe]")).ToHaveCountAsync(50);
        await page.GetByLabel("Search").FillAsync("lathe-197");
        await Expect(page.Locator("[data-lathe]")).ToHaveCountAsync(1);
    }
}
