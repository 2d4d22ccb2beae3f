namespace CncAdvisor.Advising.Wear;

/// <summary>One possible history of an edge. The order of the fields is part of the stored format.</summary>
public struct Particle
{
    internal float Weight;

    /// <summary>The share of this edge's life that is used, and the wear there as a share of the limit.</summary>
    internal float Life,
        Wear;

    /// <summary>The logarithm of this edge's rate against the law's, and its present wander from that.</summary>
    internal float Rate,
        Wander;

    /// <summary>The logarithm of this edge's run-in against the usual one.</summary>
    internal float RunIn;

    internal static void Normalise(Particle[] particles)
    {
        var total = 0.0;
        foreach (var particle in particles)
            total += particle.Weight;
        foreach (ref var particle in particles.AsSpan())
            particle.Weight = (float)(total > 0 ? particle.Weight / total : 1.0 / particles.Length);
    }

    internal static double[] Quantiles(Particle[] particles, Func<Particle, double> value, params double[] shares)
    {
        var items = new (double Value, float Weight)[particles.Length];
        for (var i = 0; i < items.Length; i++)
            items[i] = (value(particles[i]), particles[i].Weight);
        return Array.ConvertAll(shares, share => Select(items, share));
    }

    /// <summary>Quickselect by weight. Sorting instead would be the largest cost of a pass.</summary>
    private static double Select(Span<(double Value, float Weight)> items, double share)
    {
        while (true)
        {
            var (pivot, below, above, under, equal) = (items[items.Length / 2].Value, 0, items.Length, 0.0, 0.0);
            for (var i = 0; i < above; )
            {
                var item = items[i];
                if (item.Value < pivot)
                    (items[i], items[below], under, below, i) = (
                        items[below],
                        item,
                        under + item.Weight,
                        below + 1,
                        i + 1
                    );
                else if (item.Value > pivot)
                    (items[i], items[above - 1], above) = (items[above - 1], item, above - 1);
                else
                    (i, equal) = (i + 1, equal + item.Weight);
            }
            if (share <= under && below > 0)
            {
                items = items[..below];
                continue;
            }
            if ((share -= under + equal) <= 0 || above == items.Length)
                return pivot;
            items = items[above..];
        }
    }
}
