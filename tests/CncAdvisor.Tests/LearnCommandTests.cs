using System.Text.Json;
using CncAdvisor.Advising;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Storage.Files;

namespace CncAdvisor.Tests;

/// <summary>From a recording to a plant file, and what other commands make of a learned lathe.</summary>
public sealed class LearnCommandTests : IDisposable
{
    private static readonly string Recorded = Path.Combine(Needs.Root, "tests/fixtures/v2/recording.jsonl.gz");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task The_table_has_a_row_for_each_cut_under_its_tool_and_kind()
    {
        using var run = await RunningService.RunAsync("learn", Recorded);

        Assert.Equal(0, run.ExitCode);
        Assert.Matches(@"T1 +│ turning +│ +0\.3 │ 200 m/min.*\n│ +│ +│ +0\.2 │ 200 m/min", run.Output);
        Assert.Matches(@"T2 +│ turning +│ +0\.12 │ +2420 rpm", run.Output);
        Assert.Matches(@"T4 +│ threading +│ +1\.5 │ +\d+ rpm", run.Output);
    }

    [Fact]
    public async Task A_lathes_folder_stands_for_its_newest_recording()
    {
        scratch.Write("sessions/20200101T000000000Z.jsonl.gz", "an older one, which is not read");
        File.Copy(Recorded, scratch.At("sessions/20260101T000000000Z.jsonl.gz"));

        using var ofFolder = await RunningService.RunAsync("learn", scratch.At("sessions"), "--json");
        using var ofFile = await RunningService.RunAsync("learn", Recorded, "--json");

        Assert.Equal((0, ofFile.Output), (ofFolder.ExitCode, ofFolder.Output));
    }

    [Fact]
    public async Task The_draft_is_refused_until_the_shop_has_completed_it()
    {
        var path = scratch.At("plant.json");
        using var learn = await RunningService.RunAsync("learn", Recorded, "--out", scratch.Folder);
        using var check = await RunningService.RunAsync("check", "--plant", path);

        Assert.Equal(2, check.ExitCode);
        Assert.Contains("(lathe-1): learn.material is missing", check.Errors);
        Assert.Contains("learn.tools[3].partsPerEdge is missing", check.Errors);

        var completed = File.ReadAllText(path)
            .Replace("\"material\": null", "\"material\": \"1045\"")
            .Replace("null", "20");
        var tools = JsonFile.Read<Plant>(scratch.Write("plant.json", completed)).Machines[0].Learn!.Tools;
        Assert.Equal(
            [Duty.Roughing, Duty.Finishing, Duty.Grooving, Duty.Threading, Duty.Grooving],
            tools.Select(tool => tool.Duty)
        );
    }

    [Fact]
    public async Task A_plant_file_is_never_written_over()
    {
        var path = scratch.Write("plant.json", "completed");

        using var first = await RunningService.RunAsync("learn", Recorded, "--out", scratch.Folder);
        using var second = await RunningService.RunAsync("learn", Recorded, "--out", scratch.Folder);

        Assert.Equal((0, 2), (first.ExitCode, second.ExitCode));
        Assert.Contains("plant.learned.json", first.Errors);
        Assert.Equal("completed", File.ReadAllText(path));
    }

    [Fact]
    public async Task A_session_with_no_cutting_says_what_to_record()
    {
        var table = scratch.Write("idle.csv", "time,state,tool,spindleLoadPct,spindleRpm,feedMmRev\n0,ready,1,0,0,0\n");

        using var run = await RunningService.RunAsync("learn", table, "--json");

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains("record two or three parts", run.Errors);
    }

    [Fact]
    public async Task Check_names_a_listed_tool_that_the_lathe_has_never_run()
    {
        var fixtures = Path.GetDirectoryName(Recorded)!;
        File.Copy(Path.Combine(fixtures, "cncadvisor.db"), scratch.At("cncadvisor.db"));
        var slipped = File.ReadAllText(Path.Combine(fixtures, "plant.json"))
            .Replace("\"tool\": \"3\"", "\"tool\": \"33\"");

        using var run = await RunningService.RunAsync(
            "check",
            "--plant",
            scratch.Write("plant.json", slipped),
            "--data",
            scratch.Folder
        );

        Assert.Equal(0, run.ExitCode);
        Assert.EndsWith(
            "tool 33 in any program has never matched. Tool 33 has not been seen cutting; the lathe has run tools 1, 2, 3, 4, 5.",
            Assert.Single(run.Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries))
        );
    }

    [Fact]
    public async Task A_learned_session_is_compared_with_the_simulator_on_its_turning_tools()
    {
        using var run = await RunningService.RunAsync(
            "replay",
            Recorded,
            "--feed-band",
            "100,100",
            "--spindle-band",
            "100,100",
            "--json"
        );

        Assert.True(run.ExitCode == 0, run.Errors);
        var costs = JsonElement
            .Parse(run.Output)
            .EnumerateArray()
            .Select(row => row.GetProperty("costPerPart").GetDouble())
            .ToList();
        Assert.Equal(1, costs[1] / costs[0], 0.15);
        Assert.True(costs[2] > costs[1]);
    }
}
