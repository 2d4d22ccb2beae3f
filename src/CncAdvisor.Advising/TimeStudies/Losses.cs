using CncAdvisor.Machining.Jobs;
using static System.FormattableString;
using static CncAdvisor.Advising.TimeStudies.Durations;

namespace CncAdvisor.Advising.TimeStudies;

/// <summary>Finds the hours that one program has lost against its own good cycles, and against dials at 100%.</summary>
internal sealed class Losses(ProgramTally program, IReadOnlyList<StudiedTool> tools, double ratePerMin)
{
    /// <summary>Fewer cycles do not show what a good one is.</summary>
    private const int FewestCycles = 3;

    /// <summary>A loss under this share of the program's time, or under so many seconds, is ordinary scatter.</summary>
    private const double LeastShare = 0.02;
    private const double LeastSeconds = 60;

    /// <summary>Changing edges, gauging and clearing chips take up to this share in any shop.</summary>
    private const double LeastShareStanding = 0.05;

    /// <summary>A tool is named if it has this share of a loss.</summary>
    private const double MainShare = 0.8;

    /// <summary>The lathe was sent advice, so not every override is the operator's.</summary>
    public bool WasAdvised { get; init; }

    public IEnumerable<Opportunity> All() =>
        tools.Select(Air).Concat([Stops(), Waiting(), Dials()]).OfType<Opportunity>();

    private Opportunity? Stops()
    {
        if (program.StopsOfCycles.Count < FewestCycles)
            return null;
        var excess = program.StopsOfRuns.Beyond(program.StopsOfCycles);
        var good = excess.GoodSeconds < 1 ? "does not stop" : $"stops for {InWords(excess.GoodSeconds)}";
        var place = MainTool(tool => tool.Total.StoppedSeconds, share: 0.5) is { } main
            ? $" Most of the stopped time comes with tool {main} in place."
            : "";
        return Loss(
            OpportunityKind.Stops,
            excess.Seconds,
            $"A good cycle {good}. In {excess.Count} of {program.StopsOfRuns.Count} runs, holds and program stops took {Longer(excess)}.{place}",
            "Call the operator to this program's stops with a lamp or a horn, or take out a stop that is no longer needed."
        );
    }

    private Opportunity? Waiting()
    {
        var waits = program.AttendedWaits;
        if (waits.Count < FewestCycles)
            return null;
        var excess = waits.Beyond(waits);
        var cycle = InWords(program.Running.Quantile(0.5)!.Value);
        return Loss(
            OpportunityKind.Waiting,
            excess.Seconds,
            $"A cycle runs for {cycle}, and a good wait for the next takes {InWords(excess.GoodSeconds)}. Of {waits.Count} waits, {excess.Count} took {Longer(excess)}.",
            "Have the next blank ready, and someone at the lathe when the cycle ends."
        );
    }

    private Opportunity? Dials()
    {
        var lost = tools.Sum(tool => tool.LostToDialsSeconds);
        var main = MainTool(tool => tool.LostToDialsSeconds, MainShare);
        var turnedDown = tools.Sum(tool => tool.Total.TurnedDownSeconds);
        var caveat = WasAdvised ? " Some of that may be advice, which slows a tool to spare its edge." : "";
        return Loss(
            OpportunityKind.Dials,
            lost,
            $"The dials were turned down for {InWords(turnedDown)} of {InWords(program.RunningSeconds)} of running.{caveat}",
            $"Ask the operators why they turn {(main is null ? "this program" : $"tool {main}")} down, and mend that cause.",
            main
        );
    }

    /// <summary>A thread needs its run-up.</summary>
    private Opportunity? Air(StudiedTool tool)
    {
        if (tool is not { Air: { } air, FeedingSecondsACycle: { } feeding, Kind: not OperationKind.Threading })
            return null;
        var source = air.IsByTheFile ? "The program's file" : "The spindle load";
        return Loss(
            OpportunityKind.Air,
            air.Needless * tool.UndelayedSeconds,
            Invariant(
                $"{source} shows that tool {tool.Name} feeds through air for {InWords(air.All * feeding)} of its {InWords(feeding)} in a cycle. About {InWords(air.Needless * feeding)} of that is more than a clearance needs."
            ),
            $"Bring tool {tool.Name} closer to the metal in rapid, and end its feed where the metal ends.",
            tool.Name
        );
    }

    private static string Longer(Excess excess) =>
        $"{InWords(excess.Seconds / Math.Max(excess.Count, 1))} longer on average";

    private string? MainTool(Func<StudiedTool, double> seconds, double share) =>
        tools.MaxBy(seconds) is { } most && seconds(most) > share * tools.Sum(seconds) ? most.Name : null;

    private Opportunity? Loss(OpportunityKind kind, double seconds, string evidence, string action, string? tool = null)
    {
        var whole = program.RunningSeconds + program.StoppedSeconds + program.WaitingSeconds;
        var share = kind is OpportunityKind.Stops or OpportunityKind.Waiting ? LeastShareStanding : LeastShare;
        if (seconds < Math.Max(LeastSeconds, share * whole))
            return null;
        var (hours, money) = (Hours(seconds), Math.Round(seconds / 60 * ratePerMin, 2));
        return new()
        {
            Kind = kind,
            Program = program.Program,
            Tool = tool,
            Hours = hours,
            LowHours = hours,
            HighHours = hours,
            Money = money,
            LowMoney = money,
            HighMoney = money,
            Evidence = evidence,
            Action = action,
        };
    }
}
