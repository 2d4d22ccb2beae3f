namespace CncAdvisor.Advising.Wear;

/// <summary>The control's life counter in one pass.</summary>
/// <param name="minutes">The cutting of this pass.</param>
/// <param name="isSaidToBeNew">This is the first pass since a change was reported.</param>
internal sealed class LifeCounterEvidence(LifeCounterTrack before, double counter, double minutes, bool isSaidToBeNew)
    : IEvidence
{
    /// <summary>A new edge's first reading may hold the pass itself and a trial cut.</summary>
    private const double MostStepsWhenNew = 2.5;

    /// <summary>A rise of this many times what the cutting explains is another tool's count.</summary>
    private const double LeapFactor = 4;

    public Fitted? Settles
    {
        get
        {
            var rise = counter - before.Last;
            var explained = Math.Max(before.Step, before.StepAMinute * (before.Minutes + minutes));
            var hasLeapt = before.Step > 0 && rise > LeapFactor * explained;

            // A counter that should have been reset and runs on belongs to the old edge, as when the wrong tool was named.
            var runsOn = isSaidToBeNew && before.IsReset;
            if (rise >= 0 && !hasLeapt && !runsOn)
                return null;

            var steps = before.Step > 0 ? counter / before.Step : 0;
            return new Fitted(steps > MostStepsWhenNew ? steps : 0);
        }
    }

    public LifeCounterTrack Track => Settles is null ? before.After(counter, minutes) : before.Restarted(counter);
}

/// <summary>The control's life counter for one station. It falls when the edge is changed, and a sister tool brings its own.</summary>
/// <param name="Last">Its last reading.</param>
/// <param name="Step">What a pass last added to it, and a minute of cutting; 0 until that has been seen.</param>
/// <param name="Minutes">The cutting since it last moved.</param>
internal sealed record LifeCounterTrack(double Last, double Step = 0, double StepAMinute = 0, double Minutes = 0)
{
    /// <summary>It has been seen to fall, so this shop resets it with each edge.</summary>
    public bool IsReset { get; init; }

    /// <summary>After the first pass of another edge.</summary>
    public LifeCounterTrack Restarted(double counter) =>
        this with
        {
            Last = counter,
            Minutes = 0,
            IsReset = IsReset || counter < Last,
        };

    /// <summary>After a pass of the edge as it is known.</summary>
    public LifeCounterTrack After(double counter, double minutes)
    {
        var rise = counter - Last;
        var cut = Minutes + minutes;
        if (rise <= 0)
            return this with { Last = counter, Minutes = cut };
        // A rise over unseen parts is no single step, so this pass is given its share of it.
        var step = Step > 0 ? Math.Max(rise * minutes / cut, Math.Min(rise, Step)) : rise;
        return new(counter, step, rise / cut) { IsReset = IsReset };
    }
}
