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
internal sealed class CauseFinder
{
    /// <summary>The other override may give way by up to so many steps, to make room.</summary>
    private const int MostStepsTraded = 8;

    private const double LeastSeconds = 0.05;

    private readonly OverridePlanner planner;
    private readonly Verdict verdict;
    private readonly Outcome outcome;
    private readonly Overrides chosen;
    private readonly Overrides standing;
    private readonly List<Limit> limits;
    private readonly Func<Outcome, double> score;

    private CauseFinder(OverridePlanner planner, Verdict verdict, double wearMm, Overrides chosen, Overrides standing)
    {
        this.planner = planner;
        this.verdict = verdict;
        this.chosen = chosen;
        this.standing = standing;
        outcome = planner.At(chosen, wearMm);
        limits = Limits.Of(planner.Job);
        score = Solver.Score(planner.Job, wearMm);
    }

    /// <param name="standing">The overrides of the advice before.</param>
    public static Explanation Explain(
        OverridePlanner planner,
        Verdict verdict,
        double wearMm,
        Overrides chosen,
        Overrides standing
    )
    {
        var finder = new CauseFinder(planner, verdict, wearMm, chosen, standing);
        var feed = Axis.OfFeed(planner.Band);
        var speed = Axis.OfSpeed(planner.Band, planner.Spindle);
        var ofFeed = finder.CausesOf(feed, other: speed);
        var ofSpeed = finder.CausesOf(speed, other: feed);

        // What allows no rise at all is the whole story, unless each override has a further cause of its own.
        var holdingBoth = Array.Find([ofFeed, ofSpeed], causes => causes.All(cause => cause.HoldsBoth));
        return chosen == Overrides.None && holdingBoth is not null
            ? new(chosen, holdingBoth, holdingBoth)
            : new(chosen, ofFeed, ofSpeed);
    }

    private Hindrance[] CausesOf(Axis axis, Axis other)
    {
        if (InTheWayOfARise(axis, other) is [_, ..] causes)
        {
            var (least, most) = (planner.Band.HysteresisPct, planner.Band.MaxRisePct);
            var isNoRiseEverMade = least > most && axis.In(chosen) >= 100;
            return isNoRiseEverMade
                ? [new(Name: null, Invariant($"the lathe is set to make no rise of under {least:0.#} points"))]
                : causes;
        }

        // More would not pay. Where the override is pinned, less might, so the cost is not the cause.
        if (axis.LowestPct == axis.HighestPct)
            return [axis.Top with { Remedy = null }];
        return [Floor(axis) ?? new(Name: null, CostWords(axis))];
    }

    /// <summary>Of the better setting that has least in its way; null if no rise is better.</summary>
    private Hindrance[]? InTheWayOfARise(Axis axis, Axis other)
    {
        var higher = axis.With(chosen, NextWorthAChange(axis));
        Hindrance[]? fewest = null;
        foreach (var pct in other.DownFrom(other.In(chosen)).Take(MostStepsTraded))
        {
            var setting = other.With(higher, pct);
            if (fewest?.Length <= 1 || BetterAt(setting) is not { } better)
                break;
            var found = InTheWayOf(setting, better, axis);
            fewest = fewest is null || (found.Length < fewest.Length && found is not []) ? found : fewest;
        }
        return fewest;
    }

    /// <summary>Null unless the setting is better than the chosen one.</summary>
    private Outcome? BetterAt(Overrides setting) =>
        planner.At(setting, outcome.WearMm) is var other && score(other) < score(outcome) ? other : null;

    private double NextWorthAChange(Axis axis)
    {
        var pct = axis.Dial.Above(axis.In(chosen));
        while (SmallRiseRule.IsSmall(axis.In(standing), pct, planner.Band))
            pct = axis.Dial.Above(pct);
        return pct;
    }

    /// <summary>The caps that have no name pass together, so only the lowest is given, and none beside a rule that holds as much.</summary>
    private Hindrance[] InTheWayOf(Overrides setting, Outcome there, Axis axis)
    {
        var caps = verdict.Caps.Where(cap => setting.Exceeds(cap.Most)).ToList();
        var holdsBoth = caps.Exists(cap => cap.Name is not null && cap.Most == Overrides.None);
        var passing = holdsBoth ? null : caps.Where(cap => cap.Name is null).MinBy(cap => axis.In(cap.Most));
        Hindrance?[] all =
        [
            .. caps.Where(cap => cap.Name is not null).Select(Hindrance.Of),
            axis.In(setting) > axis.HighestPct ? axis.Top : null,
            .. BrokenBy(there).Select(Of),
            passing is null ? null : Hindrance.Of(passing),
        ];
        return [.. all.OfType<Hindrance>().DistinctBy(cause => cause.Name).OrderByDescending(cause => cause.HoldsBoth)];
    }

    private IEnumerable<Limit> BrokenBy(Outcome there) =>
        from limit in limits
        let use = limit.Use(planner.Job, there)
        where use > 1 + Limit.Tolerance
        orderby use descending
        select limit;

    private Hindrance Of(Limit limit) =>
        verdict.RulingFor(limit) is { } ruling
            ? new(limit.Name, ruling.Reason, ruling.Remedy)
            : new(
                limit.Name,
                $"{Sentences.WithMore}the {LimitWords.WouldBreak(limit, outcome.WearMm)}",
                "have an engineer review that limit"
            );

    /// <summary>What keeps an override up at the program's or above, though a lower one would be better.</summary>
    private Hindrance? Floor(Axis axis)
    {
        var lowerPct = axis.Dial.Below(axis.In(chosen));
        if (axis.In(chosen) < 100 || BetterAt(axis.With(chosen, lowerPct)) is not { } better)
            return null;
        if (lowerPct < axis.LowestPct)
            return new(Name: null, Invariant($"less would leave its band, which starts at {axis.LowestPct:0.#}%"));

        return BrokenBy(better)
            .Select(Of)
            .Select(cause => new Hindrance(
                cause.Name,
                cause.Words.Replace(Sentences.WithMore, "with less, ", StringComparison.Ordinal)
            ))
            .FirstOrDefault();
    }

    private string CostWords(Axis axis)
    {
        var isLowered = axis.In(chosen) < 100;
        var fasterPct = isLowered ? 100 : NextWorthAChange(axis);
        var faster = axis.With(chosen, fasterPct);
        var seconds = 60 * (outcome.CutTimeMin - planner.At(faster, outcome.WearMm).CutTimeMin);
        var time = seconds < 3 ? Invariant($"{seconds:0.#} s") : Invariant($"{seconds:0} s");
        return planner.Job.Objective switch
        {
            Objective.Energy => "more would take more energy",
            Objective.Compromise => "that is the best compromise between cost, energy and output",
            _ when seconds < LeastSeconds || BetterAt(faster) is not null => "more would save next to nothing",
            _ when isLowered => $"the longer edge life is worth more than the {time} that it adds",
            _ => Invariant($"{fasterPct:0.#}% would save {time} a part, but cost more than that in edge life"),
        };
    }
}
