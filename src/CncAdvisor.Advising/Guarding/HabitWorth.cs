using CncAdvisor.Advising.Guarding.Rules;

namespace CncAdvisor.Advising.Guarding;

/// <summary>Weighs a shop's habits for one operation, by solving again for a half-worn edge as if they were otherwise.</summary>
/// <param name="verdict">The rules' at that wear.</param>
internal sealed class HabitWorth(Proposal proposal, Verdict verdict, double wearMm)
{
    /// <summary>An edge whose change is not told makes about so many parts on the old edge's advice.</summary>
    private const double PartsUntilInferred = 2;

    /// <summary>As if the edge's age were known.</summary>
    private readonly Verdict lasting = verdict.Without(ruling =>
        ruling is Cap { IsTemporary: true } or Cap { Name: UnseenRule.UnknownEdgeName }
    );

    /// <param name="measuringPct">What the best measurement would gain.</param>
    public Gains Gains(bool followsRequests, double measuringPct)
    {
        var programmed = proposal.Operation.RegimeAt(Overrides.None, wearMm);
        var cost = programmed.CostPerPart;
        var following = SavedBy(
            proposal.Spending(true),
            lasting.Without(ruling => ruling is Bound { Limit.Name: EqualLifeRule.Name }),
            cost
        );
        var known = followsRequests ? following : SavedBy(proposal.Spending(false), lasting, costAtACount: null);

        var habits = proposal.Edge.Station.Now.Habits;
        var untold = 1 - habits.Told.Share(expected: 0, weight: double.Epsilon);
        var missed =
            habits.Unknown.Share(expected: 0, weight: 1) + untold * PartsUntilInferred / programmed.PartsPerEdge;
        return new(cost, Math.Max(0, following - known), Math.Min(missed, 1) * known, cost * measuringPct / 100);
    }

    /// <param name="costAtACount">Null where the edges cost the same with advice and without.</param>
    private double SavedBy(Proposal variant, Verdict rules, double? costAtACount)
    {
        var planner = variant.PlannerUnder(rules);
        if (planner.Best(wearMm, rules.Most) is not { } best)
            return 0;
        return Math.Max(
            0,
            (costAtACount ?? planner.At(Overrides.None, wearMm).CostPerPart) - planner.At(best, wearMm).CostPerPart
        );
    }
}
