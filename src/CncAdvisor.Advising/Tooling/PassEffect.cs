using CncAdvisor.Advising.Wear;

namespace CncAdvisor.Advising.Tooling;

/// <summary>What one cutting does to the filter of any edge that may have made it.</summary>
/// <param name="use">The lives that it took.</param>
/// <param name="isGuess">Its program has no job, so its depth is not known.</param>
internal sealed class PassEffect(Cutting cutting, double use, WearModel model, bool isGuess)
{
    /// <summary>Run-in raises the load of an edge's first passes as fast as a small jump does.</summary>
    public const int RunInPasses = 3;

    /// <summary>No lathe makes parts at twice the wear limit. Half of the edges are out of use by this many times it.</summary>
    private const double FailingLimits = 1.5;
    private const double FailingSteepness = 16;

    /// <summary>Two loads move together when the bar changes, so between possible edges each has only this share of its say.</summary>
    private const double SayOfOneOfTwo = 0.6;

    // A signal that is being followed on this edge is large. One that is not is little more than its level.
    private const int MostSignalsFollowed = 8;
    private const int MostSignals = 160;

    /// <summary>A pass of less than this share of a life is too short for its wear to differ from end to end.</summary>
    private const double LeastUseToHalve = 0.05;

    /// <summary>The spindle's first.</summary>
    public LoadEvidence[] Loads { get; } = LoadsIn(cutting, model);

    /// <summary>More than a life went unseen, so there is no telling which edge is in.</summary>
    public bool OutlastsAnyEdge => !cutting.IsPass && use > 1;

    /// <summary>A load is the mean over the pass, so it is held against the wear half way through.</summary>
    private double UseAfterReading => use >= LeastUseToHalve && Loads is not [] ? use / 2 : 0;

    public static LoadEvidence[] LoadsIn(Cutting cutting, WearModel model)
    {
        LoadEvidence?[] both =
        [
            SpindleLoadEvidence.Of(cutting.Place.Name, model, cutting.SpindleLoad, cutting.RegimeChange),
            FeedLoadEvidence.Of(cutting.Place.Name, model, cutting.FeedLoad, cutting.RegimeChange),
        ];
        return [.. both.OfType<LoadEvidence>()];
    }

    /// <summary>Wears an edge until its loads are read, and returns the chance that it has lasted.</summary>
    public double Wear(WearFilter edge)
    {
        if (cutting.Is(CuttingMarks.NewLevel))
        {
            edge.State.Channels.GetValueOrDefault(SpindleLoadEvidence.ChannelAt(cutting.Place.Name))?.DoubtLevel();
            edge.State.Channels.GetValueOrDefault(FeedLoadEvidence.ChannelAt(cutting.Place.Name))?.DoubtLevel();
        }

        return Advance(edge, use - UseAfterReading);
    }

    public LoadTrouble TroubleAfter(LoadTrouble before, WearFilter followed, bool isRunningIn) =>
        cutting.Is(CuttingMarks.Comparable)
            ? before.After(isJump: Loads is [var lead, ..] && lead.IsJump(followed.State, isRunningIn))
            : before;

    /// <summary>Gives the loads to the followed edge, wears it to the end of the pass, and returns how well it explains both.</summary>
    public double Weigh(WearFilter followed, LoadTrouble trouble)
    {
        followed.State.HasJumped |= trouble.JumpStands;
        if (trouble.IsFreshJump || Loads is [])
            return Advance(followed, UseAfterReading);

        var likelihood = Weigh(Loads, followed);
        if (Loads[0] is SpindleLoadEvidence spindle && !trouble.JumpStands)
            spindle.CatchRunaway(followed);
        ForgetOldSignals(followed.State);
        return likelihood * Advance(followed, UseAfterReading);
    }

    /// <summary>The same for an edge that may be there in its place.</summary>
    public double WeighInPlaceOf(WearFilter sketch, WearFilter followed, LoadTrouble trouble, bool isAgeAssumed)
    {
        if (trouble.IsFreshJump)
            return Advance(sketch, UseAfterReading);

        foreach (var load in Loads)
            Sketch.Inherit(sketch, followed, load.Reading, isAgeAssumed);
        return Weigh(Loads, sketch) * Advance(sketch, UseAfterReading);
    }

    private static double Weigh(IEvidence[] evidence, WearFilter edge)
    {
        var likelihood = evidence.Aggregate(1.0, (product, each) => product * each.Weigh(edge));
        return evidence.Length > 1 ? Math.Pow(likelihood, SayOfOneOfTwo) : likelihood;
    }

    private double Advance(WearFilter edge, double lives)
    {
        if (lives == 0)
            return 1;
        var doubt = Math.Max(cutting.Doubt, isGuess ? StationTerms.GuessDoubt : 0);
        var before = ShareInUse(edge.State);
        edge.Advance(lives, doubt, Push.Of(cutting.Work.SpindlePct, cutting.Work.FeedPct));
        return Math.Min(1, ShareInUse(edge.State) / before);
    }

    /// <summary>Of edges that have worn as far as this one has by its estimate.</summary>
    private double ShareInUse(WearState edge)
    {
        var life = Particles.Mean(edge.Blocks, i => edge.Blocks[i].Life);
        return 1 / (1 + Math.Pow(model.Curve.At(life) / FailingLimits, FailingSteepness));
    }

    private void ForgetOldSignals(WearState followed)
    {
        foreach (var load in Loads)
            followed.Channels[load.Reading.Channel].ReadAt = cutting.EndedAt;
        if (followed.Channels.Count <= MostSignalsFollowed)
            return;

        var newestFirst = followed
            .Channels.OrderByDescending(each => each.Value.ReadAt)
            .ThenBy(each => each.Key, StringComparer.Ordinal)
            .ToList();
        foreach (var (_, channel) in newestFirst.Skip(MostSignalsFollowed))
            channel.EndEdge(followed.Blocks);
        foreach (var (name, _) in newestFirst.Skip(MostSignals))
            followed.Channels.Remove(name);
    }
}
