using CncAdvisor.Advising;

namespace CncAdvisor.Storage.State;

/// <summary>
/// Keeps what a correction reports anew among the stored passes of its edge. Its own time may be by the lathe's clock, which can
/// be hours or years from the one that history is stored by.
/// </summary>
/// <param name="passes">A tool's corrected passes and the one before them, oldest first.</param>
internal sealed class EdgeTimes(List<Stored<Pass>> passes, DateTimeOffset now)
{
    public Timed<EdgeEnded> Place(Timed<EdgeEnded> ended)
    {
        var lastPass = passes.FindLast(pass => pass.Event.Edge <= ended.Event.Edge);
        return Between(ended, lastPass?.At, SuccessorsFirstPass(ended.Event.Edge));
    }

    public Timed<Measurement> Place(Timed<Measurement> taken)
    {
        var edge = taken.Event.Edge;
        var earliest = passes.Find(pass => pass.Event.Edge == edge) ?? passes.FindLast(pass => pass.Event.Edge < edge);
        return Between(taken, earliest?.At, SuccessorsFirstPass(edge));
    }

    private static Timed<T> Between<T>(Timed<T> timed, DateTimeOffset? earliest, DateTimeOffset latest)
    {
        if (timed.At > latest)
            return timed with { At = latest };
        return timed.At < earliest ? timed with { At = earliest.Value } : timed;
    }

    private DateTimeOffset SuccessorsFirstPass(int edge) => passes.Find(pass => pass.Event.Edge > edge)?.At ?? now;
}
