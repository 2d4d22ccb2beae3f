using System.Text.Json;

namespace CncAdvisor.Tests;

/// <summary>The real program, by its arguments, output and exit codes.</summary>
public sealed class CommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private static async Task<JsonElement> JsonAsync(params string[] arguments)
    {
        using var run = await RunningService.RunAsync([.. arguments, "--json"]);
        Assert.True(run.ExitCode == 0, run.Errors);
        return JsonElement.Parse(run.Output);
    }

    private string Shaft(string old, string changed) =>
        scratch.Write("job.json", File.ReadAllText(Examples.PublishedShaftFile).Replace(old, changed));

    [Fact]
    public async Task Solve_prints_the_contracts_keys_whatever_the_culture()
    {
        using var run = await RunningService
            .Start(
                ["solve", Examples.PublishedShaftFile, "--wear", "0.2", "--json"],
                environment: new Dictionary<string, string> { ["LC_ALL"] = "de_DE.UTF-8" }
            )
            .EndedAsync();
        var best = JsonElement.Parse(run.Output);

        Assert.All(
            "rpm feedMmRev speedMMin feedRateMmMin toolLifeMin cutTimeMin partsPerEdge forceN powerKw energyKwh timePerPartMin costPerPart roughnessUm".Split(
                ' '
            ),
            key => Assert.True(best.GetProperty(key).GetDouble() > 0)
        );
        Assert.Equal(63.1, best.GetProperty("speedMMin").GetDouble(), 0.3);
        Assert.Equal(["partsPerEdge", "roughness"], best.GetProperty("binding").Deserialize<string[]>()!);
    }

    [Theory]
    [InlineData("\"maxRoughnessUm\": 40", "\"maxRoughnessUm\": 0.5", 3, "These conflict: minFeed")]
    [InlineData("depthMm", "depth_mm", 2, "cut.depth_mm is not a known key; did you mean \"depthMm\"?")]
    public async Task Solve_tells_an_infeasible_job_from_a_bad_one(string old, string changed, int code, string words)
    {
        using var run = await RunningService.RunAsync("solve", Shaft(old, changed), "--json");

        Assert.Equal((code, ""), (run.ExitCode, run.Output));
        Assert.Contains(words, run.Errors);
    }

    [Fact]
    public async Task Solve_gives_a_job_of_several_cuts_one_pair_of_overrides()
    {
        var best = await JsonAsync("solve", Path.Combine(Needs.Root, "examples/flange.json"));
        var cuts = best.GetProperty("cuts").EnumerateArray().ToList();
        var spindle = best.GetProperty("spindleOverridePct").GetDouble() / 100;
        var feed = best.GetProperty("feedOverridePct").GetDouble() / 100;

        Assert.Equal(
            [0.2, 0.3, 0.15],
            cuts.Select(cut => Math.Round(cut.GetProperty("feedMmRev").GetDouble() / feed, 6))
        );
        Assert.Equal(750 * spindle, cuts[2].GetProperty("rpm").GetDouble(), 1e-6);
        Assert.Equal(
            cuts.Sum(cut => cut.GetProperty("costPerPart").GetDouble()),
            best.GetProperty("costPerPart").GetDouble(),
            1e-9
        );
    }

    [Fact]
    public async Task A_sweep_solves_each_value()
    {
        var rows = (await JsonAsync("solve", Examples.PublishedShaftFile, "--sweep", "diameter=50:150:50"))
            .EnumerateArray()
            .ToList();

        Assert.Equal([50, 100, 150], rows.Select(row => row.GetProperty("value").GetDouble()));
        Assert.True(rows[0].GetProperty("rpm").GetDouble() > rows[2].GetProperty("rpm").GetDouble());
    }

    [Fact]
    public async Task Fit_gives_the_h13_laws_and_prefers_them_to_a_network()
    {
        var fitted = await JsonAsync("fit", Needs.Data("trials/h13-turning.csv"));
        double[] Law(string name) =>
            [
                .. "c depth feed speed wear"
                    .Split(' ')
                    .Select(key => fitted.GetProperty("model").GetProperty(name).GetProperty(key).GetDouble()),
            ];

        foreach (
            var (name, published) in new[]
            {
                ("tangentialForce", new[] { 1825, 0.980, 0.718, -0.041, 1.82 }),
                ("roughness", [228.7, 0.143, 1.330, -0.458, 0.05]),
            }
        )
            Assert.All(published.Zip(Law(name)), pair =>
                Assert.Equal(pair.First, pair.Second, 0.006 * Math.Max(1, pair.First))
            );
        Assert.All(fitted.GetProperty("fits").EnumerateArray(), fit =>
            Assert.Equal("law", fit.GetProperty("use").GetString())
        );
    }

    [Fact]
    public async Task Check_lists_the_errors_of_a_plant_and_of_its_jobs_together()
    {
        Shaft("powerKw", "power");
        using var run = await RunningService.RunAsync(
            "check",
            "--plant",
            scratch.Write(
                "plant.json",
                """
                { "machines": [
                  { "id": "lathe-1", "link": { "type": "mqtt", "username": "a", "password": "${CNCADVISOR_UNSET}" }, "operations": [{ "tool": "1", "job": "job.json" }] },
                  { "id": "lathe-2", "link": { "type": "mqtt" }, "overrides": { "feedPct": [150, 50] } }] }
                """
            )
        );

        Assert.Equal(2, run.ExitCode);
        Assert.All(
            [
                "${CNCADVISOR_UNSET}, which is not set",
                "job.json: machine.powerKw is missing",
                "plant.json: machines[1] (lathe-2): overrides.feedPct is [150, 50]; put the lower bound first.",
            ],
            words => Assert.Contains(words, run.Errors)
        );
    }

    [Theory]
    [InlineData("""{ "machines": [] }""", "http://0.0.0.0:1", "there are no users yet")]
    [InlineData(
        """{ "mqtt": { "listen": "0.0.0.0:1" }, "machines": [] }""",
        "http://127.0.0.1:0",
        "which other hosts can reach"
    )]
    public async Task Nothing_leaves_loopback_without_a_sign_in(string plant, string url, string words)
    {
        using var run = await RunningService.RunAsync(
            "run",
            "--plant",
            scratch.Write("plant.json", plant),
            "--urls",
            url,
            "--data",
            scratch.At("data")
        );

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(words, run.Errors);
    }

    [Fact]
    public async Task A_session_table_replays_as_json_lines()
    {
        using (var table = File.CreateText(scratch.At("session.csv")))
            Storage.Sessions.SessionTable.Write(Examples.Parts(3).OfType<Advising.Sample>(), table);
        scratch.Write("shaft.json", JsonSerializer.Serialize(Examples.Shaft, Machining.Input.Json.Compact));

        using var run = await RunningService.RunAsync(
            "replay",
            scratch.At("session.csv"),
            "--plant",
            scratch.Write("plant.json", RunningService.Plant(1, [RunningService.Machine("lathe-1")])),
            "--json"
        );

        Assert.Equal(
            [("advice", 3), ("cycle", 3), ("estimate", 3)],
            run.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .CountBy(line => JsonElement.Parse(line).GetProperty("type").GetString()!)
                .Select(kind => (kind.Key, kind.Value))
                .Order()
        );
    }

    [Fact]
    public void A_schema_knows_the_keys_of_its_file_and_no_others()
    {
        var job = JsonElement.Parse(Commands.Schemas.Of("job"));

        Assert.False(job.GetProperty("additionalProperties").GetBoolean());
        Assert.Superset(
            JsonElement
                .Parse(File.ReadAllText(Examples.PublishedShaftFile))
                .EnumerateObject()
                .Select(key => key.Name)
                .ToHashSet(),
            job.GetProperty("properties").EnumerateObject().Select(key => key.Name).ToHashSet()
        );
        Assert.All(Commands.Schemas.Kinds.Keys, kind =>
            Assert.True(JsonElement.Parse(Commands.Schemas.Of(kind)).TryGetProperty("properties", out _))
        );
    }
}
