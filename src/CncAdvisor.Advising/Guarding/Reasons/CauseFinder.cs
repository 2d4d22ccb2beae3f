using CncAdvisor.Advising.Guarding.Rules;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Machining.Solving;
using static System.FormattableString;

namespace CncAdvisor.Advising.Guarding.Reasons;

/// <summary>
/// Finds the true cause of each override. It looks for a better setting nearby, and names what stands in the way of that. So
/// a limit is only named if lifting it would change the advice. Where no setting is better, the cause is the cost.
/// </summary>
/// <param name="best">The solver's answer.</param>
/// <param name="standing">The overrides of the advice before.</param>
internal sealed class CauseFinder(
    OverridePlanner planner,
    Verdict verdict,
    double wearMm,
    Overrides best,
    Overrides standing
)
{
    /// <summary>The other override may give way by up to so many steps, to make room.</summary>
    private const int MostStepsTraded = 8;

    private const double LeastSeconds = 0.05;

    private readonly OverrideBand band = planner.Band;
    private readonly List<Limit> limits = Limits.Of(planner.Job);
    private readonly Func<Outcome, double> score = Solver.Score(planner.Job, wearMm);
    private readonly Axis feed = Axis.OfFeed(planner.Band);
    private readonly Axis speed = Axis.OfSpeed(planner.Band, planner.Spindle);

    /// <param name="chosen">The solver's answer, without any rise that is too small to be made.</param>
    public Explanation Explain(Overrides chosen)
    {
        var scoreToBeat = score(planner.At(best, wearMm));
        var ofFeed = CausesOf(feed, speed, chosen, scoreToBeat);
        var ofSpeed = CausesOf(speed, feed, chosen, scoreToBeat);

        // What allows no rise at all is the whole story, unless each override has a further cause of its own.
        var holdingBoth = Array.Find([ofFeed, ofSpeed], causes => causes.All(cause => cause.HoldsBoth));
        return chosen == Overrides.None && holdingBoth is not null
            ? new(chosen, holdingBoth, holdingBoth)
            : new(chosen, ofFeed, ofSpeed);
    }

    private Hindrance[] CausesOf(Axis axis, Axis other, Overrides chosen, double scoreToBeat)
    {
        if (band.HysteresisPct > band.MaxRisePct && axis.In(chosen) < axis.In(best))
            return
            [
                new(
                    Name: null,
                    Invariant($"the lathe is set to make no rise of under {band.HysteresisPct:0.#} points")
                ),
            ];

        var higher = axis.With(best, NextWorthAChange(axis, chosen));
        Hindrance[]? fewest = null;
        foreach (var pct in other.DownFrom(other.In(best)).Take(MostStepsTraded))
        {
            var setting = other.With(higher, pct);
            var outcome = planner.At(setting, wearMm);
            if (fewest is [_] || score(outcome) >= scoreToBeat)
                break;
            if (InTheWayOf(setting, outcome, axis) is [_, ..] found && !(found.Length >= fewest?.Length))
                fewest = found;
        }
        if (fewest is not null)
            return fewest;

        // More would not pay. Where the override is pinned, less might, so the cost is not the cause.
        if (axis.LowestPct == axis.HighestPct)
            return [axis.Top with { Remedy = null }];
        return [Floor(axis, chosen, scoreToBeat) ?? new(Name: null, CostWords(axis, chosen))];
    }

    private double NextWorthAChange(Axis axis, Overrides chosen)
    {
        var pct = axis.Dial.Above(axis.In(chosen));
        while (SmallRiseRule.IsSmall(axis.In(standing), pct, band))
            pct = axis.Dial.Above(pct);
        return pct;
    }

    /// <summary>The caps that have no name pass together, so only the lowest is given, and none beside a rule that holds as much.</summary>
    private Hindrance[] InTheWayOf(Overrides setting, Outcome outcome, Axis axis)
    {
        var caps = verdict.Caps.Where(cap => setting.Exceeds(cap.Most)).ToList();
        var holdsBoth = caps.Exists(cap => cap.Name is not null && cap.Most == Overrides.None);
        var passing = holdsBoth ? null : caps.Where(cap => cap.Name is null).MinBy(cap => axis.In(cap.Most));
        Hindrance?[] all =
        [
            .. caps.Where(cap => cap.Name is not null).Select(Hindrance.Of),
            axis.In(setting) > axis.HighestPct ? axis.Top : null,
            .. BrokenBy(outcome).Select(Of),
            passing is null ? null : Hindrance.Of(passing),
        ];
        return [.. all.OfType<Hindrance>().DistinctBy(cause => cause.Name).OrderByDescending(cause => cause.HoldsBoth)];
    }

    private IEnumerable<Limit> BrokenBy(Outcome outcome) =>
        from limit in limits
        let use = limit.Use(planner.Job, outcome)
        where use > 1 + Limit.Tolerance
        orderby use descending
        select limit;

    private Hindrance Of(Limit limit) =>
        verdict.RulingFor(limit) is { } ruling
            ? new(limit.Name, ruling.Reason, ruling.Remedy)
            : new(
                limit.Name,
                $"with more, the {LimitWords.WouldBreak(limit, wearMm)}",
                "have an engineer review that limit"
            );

    /// <summary>What keeps an override up at the program's or above, though a lower one would be better.</summary>
    private Hindrance? Floor(Axis axis, Overrides chosen, double scoreToBeat)
    {
        var pct = axis.In(chosen);
        var lower = axis.With(best, axis.Dial.Below(pct));
        var outcome = planner.At(lower, wearMm);
        if (pct < 100 || score(outcome) >= scoreToBeat)
            return null;
        if (axis.In(lower) < axis.LowestPct)
            return new(Name: null, Invariant($"less would leave its band, which starts at {axis.LowestPct:0.#}%"));

        return BrokenBy(outcome).Select(limit => new Hindrance(limit.Name, WithLess(limit))).FirstOrDefault();
    }

    private string WithLess(Limit limit) =>
        verdict.RulingFor(limit) switch
        {
            null => $"with less, the {LimitWords.WouldBreak(limit, wearMm)}",
            { } ruling when limit.IsMinimum => ruling.Reason,
            _ when limit.Quantity == Quantity.Roughness => "less might roughen the finish",
            _ => $"less would break the limit on {LimitWords.Plain(limit.Name)}",
        };

    private string CostWords(Axis axis, Overrides chosen)
    {
        var pct = axis.In(chosen);
        var otherPct = pct < 100 ? 100 : NextWorthAChange(axis, chosen);
        var faster = planner.At(axis.With(chosen, otherPct), wearMm);
        var seconds = 60 * (planner.At(chosen, wearMm).CutTimeMin - faster.CutTimeMin);
        var time = seconds < 3 ? Invariant($"{seconds:0.#} s") : Invariant($"{seconds:0} s");
        return planner.Job.Objective switch
        {
            Objective.Energy => "more would take more energy",
            Objective.Compromise => "that is the best compromise between cost, energy and output",
            _ when seconds < LeastSeconds => "more would save no time to speak of",
            _ when pct < 100 => $"the longer edge life is worth more than the {time} that it adds",
            _ => Invariant($"{otherPct:0.#}% would save {time} a part, but cost more than that in edge life"),
        };
    }
}
