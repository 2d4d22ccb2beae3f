using CncAdvisor.Advising.Operations;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Advising.TimeStudies;

/// <summary>One tool in a program: its time, with what a close look and the program's file add to that.</summary>
/// <param name="Look">Null if it was not seen to cut.</param>
internal sealed record StudiedTool(ToolTally Tally, ToolLook? Look, OperationKind Kind, AirShares? Air)
{
    /// <summary>A file gives no single approaches, so this share of the feeding is allowed for them all.</summary>
    private const double UsualAirShare = 0.15;

    public ToolUse Total => Tally.Total;

    public string Name => Total.Tool;

    public double FeedingShare => Look?.FeedingShare ?? 1;

    /// <summary>A control cuts a thread at its lead, wherever the dials stand.</summary>
    public double LostToDialsSeconds =>
        Kind == OperationKind.Threading ? 0 : FeedingShare * Total.LostSeconds + Total.HeldSeconds;

    /// <summary>All its feeding, less what turned-down dials have added, so that no hour is counted for two causes.</summary>
    public double UndelayedSeconds => FeedingShare * (Total.FeedingSeconds - Total.LostSeconds);

    /// <summary>In a usual cycle; null if it has run in none.</summary>
    public double? FeedingSecondsACycle => FeedingShare * Tally.FeedingSeconds.Quantile(0.5);

    public static StudiedTool Of(ToolTally tally, ToolLook? look, AdvisorSettings settings)
    {
        if (look?.Habit.Learned is not { } learned)
            return new(tally, look, OperationKind.Unknown, Air: null);
        var file = FileCheck.For(settings, tally.Total.Program, tally.Total.Tool, learned);
        var written = file?.AirShare is { } share
            ? new AirShares(share, Math.Max(0, share - UsualAirShare), IsByTheFile: true)
            : null;
        return new(tally, look, file?.Kind() ?? learned.Kind, look.Air ?? written);
    }
}
