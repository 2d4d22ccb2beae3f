using CncAdvisor.Advising.Tooling;

namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>What was not seen gets no rise: a new cut, an edited program, an edge of unknown age, a load jump, a missing cut.</summary>
internal static class UnseenRule
{
    public const string UnknownEdgeName = "unknownEdge";

    /// <summary>A smaller load above idle can jump by noise alone, which is no reason to hold other tools.</summary>
    private const double ClearLoadPct = 10;

    public static IEnumerable<Ruling> Of(Situation situation)
    {
        Ruling?[] all =
        [
            Surprise(situation),
            UnknownCut(situation),
            UnknownEdge(situation),
            situation.TroubleBeside is { } trouble ? new Cap(Overrides.None, trouble) : null,
        ];
        return all.OfType<Ruling>();
    }

    /// <summary>What one tool leaves, the next one meets, so trouble with any tool of a program holds them all.</summary>
    public static string? TroubleBeside(Slot slot, Turret turret, LatheNow lathe)
    {
        foreach (var (name, station) in turret.Stations)
        {
            var habit = name == slot.Tool ? null : station.Operations.GetValueOrDefault(slot.Program);
            if (habit?.IsCurrentIn(lathe.Cycle) != true)
                continue;
            if (habit.Learned is { WasEdited: true })
                return $"tool {name} shows that the program was edited; two cycles alike allow more";
            var trouble = station.Edge.Trouble;
            var hasJumped = trouble is { Jumps: > 0, JumpStands: false } && habit.NetLoad >= ClearLoadPct;
            if (trouble.CutMissed || hasJumped)
                return $"the load of tool {name} is not as usual; a usual pass allows more";
        }
        return null;
    }

    /// <summary>Until the next pass explains it, not even lowered advice goes back up.</summary>
    private static Cap? Surprise(Situation situation)
    {
        var reason = situation.Edge.Edge.Trouble switch
        {
            _ when situation.Slot.Surprise is { } inThisPass => inThisPass,
            { CutMissed: true } => "the last pass met no metal; a usual pass allows more",
            { Jumps: > 0, JumpStands: false } => "the load has jumped; a usual pass allows more",

            _ => null,
        };
        return reason is null ? null : new(situation.Standing.AtMost(Overrides.None), reason, "unusualLoad");
    }

    /// <summary>One pair of overrides meets every cut of the tool, so nothing is raised unless the job describes them all.</summary>
    private static Cap? UnknownCut(Situation situation) =>
        situation switch
        {
            { Habit.Undescribed: { } cut } => new(
                Overrides.None,
                $"{cut}; add it to the job's cuts to allow more",
                "unknownCut"
            ),
            { Habit.FileDiffers: { } difference } => new(
                Overrides.None,
                $"{difference}; bring the file up to date to allow more",
                "fileDiffers"
            ),
            { Learned: null or { Cycles: 0 } } => new(
                Overrides.None,
                "nothing is raised until a whole cycle has shown every cut of this tool"
            ),
            { Learned.WasEdited: true } => new(Overrides.None, "the program was edited; two cycles alike allow more"),
            _ => null,
        };

    private static Cap? UnknownEdge(Situation situation)
    {
        if (situation.Station.Now.Queries.Exists(query => query.IsBadNews))
            return new(Overrides.None, "a reading is queried; confirm it or undo it to allow more", "queriedReading");
        var reason = situation.Edge switch
        {
            { IsInPlace: false } =>
                "this program names another insert, which has not cut since; its first pass allows more",
            { Edge.Trouble.JumpStands: true } =>
                "the load jumped and stayed; measure this edge or change it to allow more",
            { Age: EdgeAge.Unknown } =>
                "this edge's age is unknown; measure it, or report its next change, to allow more",
            _ => null,
        };
        return reason is null
            ? null
            : new(Overrides.None, reason, UnknownEdgeName) { LiftedBy = MeasurementKind.EdgeInUse };
    }
}
