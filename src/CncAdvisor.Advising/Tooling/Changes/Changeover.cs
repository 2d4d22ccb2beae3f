namespace CncAdvisor.Advising.Tooling;

/// <summary>A program names another insert than the one that is in its station.</summary>
internal static class Changeover
{
    /// <summary>With more, the insert that was set aside first is forgotten.</summary>
    private const int MostSetAside = 8;

    /// <summary>The insert that a program would find in the station, or would have put there.</summary>
    /// <param name="named">By the program's entry; null if that names none.</param>
    public static Insert InsertFor(StationState state, string? named)
    {
        if (!IsOne(state, named))
            return state.Insert;

        var arrival = new Edge(state.Edge.NextNumber, state.Position, EdgeAge.Assumed, Witness.Changeover);
        var insert = state.SetAside.Find(other => other.Name == named) is { } back
            ? back with
            {
                Edge = back.Edge with
                {
                    Number = arrival.Number,
                    Position = arrival.Position,
                    FittedBy = arrival.FittedBy,
                    HasCut = false,
                },
            }
            : new(named, arrival);
        return insert with { Possibilities = Possibilities.Sure(state.Insert.Possibilities.Habits) };
    }

    /// <summary>Sets the station's insert aside if the cutting names another, and takes that one up where it was left.</summary>
    public static StationState Before(Cutting cutting, string? named, StationState state, EdgeSteps steps)
    {
        if (!IsOne(state, named))
            return state with { Insert = state.Insert with { Name = named ?? state.Insert.Name } };

        // A change that was reported just before is the word of this changeover, so it says nothing of the insert that went out.
        var wasReported = state.Edge is { HasCut: false, FittedBy: Witness.Report };
        var outgoing = steps.SetAside(state.Insert, cutting.Time, isAgeLost: wasReported);
        var incoming = steps.Started(InsertFor(state, named));
        if (wasReported)
            incoming = steps.Renew(incoming, new(state.Position, cutting.Time, Witness.Report));

        return state with
        {
            Insert = incoming,
            SetAside = [.. state.SetAside.RemoveAll(other => other.Name == named).Add(outgoing).TakeLast(MostSetAside)],
            Checkpoint = null,
            Counter = null,
            Queries = [],
            Habits = state.Habits with
            {
                CountsRun = incoming.Edge.Used.Counts,
                CountsAsked = 0,
                LastCounts = 0,
                HasLapsed = false,
            },
        };
    }

    private static bool IsOne(StationState state, string? named) =>
        named is not null && state.Insert.Name is { } present && present != named;
}
