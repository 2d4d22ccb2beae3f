using System.Runtime.InteropServices;

namespace CncAdvisor.Advising.Wear;

/// <summary>
/// Weighted quantiles of the particles, from a histogram; sorting would be the largest cost of a pass. The bins go by the
/// bits of a float, which grow as its logarithm, so a few particles that run away do not coarsen the rest.
/// </summary>
internal static class Quantiles
{
    private const int Bins = 256;

    /// <summary>Added to each value, so that a zero is only a few octaves from the others.</summary>
    private const float Offset = 0.05f;

    /// <param name="values">One for each particle, and none negative. They are overwritten.</param>
    /// <param name="shares">In rising order. Each is replaced by its quantile.</param>
    public static void Find(Particles[] particles, Span<Lanes> values, Span<double> shares)
    {
        var (least, most) = ShiftAndBound(values);
        var shift = Math.Max(0, 32 - int.LeadingZeroCount((most - least) / Bins));
        Span<float> weights = stackalloc float[Bins];
        for (var block = 0; block < values.Length; block++)
        {
            var bits = MemoryMarshal.Cast<Lanes, int>(values.Slice(block, 1));
            var own = MemoryMarshal.Cast<Lanes, float>(new ReadOnlySpan<Lanes>(in particles[block].Weight));
            for (var lane = 0; lane < Lanes.Width; lane++)
                weights[(bits[lane] - least) >> shift] += own[lane];
        }

        var last = (most - least) >> shift;
        var bin = 0;
        var below = 0.0;
        foreach (ref var share in shares)
        {
            while (bin < last && below + weights[bin] < share)
                below += weights[bin++];
            var within = weights[bin] > 0 ? (share - below) / weights[bin] : 1;
            var bits = Math.Min(least + (bin + within) * (1 << shift), most);
            share = Math.Max(0, BitConverter.Int32BitsToSingle((int)bits) - Offset);
        }
    }

    /// <summary>Returns the bits of the least value and of the greatest.</summary>
    private static (int Least, int Most) ShiftAndBound(Span<Lanes> values)
    {
        const float Beyond = 1e9f;
        Lanes lows = Beyond;
        Lanes highs = 0;
        foreach (ref var value in values)
        {
            // What is not a number counts as the greatest.
            value = Lanes.Max(Lanes.IfBelow(value, Beyond, value, Beyond), 0) + Offset;
            lows = Lanes.Min(lows, value);
            highs = Lanes.Max(highs, value);
        }
        var least = lows[0];
        var most = highs[0];
        for (var lane = 1; lane < Lanes.Width; lane++)
        {
            least = Math.Min(least, lows[lane]);
            most = Math.Max(most, highs[lane]);
        }
        return (BitConverter.SingleToInt32Bits(least), BitConverter.SingleToInt32Bits(most));
    }
}
