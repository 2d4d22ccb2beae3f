using CncAdvisor.Advising.Tools;
using CncAdvisor.Advising.Wear.Lessons;

namespace CncAdvisor.Advising.Tooling;

/// <summary>What a wear estimate rests on. It holds for many passes, so it stands beside the estimate and not in each piece of advice.</summary>
internal static class EstimateNotes
{
    public static string[] Of(EdgeWear edge, CutHabit? habit)
    {
        var isWeak = habit?.AllCalls.All(call => call.Signal == SignalVerdict.Weak) == true;
        var lathes = Calibrated.Of(edge.Filter).Witnesses;
        string?[] notes =
        [
            isWeak ? "The load signal is weak, so the estimate rests on use, not on load." : null,
            lathes > 0
                ? $"The estimate draws on edges of this insert on {lathes} lathe{(lathes > 1 ? "s" : "")}."
                : null,
            edge.Age == EdgeAge.Assumed ? "This edge is assumed to have been new when it was first seen." : null,
        ];
        return [.. notes.OfType<string>()];
    }
}
