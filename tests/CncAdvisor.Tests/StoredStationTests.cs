using System.Text.Json.Nodes;
using CncAdvisor.Advising;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Shop.Replay;
using CncAdvisor.Simulator.Programs;
using CncAdvisor.Storage.Files;
using CncAdvisor.Storage.Sessions;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Tests;

/// <summary>Stations in the files of tests/fixtures: those of version 5, and those that older versions stored as tools.</summary>
public sealed class StoredStationTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_version_5_database_keeps_its_inferred_changes_and_the_insert_that_was_set_aside()
    {
        using var database = Copy("v6");
        var history = new History(database);

        var advisor = Resumed("v6", history);

        var passes = history.Latest<Pass>("lathe-1", "1", 100).ConvertAll(stored => stored.Event);
        Assert.Equal(passes[^1].WearMm, advisor.Outlook("O2", "1")!.Value.Wear.Value);
        Assert.Equal(
            passes.FindLast(pass => pass.Program == "O2001")!.WearMm!.Value,
            advisor.Outlook("O2001", "1")!.Value.Wear.Value,
            0.005
        );
        Assert.Equal(
            [true, true, false],
            history.Latest<EdgeEnded>("lathe-1", "1", 10).Select(edge => edge.Event.Inferred)
        );
        Assert.Equal(60, advisor.Apply(new EntryConfirmed("1", 1)).OfType<Revised>().Single().Passes.Count);
    }

    /// <summary>A key that no property matches is passed over in silence, so a renamed property would lose what was stored.</summary>
    [Fact]
    public void Every_value_of_a_version_5_state_is_read_and_stored_again()
    {
        using var old = Copy("v6");
        using var elsewhere = new Scratch();
        using var rewritten = new Database(elsewhere.Folder);

        var state = new History(old).LoadState("lathe-1")!;
        rewritten.InTransaction(() => new History(rewritten).SaveState("lathe-1", state));

        var stored = StateValues(old);
        Assert.NotEmpty(stored);
        Assert.Empty(stored.Except(StateValues(rewritten)));
    }

    [Fact]
    public void A_version_5_recording_opens_whole_and_infers_its_change_again()
    {
        using var session = new Session(Fixture("v6", "recording.jsonl.gz"));

        var events = new Replayer(session).Events().ToList();

        Assert.Equal((13, null), (events.OfType<Pass>().Count(), session.Warning));
        Assert.Equal(
            [(2, 25, true), (3, 6, false)],
            events.OfType<EdgeEnded>().Select(edge => (edge.Edge, edge.Passes, edge.Inferred))
        );
    }

    [Theory, InlineData("v1"), InlineData("v2"), InlineData("v3"), InlineData("v4")]
    public void An_older_state_is_stored_anew_and_read_back_with_every_edge_in_its_old_interval(string version)
    {
        using var database = Copy(version);
        var history = new History(database);
        var migrated = Resumed(version, history);

        database.InTransaction(() => history.SaveState("lathe-1", migrated.State));
        var resumed = Resumed(version, new(database));

        var last = history
            .Latest<Pass>("lathe-1", null, 1000)
            .Select(stored => stored.Event)
            .Reverse()
            .DistinctBy(pass => pass.Tool)
            .Where(pass => pass.WearMm is not null)
            .ToList();
        Assert.NotEmpty(last);
        Assert.All(last, pass =>
            Assert.Equal(migrated.Outlook(pass.Program, pass.Tool), resumed.Outlook(pass.Program, pass.Tool))
        );
        Assert.All(last.Where(pass => pass.Edge == resumed.State.Tools[pass.Tool].Edge), pass =>
            Assert.InRange(
                resumed.Outlook(pass.Program, pass.Tool)!.Value.Wear.Value,
                pass.WearLowMm!.Value,
                pass.WearHighMm!.Value
            )
        );
        Assert.Empty(resumed.Apply(new Silence()).OfType<Revised>());
        Assert.Empty(database.Query(row => 1, "SELECT 1 FROM state WHERE machine = 'lathe-1'"));
    }

    [Fact]
    public void An_older_ledger_gives_the_same_wear_when_it_is_run_again()
    {
        using var database = Copy("v4");
        var advisor = Resumed("v4", new(database));
        var program = advisor.State.Tools["1"].Programs.Keys.Single();
        var before = advisor.Outlook(program, "1")!.Value.Wear;

        advisor.Apply(new EdgeChanged("1"));
        advisor.Apply(new EntryUndone("1"));

        Assert.Equal(before.Value, advisor.Outlook(program, "1")!.Value.Wear.Value, 0.01);
    }

    /// <summary>Its entries name no program. The first to run after the upgrade is a new one.</summary>
    [Fact]
    public void The_job_that_an_older_release_was_advising_is_raised_at_once_and_a_new_one_is_not()
    {
        using var database = Copy("v3");
        var history = new History(database);
        var migrated = Resumed("v3", history).State;
        database.InTransaction(() => history.SaveState("lathe-1", migrated));
        var advisor = Resumed("v3", new(database));
        var old = advisor.State.Tools["1"].Programs.Keys.Single();
        advisor.Apply(new Suspension(null));
        double MostFeedPctIn(string program, int parts)
        {
            var start = advisor.State.Last!.Time.AddMinutes(5);
            var spec = Workshop.For(Part.Shaft, advisor.Settings.Learn, 1) with { Program = program, Start = start };
            var advice = Examples
                .Making(spec, parts)
                .Prepend(new EdgeChanged("1"))
                .SelectMany(advisor.Apply)
                .OfType<AdviceIssued>();
            return advice
                .Where(issued => issued.Advice.Program == program)
                .Max(issued => issued.Advice.FeedOverridePct);
        }

        Assert.Equal(100, MostFeedPctIn("O7777", parts: 5));
        Assert.Equal(110, MostFeedPctIn(old, parts: 1));
    }

    /// <summary>Each value of the stored state, behind its row and its path.</summary>
    private static List<string> StateValues(Database database)
    {
        var parts = database.Query(
            row => Values(row.GetString(0), Deflated.To<JsonNode>((byte[])row[1])),
            "SELECT kind || ' ' || tool || ' ' || name, deflated FROM (SELECT * FROM state_parts UNION ALL SELECT * FROM snapshots)"
        );
        var cuttings = database.Query(
            row => Values(row.GetString(0), JsonNode.Parse(row.GetString(1))),
            "SELECT 'cutting ' || tool || ' ' || position, json FROM cuttings"
        );
        return [.. parts.Concat(cuttings).SelectMany(values => values)];
    }

    private static IEnumerable<string> Values(string row, JsonNode? node) =>
        node switch
        {
            JsonObject keys => keys.SelectMany(key => Values(row, key.Value)),
            JsonArray items => items.SelectMany(item => Values(row, item)),
            null => [],
            _ => [$"{row}: {node.GetPath()} = {node}"],
        };

    private static string Fixture(string version, string name) =>
        Path.Combine(Needs.Root, "tests/fixtures", version, name);

    private static Advisor Resumed(string version, History history) =>
        new(JsonFile.Read<Plant>(Fixture(version, "plant.json")).Machines[0], history.LoadState("lathe-1"));

    private Database Copy(string version)
    {
        File.Copy(Fixture(version, Database.FileName), scratch.At(Database.FileName));
        return new(scratch.Folder);
    }
}
