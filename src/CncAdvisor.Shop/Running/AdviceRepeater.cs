using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Links;

namespace CncAdvisor.Shop.Running;

/// <summary>
/// Repeats what the guard has sent, three times within its validity: by our clock or the machine's, whichever runs faster.
/// A program that is called up, and a link that is back, get every tool's advice at once.
/// </summary>
internal sealed class AdviceRepeater(TimeProvider time)
{
    private long repeated = time.GetTimestamp();
    private DateTimeOffset? repeatedByMachine;
    private (string? Program, LatheLink? Link, long Reconnects) served;

    public void RepeatIfDue(AdvisorSettings settings, AdvisorState state, LatheLink link)
    {
        if (settings.Mode == AdviceMode.Monitor)
            return;
        var now = state.Last?.Time;
        repeatedByMachine ??= now;
        var age = Math.Max(time.GetElapsedTime(repeated).TotalSeconds, (now - repeatedByMachine)?.TotalSeconds ?? 0);
        var receiver = (state.Last?.Program, link, link.Reconnects);
        if (age < settings.ValidForSeconds / 3 && receiver == served)
            return;
        repeated = time.GetTimestamp();
        repeatedByMachine = now;
        served = receiver;
        Repeat(state, link);
    }

    /// <summary>The tool in the cut comes last, for a control that keeps only the newest message.</summary>
    private static void Repeat(AdvisorState state, LatheLink link)
    {
        var slots = state
            .Guard.Slots.Where(slot => slot.IsIn(state.Last?.Program))
            .OrderBy(slot => slot.Tool == state.Last?.Tool);
        foreach (var advice in slots.Select(slot => slot.Sent).OfType<Advice>())
            link.Send(advice);
    }
}
