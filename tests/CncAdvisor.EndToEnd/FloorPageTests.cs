using CncAdvisor.Storage.State;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace CncAdvisor.EndToEnd;

/// <summary>A supervisor's pages.</summary>
public sealed class FloorPageTests(SmallShop shop) : SmallShopTests(shop)
{
    [Fact]
    public async Task The_line_the_search_and_the_tool_outlast_a_reload_the_inch_switch_and_back()
    {
        var page = await OpenAsync("/");
        await page.GetByRole(AriaRole.Combobox).SelectOptionAsync("A");
        await page.GetByLabel("Search").PressSequentiallyAsync("lathe-1");
        await Expect(page).ToHaveURLAsync($"{Service.Url}/?line=A&search=lathe-1");

        await page.GetByRole(AriaRole.Link, new() { Name = "lathe-1" }).ClickAsync();
        await Button(page, "Tool 4").ClickAsync();
        await Expect(page.GetByText("Tool 4, edge")).ToBeVisibleAsync();
        await Button(page, "Tool 2").ClickAsync();
        await Expect(page.GetByText("Tool 2, edge")).ToBeVisibleAsync();
        await SwitchUnitsAsync(page, "Show inch");
        await Expect(page.GetByText("Tool 2, edge")).ToBeVisibleAsync();

        await page.GoBackAsync();
        await Expect(page.GetByText("Tool 4, edge")).ToBeVisibleAsync();
        await page.EvaluateAsync("history.go(-2)");
        await Expect(page.GetByLabel("Search")).ToHaveValueAsync("lathe-1");
        await Expect(page.GetByRole(AriaRole.Combobox)).ToHaveValueAsync("A");
    }

    [Fact]
    public async Task Hold_all_and_resume_all_act_on_the_line_that_is_shown()
    {
        async Task<IEnumerable<bool>> HeldAsync() =>
            (await Service.GetAsync<List<LatheView>>("/api/machines")).Select(lathe => lathe.Held);
        var page = await OpenAsync("/?line=A");

        await Button(page, "Hold all on A").ClickAsync();
        await Expect(page.Locator(".why"))
            .ToContainTextAsync("Run as programmed: a supervisor has put the lathe on hold");
        Assert.Equal([true, false], await HeldAsync());

        await Service.SendAsync("POST", "/api/machines/lathe-2/hold");
        await Button(page, "Resume all on A").ClickAsync();
        await Expect(page.Locator(".toast")).ToContainTextAsync("Advice is resumed on lathe-1.");
        Assert.Equal([false, true], await HeldAsync());
        await Service.SendAsync("POST", "/api/resume");
    }

    [Fact]
    public async Task A_span_that_is_typed_holds_for_the_report_its_print_its_csv_and_the_savings()
    {
        var (from, to) = (DateTime.UtcNow.Date.AddDays(-1), DateTime.UtcNow.Date.AddDays(2));
        var page = await OpenAsync("/shift?line=B", "de-DE");
        await page.GetByLabel("From").FillAsync($"{to:yyyy-MM-dd}T00:00");
        await Button(page, "Show").ClickAsync();
        await Expect(page.Locator(".message")).ToContainTextAsync("This is not after the start");

        await page.GetByLabel("From").FillAsync($"{from:yyyy-MM-dd}T00:00");
        await page.GetByLabel("To", new() { Exact = true }).FillAsync($"{to:yyyy-MM-dd}T00:00");
        await Button(page, "Show").ClickAsync();
        var covers = FormattableString.Invariant(
            $"This covers the line B, from {from:d MMM yyyy} 00:00 to {to:d MMM yyyy} 00:00"
        );
        await Expect(page.Locator("#covers")).ToContainTextAsync(covers);
        await page.EmulateMediaAsync(new() { Media = Media.Print });
        await Expect(page.Locator("#covers")).ToBeVisibleAsync();
        await page.EmulateMediaAsync(new() { Media = Media.Screen });

        var download = await page.RunAndWaitForDownloadAsync(() => page.GetByText("Download CSV").ClickAsync());
        var total = File.ReadAllLines(await download.PathAsync())[^1].Split(',');
        var saved = $"{Math.Abs(double.Parse(total[6], null) - double.Parse(total[5], null)):0.00} EUR";
        Assert.Equal(
            TimeSpan.FromDays(3),
            DateTimeOffset.Parse(total[11], null) - DateTimeOffset.Parse(total[10], null)
        );
        Assert.Equal("B", total[12]);
        await Expect(page.Locator(".totals")).ToContainTextAsync($"{total[1]} parts");
        await Expect(page.Locator(".totals")).ToContainTextAsync(saved);

        await page.Locator("main").GetByRole(AriaRole.Link, new() { Name = "Savings" }).ClickAsync();
        await Expect(page.Locator("h1")).ToHaveTextAsync("What advice has saved");
        await Expect(page.Locator("#covers")).ToContainTextAsync(covers);
        await Expect(page.Locator("main")).ToContainTextAsync(saved);
    }

