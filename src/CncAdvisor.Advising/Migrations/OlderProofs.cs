using CncAdvisor.Advising.Guarding;

namespace CncAdvisor.Advising.Migrations;

/// <summary>Releases up to version 4 knew no confirmation and no prove-out. What they were advising goes on being advised.</summary>
internal static class OlderProofs
{
    public static void TakeUp(AdvisorState state)
    {
        foreach (var habit in state.Tools.Values.SelectMany(tool => tool.Programs.Values))
        {
            if (habit.Learned is { IsLearned: true } learned)
                learned.ProveOut = new() { IsOver = true };
        }

        foreach (var slot in state.Guard.Slots.Where(WasAdvised))
        {
            state.Guard.Confirm(slot.Program);
            state.Tools.GetValueOrDefault(slot.Tool)?.Station.FirstPrograms = [];
        }
    }

    /// <summary>A service withdraws its advice as it stops, and remembers only the last few. Those of a worn edge may be lowered ones.</summary>
    private static bool WasAdvised(Slot slot) => slot.IsRaised || slot.Recent.Exists(sent => sent != Overrides.None);
}
