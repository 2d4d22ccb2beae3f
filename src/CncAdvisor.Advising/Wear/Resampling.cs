namespace CncAdvisor.Advising.Wear;

/// <summary>Replaces the histories that have become unlikely with copies of the likely ones.</summary>
internal static class Resampling
{
    private const int Count = WearFilter.Count;

    /// <summary>The share of the wander that a copy trades.</summary>
    private const double TradedShare = 0.15;

    /// <summary>Fewer than half of them still count.</summary>
    public static bool IsDue(Particle[] particles) => particles.Sum(p => (double)p.Weight * p.Weight) * Count > 2;

    /// <summary>Copies trade rate against wander, which parts them without changing how fast they wear now.</summary>
    public static void Run(WearState state, WearModel model)
    {
        var picks = PickSystematically(state.Particles, state.Chance.Uniform());
        foreach (var channel in state.Channels.Values.Where(channel => channel.Beliefs.Length > 0))
            Gather(channel.Beliefs, picks);
        Gather(state.Particles, picks);
        foreach (ref var p in state.Particles.AsSpan())
        {
            var trade = (float)(TradedShare * model.RateWander * NormalDraws.Next(state.Chance));
            p.Weight = 1f / Count;
            p.Rate += trade;
            p.Wander -= trade;
        }
    }

    private static int[] PickSystematically(Particle[] particles, double offset)
    {
        var picks = new int[Count];
        var from = 0;
        var sum = (double)particles[0].Weight;
        for (var i = 0; i < Count; i++)
        {
            while (sum < (i + offset) / Count && from + 1 < Count)
                sum += particles[++from].Weight;
            picks[i] = from;
        }
        return picks;
    }

    /// <summary>In place, since a new array would outlive the young collections and pile up across a floor of tools.</summary>
    private static void Gather<T>(T[] items, int[] picks) =>
        Array.ConvertAll(picks, pick => items[pick]).CopyTo(items, 0);
}
