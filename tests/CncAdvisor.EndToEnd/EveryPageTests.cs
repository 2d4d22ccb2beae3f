using System.Reflection;
using Microsoft.AspNetCore.Components;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace CncAdvisor.EndToEnd;

/// <summary>What must hold of every page and of every number field. Both are found by looking, and are listed nowhere here.</summary>
public sealed class EveryPageTests(SmallShop shop) : SmallShopTests(shop)
{
    /// <summary>Names an operation, for the pages that show one.</summary>
    private const string Finisher = "?program=O2001&tool=2";

    /// <summary>
    /// Types a text into half of the fields, through the browser's own editing, and gives what each then shows. Text that is no
    /// number goes first, so that it is plain when the service has answered. Neighbours take turns, since one may empty the next.
    /// </summary>
    private const string TypeIntoEach = """
        async ([text, half]) => {
          const fields = [...document.querySelectorAll("input.quantity")].filter((_, place) => place % 2 === half);
          const message = (field) => field.closest(".field").querySelector(".message p")?.textContent ?? "";
          for (const [typed, isNoNumber] of [["1x2", true], [text, text === "abc"]]) {
            for (const field of fields) {
              field.focus({ preventScroll: true });
              field.select();
              document.execCommand(typed === "" ? "delete" : "insertText", false, typed);
              field.blur();
            }
            const end = Date.now() + 60000;
            while (Date.now() < end && !fields.every((field) => message(field).includes("not a number") === isNoNumber))
              await new Promise((resolve) => setTimeout(resolve, 30));
          }
          return fields.map((field) => [field.labels[0].textContent, field.value, message(field)]);
        }
        """;

    [Theory, InlineData("en-US", "mm"), InlineData("de-DE", "inch")]
    public async Task Every_number_field_takes_both_decimal_marks_and_refuses_what_cannot_be(
        string locale,
        string units
    )
    {
        await Service.SendAsync("POST", "/api/machines/lathe-1/tools/2/wear", """{ "measuredWearMm": 0.05 }""");
        var page = await OpenAsync("/audit", locale);
        if (units == "inch")
            await SwitchUnitsAsync(page, "Show inch");
        var walked = 0;

        foreach (var (_, path) in SmallShop.Pages)
        {
            await Browser.GoAsync(page, path + Finisher);
            await UnfoldAsync(page);
            await Expect(page.Locator("input:is([type=number], [inputmode]):not(.quantity)")).ToHaveCountAsync(0);
            walked += await WalkAsync(page, half: 0) + await WalkAsync(page, half: 1);
        }

        Assert.InRange(walked, 150, 1000);
        Assert.Empty(Shop.Browser.Faults);
    }

    [Fact]
    public async Task Every_page_fits_every_screen_passes_axe_and_shows_no_code_name()
    {
        var page = await OpenAsync("/audit");
        await SwitchUnitsAsync(page, "Show inch");

        foreach (var (type, path) in SmallShop.Pages)
        {
            await Browser.GoAsync(page, path + Finisher);
            await Expect(page.Locator("[aria-busy=true]")).ToHaveCountAsync(0);
            await page.Keyboard.PressAsync("Tab");
            await page.Keyboard.PressAsync("Enter");
            await Expect(page.Locator("main")).ToBeFocusedAsync();
            await Shop.Browser.InspectAsync(page, $"every-{type.Name}");
        }
    }

    [Fact]
    public async Task No_query_string_fails_a_page()
    {
        string[] values =
        [
            "",
            " ",
            "-1",
            "0",
            "1,5",
            "NaN",
            "Infinity",
            "1e999",
            "2147483648",
            "true",
            "%00",
            "../x",
            "saved:",
            "saved:nosuch",
            "a:b:c:",
            "_____",
            "cost_NaN_1e9",
            "0001-01-01",
            "9999-12-31T23:59:59Z",
            "2000-01-01T00:00%2B14:00",
            "1_1",
            new('9', 400),
        ];
        var failed = new List<string>();

        foreach (var (type, path) in SmallShop.Pages)
        {
            foreach (
                var query in NamesInAddress(type).SelectMany(name => values.Select(value => $"{path}?{name}={value}"))
            )
            {
                if ((await Service.SendAsync("GET", query)).Status >= 500)
                    failed.Add(query);
            }
        }

        Assert.Empty(failed);
    }

    private static IEnumerable<string> NamesInAddress(Type page) =>
        from property in page.GetProperties()
        let supplied = property.GetCustomAttribute<SupplyParameterFromQueryAttribute>()
        where supplied is not null
        select supplied.Name ?? property.Name;

    /// <summary>A button whose words end in dots opens more fields.</summary>
    private static async Task UnfoldAsync(IPage page)
    {
        foreach (
            var words in await page.Locator("main button:not([aria-expanded])", new() { HasText = "…" })
                .AllTextContentsAsync()
        )
        {
            var cancels = Button(page, "Cancel");
            var before = await cancels.CountAsync();
            if (
                words.StartsWith("Date back", StringComparison.Ordinal)
                && await page.GetByText("Save the date").CountAsync() > 0
            )
                continue;
            await page.Locator("main button", new() { HasText = words }).First.DispatchEventAsync("click");
            await Expect(page.Locator("main button", new() { HasText = "Cancel" })).Not.ToHaveCountAsync(before);
        }
        await page.EvaluateAsync("document.querySelectorAll('details').forEach(group => group.open = true)");
    }

    private static async Task<int> WalkAsync(IPage page, int half)
    {
        async Task<List<Shown>> TypeAsync(string text) =>
            [
                .. (await page.EvaluateAsync<string[][]>(TypeIntoEach, new object[] { text, half })).Select(
                    each => new Shown(each[0], each[1], each[2])
                ),
            ];
        static bool IsOutOfRange(Shown field) =>
            field.Message.StartsWith("Give a number from", StringComparison.Ordinal);

        var withPoint = await TypeAsync("0.75");
        var withComma = await TypeAsync("0,75");
        Assert.Equal(
            withPoint,
            withComma.Select(field => field.Message == "" ? field : field with { Text = field.Text.Replace(',', '.') })
        );
        Assert.All(withPoint, field => Assert.Equal("0.75", field.Text));
        Assert.All(withPoint, field => Assert.DoesNotContain("not a number", field.Message));

        Assert.All(await TypeAsync("-7000000000"), field => Assert.True(IsOutOfRange(field), $"{field}"));
        Assert.All(await TypeAsync("1e99"), field => Assert.True(IsOutOfRange(field), $"{field}"));
        Assert.All(await TypeAsync("abc"), field =>
            Assert.Equal(("abc", true), (field.Text, field.Message.Contains("not a number")))
        );
        Assert.All(await TypeAsync(""), field =>
            Assert.Equal(("", false), (field.Text, field.Message.Contains("a number")))
        );
        return withPoint.Count;
    }

    private sealed record Shown(string Label, string Text, string Message);
}
