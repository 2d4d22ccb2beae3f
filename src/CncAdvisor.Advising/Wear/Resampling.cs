namespace CncAdvisor.Advising.Wear;

/// <summary>Replaces the particles that have become unlikely with copies of the likely ones.</summary>
internal static class Resampling
{
    private const int Count = WearFilter.Count;

    /// <summary>The share of the wander that a copy trades.</summary>
    private const double TradedShare = 0.15;

    /// <summary>Fewer than half of them still count.</summary>
    public static bool IsDue(Particles[] particles)
    {
        Lanes squares = 0;
        foreach (ref var some in particles.AsSpan())
            squares += some.Weight * some.Weight;
        return squares.Sum() * Count > 2;
    }

    /// <summary>Copies trade rate against wander, which parts them without changing how fast they wear now.</summary>
    public static void Run(WearState state, WearModel model)
    {
        Span<int> picks = stackalloc int[Count];
        PickSystematically(state.Blocks, state.Chance.Uniform(), picks);
        foreach (var channel in state.Channels.Values)
        {
            if (channel.IsBegun)
                ParticleBlocks.Gather(channel.Blocks, picks);
        }
        ParticleBlocks.Gather(state.Blocks, picks);
        var draws = new NormalDraws(state.Chance);
        foreach (ref var some in state.Blocks.AsSpan())
        {
            var trade = TradedShare * model.RateWander * draws.Next();
            some.Weight = 1.0 / Count;
            some.Rate += trade;
            some.Wander -= trade;
        }
    }

    private static void PickSystematically(Particles[] particles, double offset, Span<int> picks)
    {
        var from = 0;
        var sum = WeightOf(0);
        for (var i = 0; i < Count; i++)
        {
            while (sum * Count < i + offset && from + 1 < Count)
                sum += WeightOf(++from);
            picks[i] = from;
        }

        double WeightOf(int particle) => particles[particle / Lanes.Width].Weight[particle % Lanes.Width];
    }
}
