using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Advising.TimeStudies;
using CncAdvisor.Machining;
using CncAdvisor.Simulator.Physics;
using CncAdvisor.Simulator.Programs;
using CncAdvisor.Storage.Sessions;

namespace CncAdvisor.Testing;

/// <summary>
/// A simulated shop that works one shift with a meal break, stops a minute for each edge, and takes up to 15 s more to load
/// some parts. It may have one loss planted in it. The truth of that is how much longer the same parts take than without it.
/// </summary>
public sealed class PlantedShop(Part part, OpportunityKind? planted, ulong seed, int parts = 300)
{
    private const double SlowSpeedShare = 0.85;
    private const double LongApproachMm = 45;
    private const int Count = 40;

    public string Program => Parts.ProgramOf(part);

    /// <summary>What the shop would tell: its roughing tool's count, which is higher where that runs slowly.</summary>
    public AdvisorSettings Told => Examples.Roughing(Examples.Rougher with { PartsPerEdge = TrueCount });

    private LatheSpec Usual { get; } =
        Workshop.For(part, Examples.Roughing().Learn, seed) with
        {
            People = new() { StopSeconds = (45, 75) },
        };

    private ToolCall[] Calls => Array.ConvertAll(Usual.Calls!, call => call.Tool == "1" ? Planted(call) : call);

    private int TrueCount => (int)Math.Round(Count * LivesOf(Usual.Calls!) / LivesOf(Calls));

    /// <summary>An edge that is saved saves the time of its change, at the shop's own figure.</summary>
    public double LostHours()
    {
        var fewerEdges = (double)parts / Count - (double)parts / TrueCount;
        var longer = planted is OpportunityKind.Stops or OpportunityKind.Waiting
            ? Delays().Take(parts).Sum()
            : RunningSeconds() - new PlantedShop(part, planted: null, seed, parts).RunningSeconds();
        return (longer - 60 * fewerEdges * Told.Learn!.Costs.ToolChangeMin) / 3600;
    }

    public string WriteTable(string path)
    {
        using var table = File.CreateText(path);
        SessionTable.Write(Samples(), table);
        return path;
    }

    /// <summary>The lathe is left on through the meal, and is switched off at night.</summary>
    public IEnumerable<Sample> Samples()
    {
        var chance = new Chance(seed ^ 0x10AD);
        using var delays = Delays().GetEnumerator();
        var (ahead, shiftStart, hasEaten) = (TimeSpan.Zero, Usual.Start, false);
        var stands = part == Part.Pin ? RunState.Paused : RunState.Ready;
        foreach (var (sample, endsAPart, endsTheRoughing) in Cutting())
        {
            yield return sample with
            {
                Time = sample.Time + ahead,
            };
            var (state, seconds) = (stands, 0.0);
            if (endsAPart && part != Part.Pin)
                seconds = chance.Between(0, 15);
            if (planted == OpportunityKind.Waiting ? endsAPart : planted == OpportunityKind.Stops && endsTheRoughing)
            {
                delays.MoveNext();
                (state, seconds) = (endsAPart ? stands : RunState.Paused, seconds + delays.Current);
            }
            var worked = sample.Time + ahead - shiftStart;
            if (endsAPart && !hasEaten && worked.TotalHours > 4)
                (seconds, hasEaten) = (seconds + 1800, true);
            for (var second = 0; second < (int)seconds; second++)
            {
                ahead += TimeSpan.FromSeconds(1);
                yield return sample with
                {
                    Time = sample.Time + ahead,
                    State = state,
                    FeedMmRev = 0,
                };
            }
            if (!endsAPart || worked.TotalHours < 8)
                continue;
            shiftStart = shiftStart.AddDays(shiftStart.DayOfWeek == DayOfWeek.Friday ? 3 : 1);
            (ahead, hasEaten) = (shiftStart - sample.Time, false);
        }
    }

    /// <summary>One for each part: three in ten are delayed, by one to six minutes.</summary>
    private IEnumerable<double> Delays()
    {
        for (var chance = new Chance(seed ^ 0xDE1A); ; )
            yield return chance.Uniform() < 0.3 ? Math.Round(chance.Between(60, 360)) : 0;
    }

    private IEnumerable<(Sample Sample, bool EndsAPart, bool EndsTheRoughing)> Cutting()
    {
        var lathe = new Lathe((Usual with { Calls = Calls }).OnACount(new() { ["1"] = TrueCount, ["2"] = 90 }));
        var (made, hasRoughed) = (0, false);
        foreach (var sample in lathe.Run().OfType<Sample>())
        {
            var endsAPart = lathe.PartsMade > made;
            var endsTheRoughing = !hasRoughed && sample.Tool == "2";
            (made, hasRoughed) = (lathe.PartsMade, !endsAPart && (hasRoughed || endsTheRoughing));
            if (planted == OpportunityKind.Dials)
                lathe.Control.Dials = made / 25 % 2 == 1 ? new(90, 70) : Overrides.None;
            yield return (sample, endsAPart, endsTheRoughing);
            if (made == parts)
                yield break;
        }
    }

    private double RunningSeconds() => Cutting().Count(each => each.Sample.State == RunState.Running);

    private ToolCall Planted(ToolCall call) =>
        planted switch
        {
            OpportunityKind.Air => call with
            {
                Moves = [.. call.Moves.Zip(call.Moves.Skip(1).Append(call.Moves[^1]), FromFurther)],
            },
            OpportunityKind.Regime => call with { Moves = Array.ConvertAll(call.Moves, Slower) },
            _ => call,
        };

    /// <summary>Each cut along Z starts to feed far in front of the part.</summary>
    private static Move FromFurther(Move move, Move next) =>
        move.Kind == MoveKind.Rapid && next.Kind == MoveKind.Feed && next.To.X == move.To.X
            ? move with
            {
                To = move.To with { Z = LongApproachMm },
            }
            : move;

    private static Move Slower(Move move) =>
        move with
        {
            Spindle = move.Spindle with
            {
                Rpm = SlowSpeedShare * move.Spindle.Rpm,
                SpeedMMin = SlowSpeedShare * move.Spindle.SpeedMMin,
            },
        };

    private double LivesOf(ToolCall[] calls) =>
        calls
            .Where(call => call.Tool == "1")
            .SelectMany(call => call.InMetal())
            .Sum(step => step.Minutes / TrueLife.TangentMinutes(Usual.Tools[0].Job, step.Regime));
}
