namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>Advice rests on the edge's present wear. None stands for a program that the lathe has left while the edge wears on.</summary>
internal static class FreshnessRule
{
    public const string Dormant =
        "the edge is wearing in another program; advice is worked out again when this one runs";

    public static Ruling? Of(Situation situation) =>
        IsDormant(situation.Slot, situation.Lathe) ? new Withdrawal(Dormant) : null;

    public static bool IsDormant(Slot slot, AdvisorState lathe)
    {
        var tool = lathe.Tools[slot.Tool];
        var hasBeenLeft = tool.Programs.GetValueOrDefault(slot.Program)?.IsCurrentIn(lathe.Cycles.Count) == false;
        var wearsElsewhere = tool.LastProgram is { } last && !slot.IsIn(last);
        return hasBeenLeft && wearsElsewhere && !slot.IsIn(lathe.Last?.Program);
    }
}
