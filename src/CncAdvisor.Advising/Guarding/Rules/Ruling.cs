using CncAdvisor.Advising.Tools;

namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>All that a rule may look at.</summary>
/// <param name="Habit">Null until the tool has cut in this program.</param>
internal sealed record Situation(
    AdvisorSettings Settings,
    GuardState Lathe,
    Slot Slot,
    Operation Operation,
    ToolState Tool,
    CutHabit? Habit
);

/// <summary>What a rule demands, with its reason in shop words.</summary>
internal abstract record Ruling(string Reason);

/// <summary>The lathe is to run as programmed.</summary>
internal sealed record Withdrawal(string Reason) : Ruling(Reason);
