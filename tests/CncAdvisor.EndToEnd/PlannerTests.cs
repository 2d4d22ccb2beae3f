using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Storage.Files;
using Microsoft.Playwright;
using static CncAdvisor.EndToEnd.Forms;
using static Microsoft.Playwright.Assertions;

namespace CncAdvisor.EndToEnd;

public sealed class PlannerTests(SmallShop shop) : SmallShopTests(shop)
{
    [Fact]
    public async Task A_new_job_has_no_limit_of_the_examples_outlasts_a_reload_and_is_saved_for_the_commands()
    {
        var page = await OpenAsync("/planner", "de-DE");
        await Expect(page.Locator("#example")).ToContainTextAsync("\"Fewest parts per edge\" of 20");
        await page.GetByLabel("Start from").SelectOptionAsync("new");
        await Expect(page.GetByLabel("Fewest parts per edge")).ToHaveValueAsync("");
        await FillAsync(page.Locator(".form"), ("Name", "Bush / 1"), ("Material", "C45"));
        await FillAsync(Group(page, "cut"), ("Diameter", "20"), ("Length", "50"), ("Depth of cut", "11"));
        await FillAsync(
            Group(page, "machine"),
            ("Lowest speed", "50"),
            ("Highest speed", "4000"),
            ("Lowest feed", "0,05"),
            ("Highest feed, mm/rev", "0,4"),
            ("Spindle power", "11")
        );
        await page.Keyboard.PressAsync("Tab");
        await FillAsync(Group(page, "costs"), ("A minute", "1,5"), ("One cutting edge", "4"));
        await Expect(Group(page, "cut")).ToContainTextAsync("This is more than the cut's radius of 10 mm");
        await TypeAsync(page.GetByLabel("Depth of cut"), "2,5");
        await Expect(page.Locator("#card")).ToContainTextAsync("Depth of cut: 2.5 mm");
        await Expect(page.Locator("#limits")).Not.ToContainTextAsync("parts per edge");

        await page.GetByLabel("Depth of cut").FillAsync("1,27");
        await SwitchUnitsAsync(page, "Show inch");
        await Expect(page.GetByLabel("Depth of cut")).ToHaveValueAsync("0.05");
        await page.GoBackAsync();
        await Expect(page.Locator("#card")).ToContainTextAsync("Depth of cut: 0.0984 in");
        await Browser.LiveAsync(page);
        await SaveAsync(page.Locator("main"), "Save the job", "The job is saved as \"Bush _ 1\"");

        var saved = JsonFile.Read<Job>(Path.Combine(Service.Data, "jobs", "Bush _ 1.json"));
        Assert.Equal((2.5, 20, new JobLimits()), (saved.Cut.DepthMm, saved.Cut.DiameterMm, saved.Limits));

        var other = await OpenAsync("/planner?start=saved:Bush%20_%201");
        await TypeAsync(other.GetByLabel("Length, mm").First, "60");
        await SaveAsync(other.Locator("main"), "Save the job", "The job is saved");
        await TypeAsync(page.GetByLabel("Length, in").First, "3");
        await SaveAsync(page.Locator("main"), "Save the job", "was changed since you opened it");
        await SaveAsync(page.Locator("main"), "Go on all the same", "It is saved.");
        Assert.Equal(76.2, JsonFile.Read<Job>(Path.Combine(Service.Data, "jobs", "Bush _ 1.json")).Cut.LengthMm);
    }

