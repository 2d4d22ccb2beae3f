using System.Text;
using System.Text.Json;
using System.Xml.Linq;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Storage.Files;

namespace CncAdvisor.Tests;

public sealed class ImportCommandTests : IDisposable
{
    private const string OnePass =
        "O1001\nG21 G99 G50 S3000\nT0101 (ОБДИРКА)\nG96 S200 M3\nG0 X44. Z2.\nG1 Z-40. F0.3\nG0 X52.\nM30\n";

    private static readonly string Bush = Path.Combine(Needs.Root, "examples/programs/bush.nc");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task It_prints_the_contracts_keys_for_each_tool()
    {
        var operations = await OperationsAsync(Bush, "--stock", "60x70");

        Assert.Equal(
            ["1 turning", "3 drilling", "4 turning", "2 turning", "5 threading", "6 grooving"],
            operations.Select(each => $"{each.GetProperty("tool")} {each.GetProperty("kind")}")
        );
        var boring = operations[2];
        Assert.Equal(2500, boring.GetProperty("clampRpm").GetDouble());
        Assert.Equal(Math.PI * (14 * 14 - 10 * 10) * 30, boring.GetProperty("removedMm3").GetDouble(), 1.0);
        Assert.Equal(
            60 * Math.PI * (23 + 26 + 28) * 30 / (160_000 * 0.2),
            boring.GetProperty("cuttingSeconds").GetDouble(),
            0.1
        );
        Assert.Equal(
            [1.5, 1.5, 1],
            boring.GetProperty("cuts").EnumerateArray().Select(cut => cut.GetProperty("depthMm").GetDouble())
        );
    }

    [Fact]
    public async Task What_it_writes_is_a_plant_of_jobs_that_solve_and_an_edited_job_is_never_written_over()
    {
        string[] import =
        [
            "import",
            Bush,
            "--stock",
            "60x70",
            "--out",
            scratch.Folder,
            "--plot",
            scratch.At("bush.svg"),
        ];
        using var first = await RunningService.RunAsync(import);
        using var solve = await RunningService.RunAsync("solve", scratch.At("jobs/T1.json"));
        File.AppendAllText(scratch.At("jobs/T1.json"), "// Checked.");
        using var second = await RunningService.RunAsync(import);

        Assert.Equal((0, 0, 2), (first.ExitCode, solve.ExitCode, second.ExitCode));
        Assert.EndsWith("// Checked.", File.ReadAllText(scratch.At("jobs/T1.json")));
        var operations = JsonFile.Read<Plant>(scratch.At("plant.json")).Machines.Single().Operations;
        Assert.Equal(["1", "4", "2", "5"], operations.Select(operation => operation.Tool));
        Assert.True(operations[0].Job!.Cuts!.Length > 3 && operations[3].Threading);
        Assert.Contains(XDocument.Load(scratch.At("bush.svg")).Descendants(), element =>
            element.Value == "T5 threading"
        );
    }

    [Fact]
    public async Task A_review_gives_the_laws_figures_and_points_to_the_line_that_breaks_a_limit()
    {
        var program = scratch.Write("pass.nc", OnePass);
        var model = scratch.Write(
            "laws.json",
            """{"tangentialForce": {"c": 2000, "feed": 0.75, "depth": 1, "wear": 1}, "toolLife": [{"c": 400, "life": 0.25}]}"""
        );
        var lathe = scratch.Write(
            "lathe.json",
            """{"machine": {"minRpm": 30, "maxRpm": 4000, "minFeedMmRev": 0.03, "maxFeedMmRev": 0.8, "powerKw": 10, "efficiency": 1}}"""
        );

        var review = (await OperationsAsync(program, "--stock", "50x60", "--material", model, "--lathe", lathe))[0]
            .GetProperty("review");

        var force = 2000 * Math.Pow(0.3, 0.75) * 3;
        var minutes = Math.PI * 44 * 40 / (200_000 * 0.3);
        Assert.Equal(force, review.GetProperty("forceN").GetDouble(), 0.1);
        Assert.Equal(1.4 * force * 200 / 60_000, review.GetProperty("wornPowerKw").GetDouble(), 0.001);
        Assert.Equal(100 * minutes / 16, review.GetProperty("edgesPer100Parts").GetDouble(), 0.001);
        var broken = review.GetProperty("broken").EnumerateArray().Single();
        Assert.Equal(("power", 6), (broken.GetProperty("limit").GetString(), broken.GetProperty("line").GetInt32()));
        var best = review.GetProperty("best").EnumerateArray().ToList();
        Assert.Equal([0, 0.2, 0.4], best.Select(each => each.GetProperty("wearMm").GetDouble()));
        var spindle = best[2].GetProperty("spindleOverridePct").GetDouble() / 100;
        var feed = best[2].GetProperty("feedOverridePct").GetDouble() / 100;
        Assert.InRange(1.4 * force * Math.Pow(feed, 0.75) * spindle * 200 / 60_000, 9.7, 10);
        Assert.Equal(OnePass, File.ReadAllText(program));
    }

    [Theory, InlineData("utf-16", "\r\n"), InlineData("windows-1251", "\r"), InlineData("utf-8", "\r\r\n")]
    public async Task A_program_is_read_however_it_was_saved(string encoding, string lineEnd)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        File.WriteAllText(scratch.At("pass.nc"), OnePass.Replace("\n", lineEnd), Encoding.GetEncoding(encoding));

        var operation = (await OperationsAsync(scratch.At("pass.nc"), "--stock", "50x60")).Single();

        Assert.Equal(Math.PI * (25 * 25 - 22 * 22) * 40, operation.GetProperty("removedMm3").GetDouble(), 0.1);
    }

    [Fact]
    public async Task An_oversized_file_is_refused_unread_and_a_plot_never_replaces_the_program()
    {
        var program = scratch.Write("pass.svg", OnePass);

        using var large = await RunningService.RunAsync(
            "import",
            scratch.Write("large.nc", new byte[21 << 20]),
            "--stock",
            "50x60"
        );
        using var plot = await RunningService.RunAsync("import", program, "--stock", "50x60", "--plot", program);

        Assert.Equal((2, 2), (large.ExitCode, plot.ExitCode));
        Assert.Contains("limit of 20 MB", large.Errors);
        Assert.Equal(OnePass, File.ReadAllText(program));
    }

    [Fact]
    public async Task Inches_are_a_choice_of_display_and_JSON_stays_metric()
    {
        string[] arguments = [scratch.Write("pass.nc", OnePass), "--stock", "50x60", "--inch"];

        using var shown = await RunningService.RunAsync(["import", .. arguments]);

        Assert.Matches(@"Diameter, in[^$]*1\.732[^$]*656\.2", shown.Output);
        Assert.DoesNotContain("mm", shown.Output);
        Assert.Equal(
            44,
            (await OperationsAsync(arguments))[0].GetProperty("cuts")[0].GetProperty("diameterMm").GetDouble()
        );
    }

    private static async Task<List<JsonElement>> OperationsAsync(params string[] arguments)
    {
        using var run = await RunningService.RunAsync(["import", .. arguments, "--json"]);
        Assert.True(run.ExitCode == 0, run.Errors);
        return [.. JsonElement.Parse(run.Output).GetProperty("operations").EnumerateArray()];
    }
}
