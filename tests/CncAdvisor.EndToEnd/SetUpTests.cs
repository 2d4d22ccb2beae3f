using System.Security.Cryptography.X509Certificates;
using CncAdvisor.Links;
using CncAdvisor.Simulator.Faces;
using CncAdvisor.Simulator.Physics;
using CncAdvisor.Simulator.Programs;
using CncAdvisor.Storage.State;
using CncAdvisor.Testing.Controls;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace CncAdvisor.EndToEnd;

public class SetUpTests(Browser browser) : IClassFixture<Browser>
{
    private const string Password = "lathe-s3cr3t";

    /// <summary>What the simulated shaft's first two tools run.</summary>
    private const string ShaftProgram = """
        O2001 (<img src=x> SHAFT)
        G21 G99
        T0101
        G50 S3000
        G96 S200 M03
        G00 X54. Z0
        G01 X0 F0.2
        G00 X50. Z2.
        G90 X45. Z-70. F0.3
        X40.
        X35.
        G28 U0 W0
        T0202
        G50 S3500
        G96 S260 M03
        G00 X34.2 Z2.
        G01 Z-70. F0.12
        X52.
        G28 U0 W0
        M30
        """;

    private static Task PressAsync(ILocator within, string name) =>
        within.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).ClickAsync();

    private static async Task SaveAsync(ILocator within, string button, string answer)
    {
        await PressAsync(within, button);
        await Expect(within).ToContainTextAsync(answer);
    }

    private static async Task FillAsync(ILocator within, params (string Label, string Text)[] fields)
    {
        foreach (var (label, text) in fields)
            await within.GetByLabel(label).FillAsync(text);
    }

    private static FilePayload Program(string name, string text) =>
        new()
        {
            Name = name,
            MimeType = "text/plain",
            Buffer = System.Text.Encoding.UTF8.GetBytes(text),
        };

    [Fact]
    public async Task An_engineer_goes_from_an_empty_folder_to_advice_on_an_OPC_UA_lathe_with_no_file()
    {
        using var service = await new RunningService(plant: null).StartAsync();
        using var servers = new OpcUaServers();
        var face = await servers.StartAsync(new(service.Files.At("server")) { Username = "cnc", Password = Password });
        var page = await browser.OpenAsync(service);

        await ConnectAsync(page, face);
        await using (Shafts(face))
        {
            await Expect(page.Locator(".signals tr", new() { HasText = "Program" })).ToContainTextAsync("O2001");
            await SwitchOnAsync(page);
            await DropProgramAsync(page);
            await browser.InspectAsync(page, "set-up-lathe");
            Assert.Equal(0, face.Written.GetValueOrDefault(AddressSpaces.AddressOf(Suggestion.Id)).Number ?? 0);

            await GoOnToSuggestAsync(page);
            await service.UntilAsync(view => view.Tools[0] is { Wear: not null, Effective.FeedOverridePct: > 100 });
            await Expect(page.Locator("[data-mode=suggest]")).ToContainTextAsync("✓ Proved: The lathe has run advice");
            await LookAtOperationAsync(page);
        }

        await service.StopAsync();
        await service.StartAsync();
        await service.UntilAsync(view =>
            view is { Mode: AdviceMode.Suggest, Problems: [], Tools: [{ Wear: not null }, ..] }
        );
        await ExportHoldsAllButThePasswordAsync(service);
    }

    [Fact]
    public async Task An_agent_a_haas_and_an_adapter_with_a_strange_name_are_added_by_their_addresses()
    {
        using var agent = new Agent([AgentDevice.Mazak("QT 1"), AgentDevice.Stranger()]);
        agent.Buffer.Add([AgentDevice.MazakLine(Examples.Cutting with { SpindleLoadPct = 41 })]);
        using var haas = new HaasControl { Variables = { [1098] = 44 } };
        using var adapter = LineServer.Adapter(
            "|exec|ACTIVE|program_name|7|tool_no|2|spindle_speed|600|last|43|feed_rate|180\n"
        );
        using var service = await new RunningService(plant: null).StartAsync();
        var page = await browser.OpenAsync(service);
        var add = page.Locator("#add");
        var signals = page.Locator("#signals");
        async Task AddAsync(string name, string address)
        {
            await Browser.GoAsync(page, "/setup");
            await FillAsync(add, ("Name", name), ("Address", address));
            await PressAsync(add, "Connect");
        }

        await AddAsync("haas", haas.Endpoint);
        await Expect(signals).ToContainTextAsync("44 %");
        await AddAsync("HAAS", agent.Url);
        await Expect(add).ToContainTextAsync("as another's is");
        await AddAsync("mazak", agent.Url);
        await Expect(add).ToContainTextAsync("Give one's name as the device");
        await add.GetByText("Sign-in and security").ClickAsync();
        await FillAsync(add, ("Device", "QT 1"));
        await PressAsync(add, "Connect");
        await Expect(signals).ToContainTextAsync("41 %");

        await AddAsync("adapter", adapter.Endpoint);
        await Expect(add.Locator(".offered")).ToContainTextAsync("last = 43");
        await browser.InspectAsync(page, "set-up-unmapped");
        await FillAsync(add, ("Spindle load", "last"));
        await PressAsync(add, "Connect");
        await Expect(signals).ToContainTextAsync("0.3 mm/rev");
        await signals.GetByText("Read a signal from elsewhere").ClickAsync();
        await signals.GetByLabel("Its unit").SelectOptionAsync("InchMin");
        await SaveAsync(signals, "Save the signal", "7.62 mm/rev");

        await PressAsync(page.Locator("#kept"), "Remove this lathe…");
        await PressAsync(page.Locator("#kept"), "Remove it");
        await Expect(page.Locator("h1")).ToHaveTextAsync("Set-up");
        Assert.Equal(
            ["haas", "mazak"],
            (await service.GetAsync<List<LatheView>>("/api/machines")).Select(lathe => lathe.Id)
        );
    }

    [Fact]
    public async Task An_engineer_names_shifts_and_receivers_and_sees_no_secret_again()
    {
        using var webhook = new Webhook().Start();
        using var mail = new MailServer().Start();
        using var service = await new RunningService(plant: null).StartAsync();
        var page = await browser.OpenAsync(service);
        await Browser.GoAsync(page, "/setup");

        var books = page.Locator("#books");
        await PressAsync(books, "Add a shift");
        await FillAsync(books, ("Currency", "CHF"), ("Time zone", "Mars/Base"), ("From", "22:00"));
        await books.GetByPlaceholder("Early").FillAsync("Night");
        await books.GetByPlaceholder("14:00").FillAsync("06:00");
        await SaveAsync(books, "Save currency and shifts", "which this host does not know");
        await FillAsync(books, ("Time zone", "UTC"));
        await SaveAsync(books, "Save currency and shifts", "are saved");

        var notices = page.Locator("#notices");
        await FillAsync(notices, ("Mail address or webhook URL", "setter@example.org"));
        await SaveAsync(notices, "Add the receiver", "notices by mail need its server");
        await notices.GetByText("For mail, give its server first").ClickAsync();
        await FillAsync(notices, ("Mail server", $"smtp://127.0.0.1:{mail.Port}"), ("Sender", "cnc@example.org"));
        await SaveAsync(notices, "Save the server", "The mail server is saved");
        await SaveAsync(notices, "Add the receiver", "Every alert of every lathe");
        await FillAsync(notices, ("Mail address or webhook URL", webhook.Url));
        await SaveAsync(notices, "Add the receiver", $"webhook at 127.0.0.1:{webhook.Port}");
        await browser.InspectAsync(page, "set-up-plant");

        await service.StopAsync();
        await service.StartAsync();
        await page.CloseAsync();
        page = await browser.OpenAsync(service);
        await Browser.GoAsync(page, "/setup");
        foreach (var receiver in await page.Locator("#notices li").AllAsync())
            await PressAsync(receiver, "Send a test");
        await Wait.UntilAsync(() => webhook.Kinds is ["test"] && mail.Taken.Count == 1);
        foreach (var path in new[] { "/setup", "/api/plant.json", "/api/audit" })
            Assert.DoesNotContain(Webhook.Token, await service.Http.GetStringAsync(path));
        Assert.Contains("Night", await service.Http.GetStringAsync("/shift"));
    }

    [Fact]
    public async Task A_page_that_is_still_open_connects_nowhere_once_its_user_is_no_engineer()
    {
        using var service = await new RunningService(plant: null).StartAsync();
        var page = await browser.OpenAsync(service);
        await Browser.GoAsync(page, "/setup");
        await FillAsync(page.Locator("#add"), ("Name", "lathe 1"), ("Address", $"http://127.0.0.1:{Ports.Take()}"));
        await SaveAsync(page.Locator("#add"), "Connect", "use up to 64 letters");
        await FillAsync(page.Locator("#add"), ("Name", "lathe-1"));
        await page.Keyboard.PressAsync("Tab");

        using (var database = new Database(service.Data))
            new Users(database).Save(new("lead", Role.Supervisor, "no password"));

        // The page leaves by itself within a second, and may do so under this call.
        Task submitting = page.EvaluateAsync("document.querySelector('#add form')?.requestSubmit()");
        await submitting.ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext
        );

        await Expect(page).ToHaveURLAsync($"{service.Url}/signin");
        using var stored = new Database(service.Data);
        Assert.Empty(new History(stored).AuditLog(10));
    }

    private static RunningLathe Shafts(OpcUaFace face) =>
        new(
            new Lathe(Workshop.For(Part.Shaft, Examples.Learning.Learn, 1) with { Start = DateTimeOffset.UtcNow }),
            face
        );

    private static async Task SwitchOnAsync(IPage page)
    {
        var prices = page.Locator("#prices");
        await prices.GetByLabel("Material").SelectOptionAsync("42CrMo4");
        await FillAsync(prices, ("Cost of a minute", "1.5"), ("Cost of an edge", "0"), ("Changing an edge", "2"));
        await SaveAsync(prices, "Save material and costs", "give the price of one cutting edge");
        await FillAsync(prices, ("Cost of an edge", "5"));
        await SaveAsync(prices, "Save material and costs", "are saved");

        var rougher = page.Locator("[data-tool='1']");
        await Expect(rougher).ToContainTextAsync("· learned");
        await Expect(page.Locator("[data-tool='4']").GetByLabel("Duty")).ToHaveValueAsync("Threading");
        await FillAsync(rougher, ("Parts per edge", "40"));
        await SaveAsync(rougher, "Switch on", "● On");
    }

    private static async Task DropProgramAsync(IPage page)
    {
        var program = page.Locator("[data-program]");
        await program.Locator("summary").ClickAsync();
        await FillAsync(program, ("Stock diameter", "50"), ("Stock length", "100"), ("Stock's face", "1"));
        await program
            .GetByLabel("Part program")
            .SetInputFilesAsync(Program("bad.nc", "T0101\nG96 S200 M3\nG71 P10 Q20"));
        await SaveAsync(program, "Read the program", "bad.nc");
        await program.GetByLabel("Part program").SetInputFilesAsync(Program("<shaft>.nc", ShaftProgram));
        await Expect(program).ToContainTextAsync("is ready to be read");
        await SaveAsync(program, "Read the program", "The file of O2001 is _shaft_.nc");
        await Expect(program.Locator("tbody tr").First).ToContainTextAsync("turning");
    }

    private static async Task GoOnToSuggestAsync(IPage page)
    {
        var approve = page.Locator("[data-mode=approve]");
        await Expect(approve).ToContainTextAsync("✓ Proved: Advice has a way to the lathe");
        await Expect(approve).ToContainTextAsync("✕ Not proved: The wear estimate has met measured edges");
        foreach (var mode in new[] { "approve", "suggest" })
        {
            var card = page.Locator($"[data-mode={mode}]");
            await SaveAsync(card, $"Switch to {mode}", "not proved? The audit log will say so");
            await SaveAsync(card, "Go on all the same", "The lathe is in this mode");
        }
    }

    private static async Task ExportHoldsAllButThePasswordAsync(RunningService service)
    {
        var export = await service.Http.GetStringAsync("/api/plant.json");
        var audit = await service.Http.GetStringAsync("/api/audit");
        var stored = Directory.GetFiles(service.Data, "cncadvisor.db*").Select(File.ReadAllText);
        Assert.DoesNotContain(Password, string.Concat([export, audit, service.Child.Errors, .. stored]));
        Assert.Contains("not proved: The wear estimate", audit);

        var variable = export.Split("${")[1].Split('}')[0];
        using var check = await RunningService
            .Start(
                ["check", "--plant", service.Files.Write("export.json", export), "--data", service.Data],
                environment: new Dictionary<string, string> { [variable] = Password }
            )
            .EndedAsync();
        Assert.Contains("is valid: 1 lathe(s), 0 operation(s), 1 listed tool(s)", check.Output + check.Errors);
        Assert.Single(Directory.GetDirectories(Path.Combine(service.Data, "programs")));
    }

    private async Task ConnectAsync(IPage page, OpcUaFace face)
    {
        await Browser.LiveAsync(page);
        await browser.InspectAsync(page, "first-floor");
        await page.GetByRole(AriaRole.Link, new() { Name = "Add a lathe" }).ClickAsync();
        var add = page.Locator("#add");
        await add.GetByText("Sign-in and security").ClickAsync();
        await FillAsync(add, ("Name", "lathe-1"), ("Address", face.Endpoint), ("User", "cnc"), ("Password", Password));
        await SaveAsync(add, "Connect", X509CertificateLoader.LoadCertificate(face.Certificate).Thumbprint);
        await browser.InspectAsync(page, "set-up-trust");
        await PressAsync(add, "Trust it and connect");

        // This lathe runs sixty times faster than a real one.
        var signals = page.Locator("#signals");
        await signals.GetByText("Bands, timing and line").ClickAsync();
        await signals.GetByLabel("Time samples by").SelectOptionAsync("Machine");
        await FillAsync(signals, ("Sample every", "0"), ("Advice holds for", "3600"));
        await SaveAsync(signals, "Save bands and timing", "are saved");
    }

    private async Task LookAtOperationAsync(IPage page)
    {
        await page.GetByRole(AriaRole.Link, new() { Name = "Tool 1" }).ClickAsync();
        await Expect(page.Locator("#course svg")).ToContainTextAsync("Usual");
        await Expect(page.Locator("#course svg")).ToContainTextAsync("0.300 mm/rev");
        await Expect(page.Locator("#held")).ToContainTextAsync("Feed raised to");
        await Expect(page.Locator("main")).ToContainTextAsync("Depth by the file");
        await browser.InspectAsync(page, "operation");
        await SaveAsync(page.Locator("#saving"), "Start a trial", "Trial: running");
    }
}
