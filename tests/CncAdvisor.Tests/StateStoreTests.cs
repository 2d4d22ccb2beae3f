using System.Text.Json;
using CncAdvisor.Advising;
using CncAdvisor.Machining.Input;
using CncAdvisor.Simulator.Physics;
using CncAdvisor.Simulator.Programs;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Tests;

/// <summary>A lathe's state in the database, stored after each input that has events, as the service stores it.</summary>
public sealed class StateStoreTests : IDisposable
{
    private const string Machine = "lathe-1";

    private readonly Scratch scratch = new();
    private readonly Database database;
    private readonly History history;
    private readonly Shop.Running.Journal journal;

    public StateStoreTests()
    {
        database = new(scratch.Folder);
        database.Run("PRAGMA synchronous = OFF");
        history = new(database);
        journal = new(Machine, history, TimeProvider.System, _ => { });
    }

    private static LatheSpec Silent =>
        Workshop
            .For(Part.Shaft, Examples.Learning.Learn, 1)
            .OnACount(
                new()
                {
                    ["1"] = 40,
                    ["2"] = 90,
                    ["3"] = 100,
                    ["4"] = 60,
                }
            ) with
        {
            People = new()
            {
                ReportedShare = 0.3,
                StopSeconds = (50, 90),
                OtherStopsAPart = 0.05,
            },
            HasLifeCounter = false,
        };

    public void Dispose()
    {
        database.Dispose();
        scratch.Dispose();
    }

    [Fact]
    public void After_a_crash_at_any_time_the_state_is_the_one_that_was_lost()
    {
        var advisor = new Advisor(Examples.Learning);

        foreach (var lot in Examples.Making(Silent, 640).Chunk(9001))
        {
            Give(advisor, [.. lot, new Hold(false)]);
            Assert.Equal(TextOf(advisor), TextOf(Stored()));
        }

        Assert.Contains(history.Latest<EdgeEnded>(Machine, "1", 20), edge => edge.Event.Inferred);
        Assert.Equal(advisor.State.Tools.Values.Sum(tool => tool.Station.Ledger.Cuttings.Count), Count("cuttings"));
        Assert.Contains(advisor.State.Tools.Values, tool => tool.Station.Ledger.First > 0);
    }

    [Fact]
    public void An_inferred_change_gives_the_stored_passes_since_then_to_the_new_edge()
    {
        Give(new Advisor(Examples.Learning), Examples.Making(Silent with { MetersShowCuts = false }, 230));

        var passes = history.Latest<Pass>(Machine, "1", 1000).CountBy(pass => pass.Event.Edge).ToDictionary();
        var edges = history.Latest<EdgeEnded>(Machine, "1", 20).ConvertAll(edge => edge.Event);
        Assert.Contains(edges, edge => edge.Inferred);
        Assert.All(edges, edge => Assert.Equal(edge.Passes, passes[edge.Edge]));
    }

    [Fact]
    public void What_a_failed_commit_would_have_stored_is_stored_by_the_next()
    {
        var advisor = new Advisor(Examples.Learning);
        var inputs = Examples.Making(Silent, 9).Chunk(300).ToList();
        Give(advisor, inputs[0]);

        database.Run("CREATE TRIGGER full BEFORE INSERT ON advice BEGIN SELECT RAISE(FAIL, 'the disk is full'); END");
        Give(advisor, inputs[1]);
        Assert.NotNull(journal.Fault);
        database.Run("DROP TRIGGER full");
        Give(advisor, [.. inputs[2], new Hold(false)]);

        Assert.Equal(TextOf(advisor), TextOf(Stored()));
    }

    [Theory, InlineData(1), InlineData(40)]
    public void A_part_of_five_tools_adds_little_to_the_log_however_many_programs_are_known(int programs)
    {
        const int PartsBefore = 120;
        const int Parts = 100;
        var advisor = new Advisor(Examples.Learning);
        var inputs = Examples
            .Making(Silent, PartsBefore + Parts)
            .OfType<Sample>()
            .Select(sample => sample with { Program = $"O{(int)sample.PartCount! / 3 % programs}" })
            .ToLookup(sample => sample.PartCount >= PartsBefore);
        Give(advisor, inputs[false]);
        database.Run("PRAGMA wal_checkpoint(TRUNCATE); PRAGMA wal_autocheckpoint = 0");

        Give(advisor, inputs[true]);

        Assert.Equal(programs, advisor.State.Tools["1"].Programs.Count);
        Assert.InRange(new FileInfo(scratch.At($"{Database.FileName}-wal")).Length / Parts, 10_000, 260_000);
    }

    private static string TextOf(Advisor advisor) => JsonSerializer.Serialize(advisor.State, Json.Compact);

    private Advisor Stored() => new(Examples.Learning, new History(database).LoadState(Machine));

    private long Count(string table) => database.Query(row => row.GetInt64(0), $"SELECT count(*) FROM {table}")[0];

    private void Give(Advisor advisor, IEnumerable<AdvisorInput> inputs)
    {
        foreach (var input in inputs)
        {
            var events = advisor.Apply(input);
            if (events is not [] || input is not Sample || journal.WantsCheckpoint(advisor.State))
                journal.Store(advisor.State, events, action: null);
        }
    }
}
