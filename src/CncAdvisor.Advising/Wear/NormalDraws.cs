using CncAdvisor.Machining;
using MathNet.Numerics.Distributions;

namespace CncAdvisor.Advising.Wear;

/// <summary>Standard normal numbers, read in a row from a random place in a shuffled table, which is quicker than drawing each.</summary>
internal struct NormalDraws(Chance chance)
{
    private const int Size = 8192;

    private static readonly float[] Table = Shuffled(Strata(Size + Lanes.Width));

    private int place = chance.Below(Size);

    /// <summary>Evenly spaced quantiles.</summary>
    public static float[] Strata(int count) =>
        [.. Enumerable.Range(0, count).Select(i => (float)Normal.InvCDF(0, 1, (i + 0.5) / count))];

    /// <summary>Quantiles in Halton's order, so that sequences of different primes fill a space evenly between them.</summary>
    public static float[] Halton(int count, int prime)
    {
        double Mirrored(int digits) => digits == 0 ? 0 : (digits % prime + Mirrored(digits / prime)) / prime;
        return [.. Enumerable.Range(1, count).Select(i => (float)Normal.InvCDF(0, 1, Mirrored(i)))];
    }

    /// <summary>Turns normal numbers into those of Student's distribution with three degrees of freedom, by Fisher's series.</summary>
    public static Lanes WithLongTails(Lanes normal)
    {
        var square = normal * normal;
        return normal * (1 + (square + 1) / 12 + (5 * square * square + 16 * square + 3) / 864);
    }

    public Lanes Next()
    {
        place = (place + Lanes.Width) & (Size - 1);
        return Lanes.Of(Table.AsSpan(place, Lanes.Width));
    }

    private static float[] Shuffled(float[] values)
    {
        var order = new Chance(1);
        return [.. values.OrderBy(_ => order.Uniform())];
    }
}