    [Fact]
    public async Task An_ra_that_can_change_nothing_says_so()
    {
        var page = await OpenAsync("/lathes/lathe-1?tool=1");

        await page.GetByLabel("Ra of the last part").FillAsync("3,2");
        await page.Keyboard.PressAsync("Enter");

        await Expect(page.Locator(".result.caution"))
            .ToContainTextAsync("it changes no advice: this tool has no limit for Ra");
        await Expect(page.Locator(".entries")).ToContainTextAsync("Ra 3.2 µm");
    }

    [Fact]
    public async Task An_approval_holds_for_newer_advice_with_the_same_figures()
    {
        var asked = (await Service.GetAsync<List<AdviceRecord>>("/api/machines/lathe-2/advice"))
            .FindAll(record => record.Delivery == Delivery.AwaitsApproval)
            .ConvertAll(record => record.Advice);
        var older = asked.FindLast(advice => advice.Overrides == asked[0].Overrides)!;
        Assert.NotEqual(asked[0].Id, older.Id);

        var answer = await Service.SendAsync("POST", $"/api/machines/lathe-2/advice/{older.Id}/approve");

        Assert.Equal(204, answer.Status);
        var tool = (await Service.LatheAsync("lathe-2")).Tools[0];
        Assert.Equal((Delivery.Sent, older.Overrides), (tool.Delivery, tool.Advice!.Overrides));
        Assert.Equal(409, (await Service.SendAsync("POST", $"/api/machines/lathe-2/advice/{older.Id}/approve")).Status);
    }

    [Fact]
    public async Task The_audit_log_says_in_words_what_was_set_refused_and_removed()
    {
        const string Spare = "/api/machines/spare";
        await Service.SendAsync(
            "POST",
            "/api/machines",
            """{ "id": "spare", "username": "cnc", "password": "s3cr3t" }"""
        );
        await Service.SendAsync(
            "PUT",
            $"{Spare}/learn",
            """{ "material": "C45", "costs": { "machinePerMin": 1.5, "edge": 4 } }"""
        );
        await Service.SendAsync(
            "PUT",
            $"{Spare}/operations/O1/1",
            """{ "duty": "roughing", "partsPerEdge": 40, "wearLimitMm": 0.254 }"""
        );
        await Service.SendAsync("PUT", $"{Spare}/mode", """{ "mode": "suggest" }""");
        await Service.SendAsync("DELETE", Spare);

        var page = await OpenAsync("/audit");
        await SwitchUnitsAsync(page, "Show inch");

        var log = page.Locator(".audit");
        await Expect(log.Locator("li").First).ToContainTextAsync("Remove lathe");
        await Expect(log.Locator(".refused").First).ToContainTextAsync("Not proved yet");
        await Expect(log)
            .ToContainTextAsync(
                "tool 1 in O1: program O1, tool 1, duty roughing, parts per edge 40, wear limit 0.01 in"
            );
        await Expect(log).ToContainTextAsync("user cnc, password hidden");
        Assert.DoesNotMatch("""[{}]|":|s3cr3t""", await log.InnerTextAsync());
    }
}