    [Fact]
    public async Task A_job_file_is_opened_solved_by_each_method_and_its_card_printed_and_downloaded()
    {
        var job = JsonNode.Parse(
            File.ReadAllText(Examples.PublishedShaftFile),
            null,
            new() { CommentHandling = System.Text.Json.JsonCommentHandling.Skip }
        )!;
        var lathe = FileOf("lathe.json", $"{job["machine"]}");
        job["machine"] = "lathes/lathe.json";
        var page = await OpenAsync("/planner?method=all&wear=0");
        await Button(page, "Open a job file…").ClickAsync();
        await page.GetByLabel("Job file", new() { Exact = true }).SetInputFilesAsync(FileOf("shaft.json", $"{job}"));
        await SaveAsync(page.Locator("#open"), "Open it", "lathe.json was not among the files");
        await page.GetByLabel("Job file", new() { Exact = true })
            .SetInputFilesAsync([lathe, FileOf("shaft.json", $"{job}")]);
        await Button(page, "Open it").ClickAsync();

        await Expect(page.Locator("#card h2")).ToContainTextAsync(Examples.PublishedShaft.Name!);
        await Expect(page.Locator("#methods table").First.Locator("td:first-child"))
            .ToContainTextAsync(["Exact", "Corners", "Newton", "Gradient", "Genetic"]);
        await Expect(page.GetByRole(AriaRole.Group, new() { Name = "Steps of Newton" })).ToBeVisibleAsync();
        await Expect(page.Locator("#card tbody td:first-child")).ToHaveTextAsync(["0", "0.2", "0.4"]);
        await Shop.Browser.InspectAsync(page, "planner-methods");

        await page.SetViewportSizeAsync(1280, 800);
        Assert.InRange((await page.Locator("#best .plot svg").BoundingBoxAsync())!.Width, 560, 800);
        Assert.InRange((await page.GetByLabel("Depth of cut").BoundingBoxAsync())!.Width, 150, 400);
        await page.GetByRole(AriaRole.Combobox, new() { Name = "Method" }).SelectOptionAsync("newton");
        await Expect(page.Locator("#best h2")).ToContainTextAsync("by the method \"Newton\"");

        Assert.Contains("Process card", await DownloadAsync(page, "Download the card"));
        Assert.Equal(
            Machining.Input.Json.ToNode(Examples.PublishedShaft)!.ToJsonString(),
            JsonNode.Parse(await DownloadAsync(page, "Download the job file"))!.ToJsonString()
        );
        await page.EvaluateAsync("() => { window.print = () => {}; }");
        await Button(page, "Print the card").ClickAsync();
        Assert.Single(
            Regex.Matches(Encoding.Latin1.GetString(await page.PdfAsync(new() { Format = "A4" })), @"/Type /Page\b")
        );
    }

    [Fact]
    public async Task A_surface_speed_in_feet_and_several_cuts_keep_their_rpm_and_feed()
    {
        var page = await OpenAsync("/planner");
        var rows = page.Locator("#best").GetByRole(AriaRole.Group, new() { Name = "Each cut" }).Locator("tr");
        await SwitchUnitsAsync(page, "Show inch");

        await TypeAsync(page.GetByLabel("Or surface speed, ft/min"), "800");
        await Expect(page.Locator(".toast")).ToContainTextAsync("the other of the two was emptied");
        await Expect(rows.First).ToContainTextAsync("Speed, rpmFeed, in/rev");
        await Button(page, "Add a cut").ClickAsync();
        await TypeAsync(Group(page, "cuts[1]").GetByLabel("Diameter, in"), "1.5");
        await Expect(rows.Last.Locator("td").Nth(2)).ToHaveTextAsync("1.5");

        var cells = Array.ConvertAll([.. await rows.Last.Locator("td").AllTextContentsAsync()], text =>
            double.Parse(text, null)
        );
        Assert.Equal(cells[5], Math.PI * 1.5 * cells[3] / 12, tolerance: 1);

        await page.GetByLabel("Aim for").SelectOptionAsync("FeedRate");
        await Expect(page.Locator("#best h2")).ToContainTextAsync("Highest feed rate");
        await Expect(page.Locator("#best")).ToContainTextAsync("% more feed rate.");
        await TypeAsync(page.GetByLabel("Fewest parts per edge"), "19999");
        await TypeAsync(page.GetByLabel("Lowest surface speed").First, "2000");
        await Expect(page.Locator("#refusal"))
            .ToContainTextAsync("No speed and feed keep every limit at 0.0079 in of wear");
    }

    [Fact]
    public async Task A_job_starts_from_an_operation_that_a_lathe_has_learned()
    {
        var page = await OpenAsync("/lathes/lathe-1/operation?program=O2001&tool=1");

        await page.GetByText("Plan from this").ClickAsync();

        await Expect(page.GetByLabel("Programmed feed").First).ToHaveValueAsync("0.3");
        await Expect(page.Locator("main")).ToContainTextAsync("The depths only stand in for the loads");
        await Expect(page.Locator("#card h2")).ToContainTextAsync("lathe-1, O2001 tool 1");
    }

    private static ILocator Group(IPage page, string key) => page.Locator($"[data-group='{key}']");

    private static FilePayload FileOf(string name, string text) =>
        new()
        {
            Name = name,
            MimeType = "application/json",
            Buffer = Encoding.UTF8.GetBytes(text),
        };

    private static async Task<string> DownloadAsync(IPage page, string button)
    {
        var download = await page.RunAndWaitForDownloadAsync(() => Button(page, button).ClickAsync());
        return File.ReadAllText(await download.PathAsync());
    }
}
