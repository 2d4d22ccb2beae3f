using CncAdvisor.Advising.Guarding.Rules;
using CncAdvisor.Advising.Tools;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Machining.Solving;

namespace CncAdvisor.Advising.Guarding;

/// <summary>Chooses overrides among those that the control can take, so that every limit of the job holds on every cut.</summary>
public sealed class OverridePlanner(Operation operation, OverrideBand band, CutHabit? habit = null)
{
    private readonly Job job = operation.Job!;
    private readonly OverrideScale scale = new(operation, band, habit);

    public static Overrides NoCap { get; } = new(1000, 1000);

    private SpindleRange Spindle => scale.Spindle;

    /// <summary>The best overrides at a wear that do not exceed <paramref name="cap"/>; null if none keep the limits.</summary>
    public Overrides? Best(double wearMm, Overrides cap)
    {
        var spindles = Dial.OfSpindle(band)
            .Between(Spindle.LowestPct, Math.Min(Spindle.HighestPct, cap.SpindleOverridePct));
        var feeds = Dial.OfFeed(band).Between(band.FeedPct[0], Math.Min(band.FeedPct[1], cap.FeedOverridePct));
        var grid = new Grid(
            Array.ConvertAll(spindles, scale.RpmAt),
            Array.ConvertAll(feeds, scale.FeedAt),
            Array.ConvertAll(spindles, operation.FeedScale)
        );
        return GridSolver.Solve(job, wearMm, grid) is var (row, column, _)
            ? new Overrides(spindles[row], feeds[column])
            : null;
    }

    public Outcome At(Overrides overrides, double wearMm)
    {
        var (rpm, feed) = scale.At(overrides);
        return Outcome.Of(job, rpm, feed, wearMm);
    }

    internal bool Allows(Overrides overrides, double wearMm) => Limits.Broken(job, At(overrides, wearMm)) is [];

    /// <summary>The limits that leave no overrides: the job's own conflict, or else those that the band cannot reach.</summary>
    public string Obstacle(double wearMm)
    {
        if (Solver.Conflict(job, wearMm) is { Length: > 0 } conflict)
            return $"{string.Join(", ", conflict)} conflict";
        var limits = Limits.Of(job);
        double[] places = [0, 0.25, 0.5, 0.75, 1];
        var tried =
            from across in places
            from up in places
            select At(
                new(
                    double.Lerp(Spindle.LowestPct, Spindle.HighestPct, across),
                    double.Lerp(band.FeedPct[0], band.FeedPct[1], up)
                ),
                wearMm
            );
        var nearest = tried.MinBy(outcome => limits.Excess(job, outcome))!;
        var names = Limits.Broken(job, nearest) is { Length: > 0 } broken
            ? broken
            : Limits.Broken(job, At(Overrides.None, wearMm));
        return $"{string.Join(", ", names)} cannot be kept within the override band, its step and its limit on rises";
    }

    /// <summary>Says in a sentence each what keeps feed and speed from being a step higher.</summary>
    public (string[] Binding, string Reason) Explain(Overrides chosen, double wearMm, Overrides cap) =>
        Explain(chosen, wearMm, Verdict.Free.With(new Cap(cap, StepRule.Limited)));

    internal (string[] Binding, string Reason) Explain(Overrides chosen, double wearMm, Verdict verdict)
    {
        var caps = verdict.Caps;

        // Either override can make room for the other at equal life, so that is the cause only where nothing else is.
        var limits = Limits.Of(job);
        var equalLife = limits.FindAll(limit => limit.Name == EqualLifeRule.Name);
        limits = limits.FindAll(limit => limit.Name != EqualLifeRule.Name);
        var moreFeed = chosen with { FeedOverridePct = Dial.OfFeed(band).Above(chosen.FeedOverridePct) };
        var moreSpeed = chosen with { SpindleOverridePct = Dial.OfSpindle(band).Above(chosen.SpindleOverridePct) };
        var ofFeed = Why(
            moreFeed,
            moreFeed.FeedOverridePct > band.FeedPct[1] ? new("feedBand", "that is the top of its band") : null,
            moreFeed.FeedOverridePct > caps.Most.FeedOverridePct ? caps.Feed : null
        );
        var ofSpeed = Why(
            moreSpeed,
            moreSpeed.SpindleOverridePct > Spindle.HighestPct ? Spindle.Top : null,
            moreSpeed.SpindleOverridePct > caps.Most.SpindleOverridePct ? caps.Spindle : null
        );
        return (
            [.. new[] { ofFeed.Name, ofSpeed.Name }.OfType<string>().Distinct()],
            $"{Sentence("Feed", chosen.FeedOverridePct, ofFeed)} {Sentence("Speed", chosen.SpindleOverridePct, ofSpeed)}"
        );

        Hindrance Why(Overrides higher, Hindrance? rangeEnd, Cap? cap)
        {
            if (cap is { Name: UnseenRule.UnknownEdgeName })
                return new(cap.Name, cap.Reason);

            var outcome = At(higher, wearMm);
            var isHeldOtherwise = rangeEnd is not null || cap is not null;
            if (
                (limits.MostBroken(job, outcome) ?? (isHeldOtherwise ? null : equalLife.MostBroken(job, outcome))) is
                { } limit
            )
                return new(limit.Name, verdict.ReasonFor(limit) ?? LimitWords.WouldBreak(limit, wearMm));
            return rangeEnd ?? new(cap?.Name, cap?.Reason ?? "more would not pay");
        }
    }

    private static string Sentence(string subject, double pct, Hindrance why)
    {
        var moved = pct switch
        {
            < 100 => "lowered to",
            > 100 => "raised to",
            _ => "held at",
        };
        return FormattableString.Invariant($"{subject} {moved} {pct:0.#}%: {why.Words}.");
    }
}
