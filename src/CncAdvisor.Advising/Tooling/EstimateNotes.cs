using CncAdvisor.Advising.Tools;
using CncAdvisor.Advising.Wear.Lessons;

namespace CncAdvisor.Advising.Tooling;

/// <summary>What a wear estimate rests on, a sentence each. It holds for many passes, so it is no part of a reason.</summary>
internal static class EstimateNotes
{
    public static string[] Of(EdgeWear edge, CutHabit? habit) =>
        [
            .. OfEvidence(habit, Calibrated.Of(edge.Filter), edge.IsFollowedBySize),
            .. edge.Age == EdgeAge.Assumed
                ? ["This edge is assumed to have been new when it was first seen."]
                : (string[])[],
        ];

    public static string[] OfEvidence(CutHabit? habit, Calibrated calibration, bool isFollowedBySize = false)
    {
        var isWeak = habit?.AllCalls.All(call => call.Signal == SignalVerdict.Weak) == true;
        var lathes = calibration.Witnesses;
        string?[] notes =
        [
            isWeak && !isFollowedBySize ? "The load signal is weak, so the estimate rests on use, not on load." : null,
            isFollowedBySize ? "The estimate follows the wear offset and any gauged sizes." : null,
            lathes > 0
                ? $"The estimate draws on edges of this insert on {lathes} lathe{(lathes > 1 ? "s" : "")}."
                : null,
        ];
        return [.. notes.OfType<string>()];
    }
}
