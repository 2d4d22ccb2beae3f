namespace CncAdvisor.Advising.Wear;

/// <summary>One possible history of an edge. The order of the fields is part of the stored format.</summary>
public struct Particle
{
    internal float Weight;

    /// <summary>The share of this edge's life that is used, and the wear there as a share of the limit.</summary>
    internal float Life, Wear;

    /// <summary>The logarithm of this edge's rate against the law's, and its present wander from that.</summary>
    internal float Rate, Wander;

    /// <summary>The logarithm of this edge's run-in against the usual one.</summary>
    internal float RunIn;

    internal static void Normalise(Particle[] particles)
    {
        var total = 0.0;
        foreach (var particle in particles) total += particle.Weight;
        foreach (ref var particle in particles.AsSpan()) particle.Weight = (float)(total > 0 ? particle.Weight / total : 1.0 / particles.Length);
    }

    internal static double[] Quantiles(Particle[] particles, Func<Particle, double> value, params double[] shares)
    {
        var (values, weights) = (Array.ConvertAll(particles, p => value(p)), Array.ConvertAll(particles, p => p.Weight));
        Array.Sort(values, weights);
        return Array.ConvertAll(shares, share =>
        {
            var i = 0;
            for (var sum = (double)weights[0]; sum < share && i + 1 < values.Length; sum += weights[i]) i++;
            return values[i];
        });
    }
}
