namespace CncAdvisor.Advising.Wear;

/// <summary>Replaces the particles that have become unlikely with copies of the likely ones.</summary>
internal static class Resampling
{
    /// <summary>The share of the wander that a copy trades.</summary>
    private const double TradedShare = 0.15;

    /// <summary>Fewer than half of them still count.</summary>
    public static bool IsDue(Particles[] particles)
    {
        Lanes squares = 0;
        foreach (ref var some in particles.AsSpan())
            squares += some.Weight * some.Weight;
        return squares.Sum() * particles.Length * Lanes.Width > 2;
    }

    /// <summary>Copies trade rate against wander, which parts them without changing how fast they wear now.</summary>
    /// <param name="blocks">How many blocks are to be left, if fewer than there are.</param>
    public static void Run(WearState state, WearModel model, int? blocks = null)
    {
        var kept = blocks ?? state.Blocks.Length;
        Span<int> picks = stackalloc int[kept * Lanes.Width];
        PickSystematically(state.Blocks, state.Chance.Uniform(), picks);
        foreach (var channel in state.Channels.Values.Where(channel => channel.IsBegun))
        {
            ParticleBlocks.Gather(channel.Blocks, picks);
            if (kept < state.Blocks.Length)
                channel.Blocks = [.. channel.Blocks.AsSpan(0, kept), channel.Blocks[^1]];
        }

        ParticleBlocks.Gather(state.Blocks, picks);
        if (kept < state.Blocks.Length)
            state.Blocks = state.Blocks[..kept];

        var draws = new NormalDraws(state.Chance);
        foreach (ref var some in state.Blocks.AsSpan())
        {
            var trade = TradedShare * model.RateWander * draws.Next();
            some.Weight = 1.0 / picks.Length;
            some.Rate += trade;
            some.Wander -= trade;
        }
    }

    private static void PickSystematically(Particles[] particles, double offset, Span<int> picks)
    {
        var from = 0;
        var sum = WeightOf(0);
        for (var i = 0; i < picks.Length; i++)
        {
            while (sum * picks.Length < i + offset && from + 1 < particles.Length * Lanes.Width)
                sum += WeightOf(++from);
            picks[i] = from;
        }

        double WeightOf(int particle) => particles[particle / Lanes.Width].Weight[particle % Lanes.Width];
    }
}
