using CncAdvisor.Advising.Tools;

namespace CncAdvisor.Advising.Operations;

/// <summary>Notes how an operation's typed job and its program's file differ from what has been learned of it.</summary>
internal static class WrittenChecks
{
    public static void Renew(CutHabit habit, AdvisorSettings settings, string program, string tool)
    {
        if (habit.Learned is not { } learned)
            return;
        var check = settings.OperationFor(program, tool) is { Job: not null } typed
            ? new JobCheck(typed, learned, habit.AllCalls.Any(call => call.AtClamp))
            : null;
        // Until a cycle has ended, the job's cut may yet come in a later call.
        habit.Mismatch = learned.Cycles > 0 ? check?.Mismatch() : null;
        habit.Undescribed = check?.Undescribed();
        habit.FileDiffers = FileCheck.For(settings, program, tool, learned)?.Disagreement();
    }
}
