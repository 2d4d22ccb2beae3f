using CncAdvisor.Advising.Tooling;

namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>What was not seen gets no rise: a cut that is not written down, an edge of unknown age, a load jump, a missing cut.</summary>
internal static class UnseenRule
{
    public const string UnknownEdgeName = "unknownEdge";

    private const string UsualPass = "run a pass with the usual load";

    /// <summary>A smaller load above idle can jump by noise alone, which is no reason to hold other tools.</summary>
    private const double ClearLoadPct = 10;

    public static IEnumerable<Ruling?> Of(Situation situation) =>
        [Surprise(situation), UnknownCut(situation), UnknownEdge(situation), Beside(situation.Beside)];

    /// <summary>What one tool leaves, the next one meets, so trouble with any tool of a program holds them all.</summary>
    public static Cap? Beside(IEnumerable<Neighbour> others)
    {
        foreach (var (tool, station, habit) in others)
        {
            var trouble = station.Edge.Trouble;
            var hasJumped = trouble is { Jumps: > 0, JumpStands: false } && habit.NetLoad >= ClearLoadPct;
            if (trouble.CutMissed || hasJumped)
                return Held($"the load of tool {tool} is not as usual", UsualPass, name: null);
        }
        return null;
    }

    /// <summary>Until the next pass explains it, not even lowered advice goes back up.</summary>
    private static Cap? Surprise(Situation situation)
    {
        var reason = situation.Edge.Edge.Trouble switch
        {
            _ when situation.Slot.Surprise is { } inThisPass => inThisPass,
            { CutMissed: true } => "the last pass met no metal",
            { Jumps: > 0, JumpStands: false } => "the load has jumped",
            _ => null,
        };
        return reason is null
            ? null
            : new(situation.Standing.AtMost(Overrides.None), reason, "unusualLoad") { Remedy = UsualPass };
    }

    /// <summary>One pair of overrides meets every cut of the tool, so nothing is raised unless the job describes them all.</summary>
    private static Cap? UnknownCut(Situation situation) =>
        situation.Habit switch
        {
            { Undescribed: { } cut } => Held(cut, "add it to the job's cuts", "unknownCut"),
            { FileDiffers: { } difference } => Held(difference, "bring the file up to date", "fileDiffers"),
            _ => null,
        };

    private static Cap? UnknownEdge(Situation situation)
    {
        static Cap Unknown(string reason, string remedy) =>
            Held(reason, remedy, UnknownEdgeName) with
            {
                LiftedBy = MeasurementKind.EdgeInUse,
            };

        if (situation.Station.Now.Queries.Exists(query => query.IsBadNews))
            return Held("a reading is worse than expected, and is queried", "confirm it or undo it", "queriedReading");
        return situation.Edge switch
        {
            { IsInPlace: false } => Unknown(
                "this program names another insert, which has not cut since",
                "run its first pass"
            ),
            { Edge.Trouble.JumpStands: true } => Unknown(
                "the load jumped and stayed",
                "measure this edge or change it"
            ),
            { Age: EdgeAge.Unknown } => Unknown("this edge's age is unknown", "measure it or report its next change"),
            _ => null,
        };
    }

    private static Cap Held(string reason, string remedy, string? name) =>
        new(Overrides.None, reason, name) { Remedy = remedy };
}
