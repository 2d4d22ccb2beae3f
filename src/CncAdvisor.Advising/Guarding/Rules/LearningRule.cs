using CncAdvisor.Advising.Operations;
using CncAdvisor.Advising.Tools;

namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>A job that rests on what the lathe has shown is only as good as that, so it waits until every cut has been seen twice.</summary>
internal static class LearningRule
{
    public static Ruling? Of(Situation situation)
    {
        if (situation.Operation.Duty is null || situation.Learned is not { IsLearned: false } learned)
            return null;
        return new Withdrawal(
            learned switch
            {
                { Overflow: > 0 } =>
                    $"this operation has more than {LearnedOperation.MostCuts} cuts, which is more than is learned",
                { WasEdited: true } => "the program has a cut that was not seen before, so it is being learned again",
                { Cycles: 0, CallsNow: > CutHabit.MostCalls } =>
                    "no cycle has been seen to end: the lathe has not got ready, counted a part or repeated its tools",
                _ => "this operation is still being learned, which takes two cycles",
            }
        );
    }
}
