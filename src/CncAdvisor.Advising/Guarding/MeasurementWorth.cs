using CncAdvisor.Advising.Guarding.Rules;

namespace CncAdvisor.Advising.Guarding;

/// <summary>Weighs each measurement by solving again without the rulings that it would lift, and by the edge life that it would free.</summary>
internal sealed class MeasurementWorth(Proposal proposal, Verdict verdict, Overrides standing)
{
    /// <summary>A smaller gain is not worth a walk to the lathe.</summary>
    private const double LeastGainPct = 0.5;

    /// <summary>Temporary caps are no part of any gain.</summary>
    private readonly Verdict lasting = verdict.Without(ruling => ruling is Cap { IsTemporary: true });
    private readonly double planningWear = proposal.PlanningWearMm(standing);

    /// <summary>Null if none would gain much.</summary>
    public MeasurementGain? Best()
    {
        if (ScoreOf(lasting, lifeFactor: 1) is not { } now)
            return null;
        return Enum.GetValues<MeasurementKind>()
            .Select(kind => new MeasurementGain(kind, Math.Round(100 * (1 - (ScoreAfter(kind) ?? now) / now), 1)))
            .Where(gain => gain.UpToPct >= LeastGainPct)
            .MaxBy(gain => gain.UpToPct);
    }

    private double? ScoreAfter(MeasurementKind kind)
    {
        var lifeFactor = kind == MeasurementKind.EdgeTakenOut ? proposal.Edge.Filter.LifeGainOfMeasuring() : 1;
        return ScoreOf(lasting.Without(ruling => ruling.LiftedBy == kind), lifeFactor);
    }

    private double? ScoreOf(Verdict rules, double lifeFactor)
    {
        var planner = proposal.PlannerUnder(rules, lifeFactor);
        return planner.Best(planningWear, rules.Most) is { } best
            ? planner.At(best, planningWear).Score(proposal.Operation.Job!.Objective)
            : null;
    }
}
