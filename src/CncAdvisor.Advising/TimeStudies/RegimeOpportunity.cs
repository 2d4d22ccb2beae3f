using CncAdvisor.Advising.Guarding;
using CncAdvisor.Machining.Input;
using static System.FormattableString;
using static CncAdvisor.Advising.TimeStudies.Durations;

namespace CncAdvisor.Advising.TimeStudies;

/// <summary>
/// A better speed and feed for one tool, as a range: from one edit of the program, up to overrides that follow a wear which
/// is known exactly. Advice has been measured to get about half of the latter, so the figure is that half, or the edit if it gives more.
/// </summary>
internal sealed class RegimeOpportunity(ProgramTally program, StudiedTool tool, RegimeWorth worth)
{
    /// <summary>A gain under this share of the cost of the program's running, or under a minute's, is not worth a change.</summary>
    private const double LeastShare = 0.002;

    /// <summary>Overrides that have won less than this share of the time in metal are not spoken of.</summary>
    private const double LeastWonShare = 0.01;

    private readonly FixedRegime? edit = worth.Fixed();

    /// <summary>As programmed, and without air, so that these are none of the hours that dials or air have lost.</summary>
    private double CuttingMinutes => InMetal(tool.Total.ProgrammedSeconds) / 60;

    /// <summary>What overrides above 100% have won already, whether advice or an operator set them.</summary>
    private double WonMinutes => InMetal(tool.Total.GainedSeconds) / 60;

    private bool IsTurnedUp => WonMinutes > LeastWonShare * CuttingMinutes;

    /// <summary>Where operators mostly turn a tool down, its cut has a trouble that more speed would worsen.</summary>
    public static bool MayApplyTo(StudiedTool tool) =>
        tool.Tally.Seconds.Count > 0 && tool.Total.TurnedDownSeconds < tool.Total.Seconds / 2;

    /// <param name="isMaterialKnown">The shop has named it.</param>
    public Opportunity? At(double ratePerMin, bool isMaterialKnown)
    {
        var low = StillToGain(edit?.Saving ?? default);
        var following = StillToGain(worth.Following());
        var high = following.Money > low.Money ? following : low;
        if (high.Money < ratePerMin * Math.Max(1, LeastShare * program.RunningSeconds / 60))
            return null;
        var likely = low.Money >= high.Money / 2 ? low : new(high.Minutes / 2, high.Money / 2);
        return new()
        {
            Kind = OpportunityKind.Regime,
            Program = program.Program,
            Tool = tool.Name,
            Hours = Hours(60 * likely.Minutes),
            LowHours = Hours(60 * Math.Min(low.Minutes, high.Minutes)),
            HighHours = Hours(60 * Math.Max(low.Minutes, high.Minutes)),
            Money = Math.Round(likely.Money, 2),
            LowMoney = Math.Round(low.Money, 2),
            HighMoney = Math.Round(high.Money, 2),
            Evidence = $"{Cutting()} {Ends(low)} {Basis(isMaterialKnown)}",
            Action = Action(isAnEditBest: likely == low),
        };
    }

    private double InMetal(double feedingSeconds) => feedingSeconds * tool.FeedingShare * (1 - (tool.Air?.All ?? 0));

    /// <summary>Over the span, less what is won already.</summary>
    private Saving StillToGain(Saving aMinute)
    {
        var minutes = aMinute.Minutes * CuttingMinutes;
        var left = minutes > 0 ? Math.Max(0, 1 - WonMinutes / minutes) : 1;
        return new(left * minutes, left * aMinute.Money * CuttingMinutes);
    }

    private string Cutting() =>
        $"Tool {tool.Name} cuts for {InWords(60 * CuttingMinutes)} in all"
        + (IsTurnedUp ? $" as programmed, and overrides have won {InWords(60 * WonMinutes)} of that already." : ".");

    private static string Ends(Saving low) =>
        low.Money > 0
            ? "The low end takes one edit of the program, and the high end overrides that follow each edge's wear."
            : "No fixed speed and feed does better within the limits, so the gain takes overrides that follow each edge's wear.";

    private string Basis(bool isMaterialKnown) =>
        worth switch
        {
            { Material: null } => "It rests on the tool's job file.",
            { IsCounted: true } =>
                $"It rests on your count and on catalogue laws for {worth.Material}, and is net of the edges used.",
            _ =>
                $"It assumes {(isMaterialKnown ? "" : $"the material {worth.Material}, ")}that this is a {worth.Duty!.Value.Key()} tool, and that its edges must last as long as today.",
        };

    private string Action(bool isAnEditBest)
    {
        if (!worth.IsCounted)
            return $"Give tool {tool.Name}'s parts per edge and the material in place of these assumptions, and watch its advice in the mode monitor.";
        if (edit is not null && isAnEditBest)
            return Invariant(
                $"Try tool {tool.Name} at {edit.Overrides.SpindleOverridePct:0}% speed and {edit.Overrides.FeedOverridePct:0}% feed, and expect {100 * edit.LifeShare:0}% of today's parts from an edge."
            );
        return IsTurnedUp
            ? $"Have tool {tool.Name} follow advice on every part, and measure some used edges, since advice goes further where the wear is better known."
            : $"Let tool {tool.Name} follow advice, which raises the feed while the edge is sharp.";
    }
}
