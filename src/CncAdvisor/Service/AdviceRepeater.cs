using CncAdvisor.Advising;
using CncAdvisor.Links;
using CncAdvisor.Plants;

namespace CncAdvisor.Service;

/// <summary>Repeats what the guard has sent, three times within its validity: by our clock or the machine's, whichever runs faster.</summary>
internal sealed class AdviceRepeater(PlantMachine machine, LatheLink link, TimeProvider time)
{
    private long repeated = time.GetTimestamp();
    private DateTimeOffset? repeatedByMachine;

    public void RepeatIfDue(AdvisorState state)
    {
        var now = state.Last?.Time;
        var age = Math.Max(
            time.GetElapsedTime(repeated).TotalSeconds,
            (now - (repeatedByMachine ??= now))?.TotalSeconds ?? 0
        );
        if (machine.Mode == AdviceMode.Monitor || age < machine.ValidForSeconds / 3)
            return;
        (repeated, repeatedByMachine) = (time.GetTimestamp(), now);
        // The tool in the cut comes last, for a control that keeps only the newest message.
        foreach (
            var slot in state
                .Guard.Slots.Where(slot => slot.Program.Equals(state.Last?.Program, StringComparison.OrdinalIgnoreCase))
                .OrderBy(slot => slot.Tool == state.Last?.Tool)
        )
        {
            if (slot.Sent is { } advice)
                link.Send(advice);
        }
    }
}
