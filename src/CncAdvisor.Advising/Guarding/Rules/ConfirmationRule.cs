using CncAdvisor.Advising.Tooling;

namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>Only a confirmed program is raised. An entry for any program says nothing of a new one's material or count.</summary>
internal static class ConfirmationRule
{
    public static Ruling? Of(Situation situation) =>
        situation.IsConfirmed
            ? null
            : new Cap(
                Overrides.None,
                $"nobody has confirmed the material and the counts of {situation.Slot.Program}",
                "newProgram"
            )
            {
                Remedy = "have an engineer confirm them",
                DoubtsLife = true,
            };

    /// <summary>Until an entry has had its first program, any may turn out to be that one, and the prove-out holds it meanwhile.</summary>
    public static bool IsConfirmed(string program, Station station, AdvisorSettings settings, GuardState guard)
    {
        var isFirst = station.FirstPrograms?.Contains(program, StringComparer.OrdinalIgnoreCase) != false;
        var isTrusted = settings.Learn?.TrustNewPrograms == true || settings.Names(program);
        return isFirst || isTrusted || guard.IsConfirmed(program);
    }
}
