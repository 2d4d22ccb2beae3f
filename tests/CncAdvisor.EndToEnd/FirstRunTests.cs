using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using System.Text.RegularExpressions;
using CncAdvisor.Links;
using CncAdvisor.Simulator.Faces;
using CncAdvisor.Simulator.Physics;
using CncAdvisor.Simulator.Programs;
using Microsoft.Playwright;
using static CncAdvisor.EndToEnd.Forms;
using static Microsoft.Playwright.Assertions;

namespace CncAdvisor.EndToEnd;

public class FirstRunTests(Browser browser) : IClassFixture<Browser>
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
            await Expect(page.Locator("#clock")).ToContainTextAsync("times as fast as this service's");
            await SwitchOnAsync(page);
            await DropProgramAsync(page);
            await browser.InspectAsync(page, "set-up-lathe");
            Assert.Equal(0, face.Written.GetValueOrDefault(AddressSpaces.AddressOf(Suggestion.Id)).Number ?? 0);

            await GoOnToSuggestAsync(page);
            await service.UntilAsync(view => view.Tools[0] is { Wear: not null, Effective.FeedOverridePct: > 100 });
            await Expect(page.Locator("[data-mode=suggest]")).ToContainTextAsync("✓ Proved: The lathe has run advice");
            await ConnectAnewAsync(page, service);
            await LookAtOperationAsync(page);
        }

        await service.StopAsync();
        await service.StartAsync();
        await service.UntilAsync(view =>
            view is { Mode: AdviceMode.Suggest, Problems: [], Tools: [{ Wear: not null }, ..] }
        );
        await ExportHoldsAllButThePasswordAsync(service);
    }

    private static RunningLathe Shafts(OpcUaFace face) =>
        new(
            new Lathe(Workshop.For(Part.Shaft, Examples.Learning.Learn, 1) with { Start = DateTimeOffset.UtcNow }),
            face
        );

    private static async Task SwitchOnAsync(IPage page)
    {
        var prices = page.Locator("#prices");
        await prices.GetByLabel("Material").FillAsync("42CrMo4");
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
        await program
            .GetByLabel("Part program")
            .SetInputFilesAsync(Program("other.nc", ShaftProgram.Replace("O2001", "O2002")));
        await SaveAsync(program, "Read the program", "This file holds the program O2002, and not O2001");
        await Expect(program.Locator("tbody tr")).ToHaveCountAsync(0);
        await program.GetByLabel("Part program").SetInputFilesAsync(Program("<shaft>.nc", ShaftProgram));
        await SaveAsync(program, "Read the program", "The file of O2001 is _shaft_.nc");
        await Expect(program.Locator("tbody tr").First).ToContainTextAsync("turning");

        await page.ReloadAsync();
        await Browser.LiveAsync(page);
        await program.Locator("summary").ClickAsync();
        await Expect(program.GetByLabel("Stock diameter")).ToHaveValueAsync("50");
        await FillAsync(program, ("Stock length", "100,5"));
        await SaveAsync(program, "Read the program", "The program is read");
        await Expect(program.GetByLabel("Stock length")).ToHaveValueAsync("100.5");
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

    private static async Task ConnectAnewAsync(IPage page, RunningService service)
    {
        async Task<string> LatheAsync() =>
            Regex.Replace(
                $"{(await service.GetAsync<JsonElement>("/api/plant.json")).GetProperty("machines")[0]}",
                @"\$\{\w+\}",
                ""
            );
        await service.SendAsync("PATCH", "/api/machines/lathe-1/signals/feedLoadPct", """{ "scale": 1.25 }""");
        var before = await LatheAsync();
        var kept = page.Locator("#kept");

        await kept.GetByText("Connect it anew").ClickAsync();
        await FillAsync(kept, ("Password", Password));
        await SaveAsync(kept, "Connect", "It is connected");

        Assert.Contains("1.25", before);
        Assert.True(
            JsonElement.DeepEquals(JsonElement.Parse(before), JsonElement.Parse(await LatheAsync())),
            await LatheAsync()
        );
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
        await Expect(page.Locator("#held")).ToContainTextAsync(new Regex("Feed 1(0[1-9]|[1-5].)%"));
        await Expect(page.Locator("main")).ToContainTextAsync("Depth by the file");
        await browser.InspectAsync(page, "operation");
        await SaveAsync(page.Locator("#saving"), "Start a trial", "Trial: running");
    }
}
