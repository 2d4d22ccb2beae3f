using CncAdvisor.Advising.Learning;
using CncAdvisor.Advising.Tools;

namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>All that a rule may look at.</summary>
/// <param name="Habit">Null until the tool has cut in this program.</param>
/// <param name="Standing">The overrides of the advice before.</param>
internal sealed record Situation(
    AdvisorSettings Settings,
    GuardState Lathe,
    Slot Slot,
    Operation Operation,
    ToolState Tool,
    CutHabit? Habit,
    Overrides Standing
)
{
    public LearnedOperation? Learned => Habit?.Learned;
}

/// <summary>What a rule demands, with its reason in shop words.</summary>
internal abstract record Ruling(string Reason);

/// <summary>The lathe is to run as programmed.</summary>
internal sealed record Withdrawal(string Reason) : Ruling(Reason);

/// <summary>No override is to pass these.</summary>
/// <param name="Name">Stands in the advice's binding where this holds it back; null for a cap that soon passes by itself.</param>
internal sealed record Cap(Overrides Most, string Reason, string? Name = null) : Ruling(Reason);
