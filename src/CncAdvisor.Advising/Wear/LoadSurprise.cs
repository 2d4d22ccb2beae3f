namespace CncAdvisor.Advising.Wear;

/// <summary>A pass's load beside what the wear estimate expected of it, and of a sharp edge. All are logarithms.</summary>
/// <param name="Trust">The chance that this load follows wear.</param>
internal readonly record struct LoadSurprise(double Seen, double Expected, double Sharp, double Noise, double Trust)
{
    // Bars of one heat differ by less, and no pass wears an edge this much.
    private const double LeastJump = 0.22;
    private const double JumpDeviations = 5;

    /// <summary>Nor does run-in add this much.</summary>
    private const double LeastGreatJump = 0.33;

    // New edges of one tool differ by less.
    private const double LeastUsedEdge = 0.12;
    private const double UsedEdgeDeviations = 3;

    // A softer bar lowers the load by less.
    private const double LeastFall = 0.1;
    private const double FallDeviations = 3;

    /// <summary>A new edge takes away more than half of the load that wear had added.</summary>
    private const double MostWearLeft = 0.45;

    public bool IsJump => Seen - Expected > Math.Max(LeastJump, JumpDeviations * Noise);

    public bool IsGreatJump => IsJump && Seen - Expected > LeastGreatJump;

    public bool IsOfAUsedEdge => Trust >= 0.5 && Seen - Expected > Math.Max(LeastUsedEdge, UsedEdgeDeviations * Noise);

    public bool IsFall => Trust >= 0.5 && Expected - Seen > Math.Max(LeastFall, FallDeviations * Noise);

    public bool LooksSharp => Seen - Sharp < MostWearLeft * (Expected - Sharp);

    /// <summary>An edge's first reading of any signal, beside the level that earlier edges left. Null for any other.</summary>
    public static LoadSurprise? OfFirst(Evidence evidence, WearState wear)
    {
        var isFirst = wear.Channels.Values.All(channel => !channel.IsBegun);
        if (!isFirst || wear.Channels.GetValueOrDefault(evidence.Channel) is not { LevelIsLost: false } channel)
            return null;
        var model = evidence.Model;
        var worn = model.RiseAt(Particles.Mean(wear.Blocks, i => wear.Blocks[i].Wear));
        var scatter = Math.Sqrt(channel.NoiseVariance + channel.Gain.Variance + model.Wander * model.Wander);
        return new(
            evidence.LnLoad,
            channel.Gain.Mean + channel.Sensitivity.Mean * worn,
            channel.Gain.Mean,
            Math.Max(scatter, evidence.Resolution),
            channel.Trust
        );
    }

    /// <summary>Null for the first reading of a signal on an edge.</summary>
    public static LoadSurprise? Of(Evidence evidence, WearState wear)
    {
        var channel = wear.Channels.GetValueOrDefault(evidence.Channel);
        if (channel?.Expected(evidence.Model, wear.Blocks) is not var (now, sharp))
            return null;
        var scatter = Math.Sqrt(channel.NoiseVariance + evidence.Model.Wander * evidence.Model.Wander);
        return new(evidence.LnLoad, now, sharp, Math.Max(scatter, evidence.Resolution), channel.TrustNow(wear.Blocks));
    }
}
