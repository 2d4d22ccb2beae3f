using System.Text.RegularExpressions;
using CncAdvisor.Storage.State;
using CncAdvisor.Testing.Controls;
using Microsoft.Playwright;
using static CncAdvisor.EndToEnd.Forms;
using static Microsoft.Playwright.Assertions;

namespace CncAdvisor.EndToEnd;

public class SetUpTests(Browser browser) : IClassFixture<Browser>
{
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
        await AddAsync("twin", haas.Endpoint.Replace("127.0.0.1", "localhost"));
        await Expect(add).ToContainTextAsync("haas is connected to");
        await AddAsync("mazak", agent.Url);
        await Expect(add).ToContainTextAsync("Give one's name as the device");
        await Expect(add.GetByLabel("Device")).ToBeFocusedAsync();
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

        await FillAsync(signals, ("Its source", "last"));
        await signals.GetByRole(AriaRole.Combobox, new() { Name = "Signal" }).SelectOptionAsync("spindleRpm");
        await Expect(signals.GetByPlaceholder("spindle_speed")).ToHaveValueAsync("");
        await Expect(page).ToHaveURLAsync(new Regex(@"\?signal=spindleRpm$"));

        await PressAsync(page.Locator("#kept"), "Remove this lathe…");
        await PressAsync(page.Locator("#kept"), "Remove it");
        await Expect(page.Locator("h1")).ToHaveTextAsync("Set-up");
        Assert.Equal(
            ["haas", "mazak"],
            (await service.GetAsync<List<LatheView>>("/api/machines")).Select(lathe => lathe.Id)
        );
    }

    [Fact]
    public async Task An_engineer_names_shifts_and_receivers_is_told_whether_a_test_arrives_and_sees_no_secret_again()
    {
        using var webhook = new Webhook { Answer = attempt => attempt == 1 ? 500 : 200 }.Start();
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
        await FillAsync(notices, ("Mail address or webhook URL", webhook.Url));
        await SaveAsync(
            notices,
            "Add the receiver",
            $"✕ Notices go to the webhook at 127.0.0.1:{webhook.Port} already"
        );
        await browser.InspectAsync(page, "set-up-plant");

        await service.StopAsync();
        Assert.Equal(0, service.Child.ExitCode);
        Assert.DoesNotContain("Exception", service.Child.Errors);
        await service.StartAsync();
        await page.CloseAsync();
        page = await browser.OpenAsync(service);
        await Browser.GoAsync(page, "/setup");
        notices = page.Locator("#notices");
        var hook = notices.Locator("li", new() { HasText = "the webhook at" });
        await SaveAsync(
            notices.Locator("li", new() { HasText = "setter@" }),
            "Send a test",
            "arrived at the mail server"
        );
        await SaveAsync(hook, "Send a test", "✕ The test did not reach the webhook");
        await SaveAsync(hook, "Send a test", "✓ The test arrived.");
        Assert.Equal(["test"], webhook.Kinds);
        Assert.Single(mail.Taken);
        foreach (var path in new[] { "/setup", "/api/plant.json", "/api/audit" })
            Assert.DoesNotContain(Webhook.Token, await service.Http.GetStringAsync(path));
        Assert.Contains("Night", await service.Http.GetStringAsync("/shift"));
    }

    [Fact]
    public async Task A_mail_server_that_is_edited_keeps_the_authority_that_the_plant_file_names()
    {
        using var scratch = new Scratch();
        var authority = Pem.Create(scratch, "mail").Certificate;
        var plant = $$"""
            { "mail": { "server": "smtp://127.0.0.1:{{Ports.Take()}}", "from": "old@example.org", "caFile": "{{authority}}" },
              "machines": [] }
            """;
        using var service = await new RunningService(plant).StartAsync();
        var page = await browser.OpenAsync(service);
        await Browser.GoAsync(page, "/setup");
        var notices = page.Locator("#notices");

        await notices.GetByText("The mail server").ClickAsync();
        await FillAsync(notices, ("Sender", "new@example.org"));
        await SaveAsync(notices, "Save the server", "The mail server is saved");

        var export = await service.Http.GetStringAsync("/api/plant.json");
        Assert.Contains("new@example.org", export);
        Assert.Contains(authority, export);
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
        Assert.StartsWith(
            "Connect: The lathe: name is \"lathe 1\"",
            Assert.Single(new History(stored).AuditLog(10)).Detail
        );
    }
}
