using CncAdvisor.Advising.Tooling;

namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>Advice rests on the edge's present wear. None stands for a program that the lathe has left while the edge wears on.</summary>
internal static class FreshnessRule
{
    public const string Dormant =
        "the edge is wearing in another program; advice is worked out again when this one runs";

    public static Ruling? Of(Situation situation) => situation.Slot.IsDormant ? new Withdrawal(Dormant) : null;

    public static bool IsDormant(Slot slot, Station station, LatheNow lathe)
    {
        var hasBeenLeft = station.Operations.GetValueOrDefault(slot.Program)?.IsCurrentIn(lathe.Cycle) == false;
        var wearsElsewhere = station.LastProgram is { } last && !slot.IsIn(last);
        return hasBeenLeft && wearsElsewhere && !slot.IsIn(lathe.Program);
    }
}
