using CncAdvisor.Advising.Guarding.Rules;

namespace CncAdvisor.Advising.Guarding;

/// <summary>Asks every rule, and combines what they demand.</summary>
internal static class Guard
{
    /// <summary>Of several withdrawals, the first gives the reason. Caps are named in this order too.</summary>
    public static Verdict Judge(Situation situation)
    {
        Ruling?[] rulings =
        [
            LatheRule.Of(situation),
            KindRule.Of(situation),
            OperatorRule.Of(situation),
            MismatchRule.Of(situation),
            LearningRule.Of(situation),
            FreshnessRule.Of(situation),
            TrialRule.Of(situation),
            ConfirmationRule.Of(situation),
            .. UnseenRule.Of(situation),
            .. ScatterRule.Of(situation),
            ProveOutRule.Of(situation),
            RatchetRule.Of(situation),
            .. OwnLimitsRule.Of(situation),
            .. FloorRule.Of(situation),
            ProvedRule.Of(situation),
            .. LoadRule.Of(situation),
            .. FinishRule.Of(situation),
            .. ForceRule.Of(situation),
            .. EqualLifeRule.Of(situation),
            LifeRule.Of(situation),
            StepRule.Of(situation),
        ];
        return new([.. rulings.OfType<Ruling>()]);
    }
}
