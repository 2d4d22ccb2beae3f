using CncAdvisor.Advising.Passes;
using CncAdvisor.Advising.Tooling;
using CncAdvisor.Advising.Tools;

namespace CncAdvisor.Advising.TimeStudies;

/// <summary>Shares of a tool's feeding: all that is in air, and the part of that which the program could do without.</summary>
internal sealed record AirShares(double All, double Needless, bool IsByTheFile);

/// <summary>What a close look at some of an operation's passes has shown.</summary>
internal sealed class ToolLook
{
    /// <summary>A stretch that draws more above idle may be a light cut.</summary>
    private const double MostLoadInAir = 2.5;

    // An approach or a run-out is long if it passes both of these. It then needs only the clearance.
    private const double LongSeconds = 3.5;
    private const double LongMm = 5;
    private const double ClearanceMm = 2;

    private double withRapids;
    private double feeding;

    // The feeding of the passes whose load told air, and their air.
    private double telling;
    private double air;
    private double needless;

    public required CutHabit Habit { get; set; }
    public required LoadMeter Meter { get; init; }

    /// <summary>Of what passes for feeding sample by sample, the share that is no slow rapid.</summary>
    public double FeedingShare => withRapids > 0 ? feeding / withRapids : 1;

    /// <summary>Null where the load does not show air. A meter with a deadband reads a light cut as it reads air.</summary>
    public AirShares? Air =>
        telling > feeding / 4 && !Meter.IsDeadbanded()
            ? new(air / feeding, needless / feeding, IsByTheFile: false)
            : null;

    /// <param name="weight">The passes that it stands for.</param>
    public void Add(SeenPass pass, double weight)
    {
        var analysis = pass.Analysis;
        Habit = pass.Operation;
        if (analysis.Open.LostData)
            return;
        var fed = weight * analysis.Strokes.Sum(stroke => stroke.Seconds);
        withRapids += weight * analysis.Open.Moments.Sum(moment => moment.Feed > 0 ? moment.Seconds : 0);
        feeding += fed;
        if (!analysis.TellsAir)
            return;

        telling += fed;
        foreach (
            var (moments, _) in analysis
                .Strokes.SelectMany(analysis.AirIn)
                .Where(stretch => stretch.NetLoad <= MostLoadInAir)
        )
        {
            var seconds = moments.Sum(moment => moment.Seconds);
            var mm = moments.Sum(moment => moment.Travel);
            air += weight * seconds;
            needless += seconds > LongSeconds && mm > LongMm ? weight * seconds * (1 - ClearanceMm / mm) : 0;
        }
    }
}
