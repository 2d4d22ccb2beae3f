using CncAdvisor.Advising.Tools;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Machining.Solving;

namespace CncAdvisor.Advising.Guarding;

/// <summary>Chooses overrides among those that the control can take, so that every limit of the job holds.</summary>
public sealed class OverridePlanner
{
    private readonly Operation operation;
    private readonly OverrideBand band;
    private readonly double lowestSpindle,
        highestSpindle,
        baseRpm;

    /// <summary>Why the spindle's range is narrower than its band, if it is.</summary>
    private readonly (string Name, string Words)? spindleBound;

    public OverridePlanner(Operation operation, OverrideBand band, CutHabit? habit = null)
    {
        (this.operation, this.band, habit) = (operation, band, habit ?? new CutHabit());
        (lowestSpindle, highestSpindle, baseRpm) = (
            band.SpindlePct[0],
            band.SpindlePct[1],
            operation.Job!.Cut.ProgrammedRpm!.Value
        );
        var topRpm = Math.Max(habit.TopRpm, baseRpm);
        // Controls differ on whether the override acts before or after the clamp; at 100% they agree.
        if (habit.AtClamp || baseRpm > operation.ClampRpm)
        {
            (lowestSpindle, highestSpindle, spindleBound) = (100, 100, ("clamp", "the spindle runs at its rpm clamp"));
            baseRpm = Math.Min(baseRpm, operation.ClampRpm ?? (habit.Rpm > 0 ? habit.Rpm : baseRpm));
        }
        else if (habit.MayFeedPerMinute && operation.FeedMode != FeedMode.PerMinute)
        {
            (lowestSpindle, highestSpindle, spindleBound) = (
                100,
                100,
                ("feedMode", "the program may feed per minute, which the operation does not declare")
            );
        }
        else if (
            (
                habit.TouchesClamp
                    ? 100
                    : Math.Max(
                        100,
                        100 * Math.Min(operation.ClampRpm ?? double.MaxValue, operation.Job.Machine.MaxRpm) / topRpm
                    )
            )
                is var most
            && most < highestSpindle
        )
        {
            (highestSpindle, spindleBound) = (
                most,
                habit.TouchesClamp || operation.ClampRpm is not null
                    ? ("clamp", "more would pass the rpm clamp")
                    : ("maxRpm", "more would pass the top rpm")
            );
        }
    }

    public static Overrides NoCap { get; } = new(1000, 1000);

    /// <summary>The best overrides at a wear that do not exceed <paramref name="cap"/>; null if none keep the limits.</summary>
    public Overrides? Best(double wearMm, Overrides cap)
    {
        var spindles = Steps(lowestSpindle, Math.Min(highestSpindle, cap.SpindleOverridePct));
        var feeds = Steps(band.FeedPct[0], Math.Min(band.FeedPct[1], cap.FeedOverridePct));
        var grid = new Grid(
            Array.ConvertAll(spindles, pct => baseRpm * pct / 100),
            Array.ConvertAll(feeds, pct => operation.Job!.Cut.ProgrammedFeedMmRev!.Value * pct / 100),
            Array.ConvertAll(spindles, FeedScale)
        );
        return GridSolver.Solve(operation.Job!, wearMm, grid) is var (row, column, _)
            ? new Overrides(spindles[row], feeds[column])
            : null;
    }

    public Outcome At(Overrides overrides, double wearMm) =>
        Outcome.Of(
            operation.Job!,
            baseRpm * overrides.SpindleOverridePct / 100,
            operation.Job!.Cut.ProgrammedFeedMmRev!.Value
                * overrides.FeedOverridePct
                / 100
                * FeedScale(overrides.SpindleOverridePct),
            wearMm
        );

    /// <summary>The limits that leave no overrides: the job's own conflict, or else those that the band cannot reach.</summary>
    public string Obstacle(double wearMm)
    {
        if (Solver.Conflict(operation.Job!, wearMm) is { Length: > 0 } conflict)
            return $"{string.Join(", ", conflict)} conflict";
        var (limits, corners) = (Limits.Of(operation.Job!), new[] { 0, 0.25, 0.5, 0.75, 1 });
        var nearest = corners
            .SelectMany(a =>
                corners.Select(b =>
                    At(
                        new(
                            double.Lerp(lowestSpindle, highestSpindle, a),
                            double.Lerp(band.FeedPct[0], band.FeedPct[1], b)
                        ),
                        wearMm
                    )
                )
            )
            .MinBy(outcome => limits.Excess(operation.Job!, outcome))!;
        var names = Limits.Broken(operation.Job!, nearest) is { Length: > 0 } broken
            ? broken
            : Limits.Broken(operation.Job!, At(Overrides.None, wearMm));
        return $"{string.Join(", ", names)} cannot be kept within the override band, its step and its limit on rises";
    }

    /// <summary>Says in a sentence each what keeps feed and speed from being a step higher.</summary>
    public (string[] Binding, string Reason) Explain(Overrides chosen, double wearMm, Overrides cap)
    {
        var (spindle, feed, step) = (chosen.SpindleOverridePct, chosen.FeedOverridePct, band.StepPct);
        var ofFeed = Why(
            new(spindle, feed + step),
            feed + step > band.FeedPct[1] ? ("feedBand", "that is the top of its band") : null,
            feed + step > cap.FeedOverridePct
        );
        var ofSpeed = Why(
            new(spindle + step, feed),
            spindle + step > highestSpindle ? spindleBound ?? ("spindleBand", "that is the top of its band") : null,
            spindle + step > cap.SpindleOverridePct
        );
        return (
            [.. new[] { ofFeed.Name, ofSpeed.Name }.OfType<string>().Distinct()],
            FormattableString.Invariant(
                $"Feed {Moved(feed)} {feed:0.#}%: {ofFeed.Words}. Speed {Moved(spindle)} {spindle:0.#}%: {ofSpeed.Words}."
            )
        );

        (string? Name, string Words) Why(Overrides higher, (string, string)? bound, bool capped)
        {
            var outcome = At(higher, wearMm);
            var limit = Limits.Of(operation.Job!).MaxBy(limit => limit.Use(operation.Job!, outcome));
            if (limit.Use(operation.Job!, outcome) > 1)
                return (limit.Name, LimitWords.WouldBreak(limit, wearMm));
            return bound ?? (capped ? (null, "rises are limited for now") : ((string?)null, "more would not pay"));
        }

        static string Moved(double pct) =>
            pct < 100 ? "lowered to"
            : pct > 100 ? "raised to"
            : "kept at";
    }

    /// <summary>Under feed per minute, a slower spindle takes a thicker chip.</summary>
    private double FeedScale(double spindlePct) => operation.FeedMode == FeedMode.PerMinute ? 100 / spindlePct : 1;

    private double[] Steps(double low, double high)
    {
        var (first, last) = (
            (int)Math.Ceiling((low - 100) / band.StepPct - 1e-9),
            (int)Math.Floor((high - 100) / band.StepPct + 1e-9)
        );
        return
        [
            .. Enumerable
                .Range(first, Math.Max(0, last - first + 1))
                .Select(k => Math.Round(100 + k * band.StepPct, 6)),
        ];
    }
}
