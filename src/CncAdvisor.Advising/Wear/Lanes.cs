using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CncAdvisor.Advising.Wear;

/// <summary>
/// One figure of eight particles, worked on at once. The width is fixed whatever the processor's, so that sums are taken in
/// one order everywhere and a replay gives the same figures.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Lanes(Vector256<float> values)
{
    public const int Width = 8;

    /// <summary>Beyond this power of e lie infinity, and denormal numbers, which are slow.</summary>
    private const float MostExponent = 60;

    private readonly Vector256<float> values = values;

    public float this[int lane] => values[lane];

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lanes(double value) => new(Vector256.Create((float)value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes operator +(Lanes a, Lanes b) => new(a.values + b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes operator -(Lanes a, Lanes b) => new(a.values - b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes operator *(Lanes a, Lanes b) => new(a.values * b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes operator /(Lanes a, Lanes b) => new(a.values / b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes Of(params ReadOnlySpan<float> values) => new(Vector256.Create(values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes Min(Lanes a, Lanes b) => new(Vector256.MinNative(a.values, b.values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes Max(Lanes a, Lanes b) => new(Vector256.MaxNative(a.values, b.values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes Clamp(Lanes value, Lanes least, Lanes most) => Min(Max(value, least), most);

    /// <summary>In each lane, one figure or the other.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Lanes IfBelow(Lanes value, Lanes bound, Lanes then, Lanes otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.LessThan(value.values, bound.values), then.values, otherwise.values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes Sqrt(Lanes value) => new(Vector256.Sqrt(value.values));

    /// <summary>Good to a few parts in a million. The runtime's own works in doubles, and would be a third of the filter's cost.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Lanes Exp(Lanes value)
    {
        const int MantissaBits = 23;
        const float Ln2 = 0.693147181f;
        var power = Clamp(value, -MostExponent, MostExponent).values;
        var octaves = Vector256.Round(power * (1 / Ln2));
        var rest = power - octaves * Ln2;
        var series = Vector256.Create(1f / 24) + rest * (1f / 120);
        series = Vector256.Create(1f / 6) + rest * series;
        series = Vector256.Create(1f / 2) + rest * series;
        series = Vector256<float>.One + rest * (Vector256<float>.One + rest * series);
        return new((series.AsInt32() + (Vector256.ConvertToInt32Native(octaves) << MantissaBits)).AsSingle());
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes Log(Lanes value) => new(Vector256.Log(value.values));

    /// <summary>Of a value that is not negative.</summary>
    public static Lanes Pow(Lanes value, Lanes power) => Exp(power * Log(Max(value, 1e-20)));

    /// <summary>One lane at a time, for a function that takes no more.</summary>
    public Lanes Each(Func<double, double> function)
    {
        Span<float> results = stackalloc float[Width];
        for (var lane = 0; lane < Width; lane++)
            results[lane] = (float)function(values[lane]);
        return Of(results);
    }

    /// <summary>Of as many figures as fill whole blocks.</summary>
    public static Lanes[] Split(float[] values) => [.. values.Chunk(Width).Select(some => Of(some))];

    public double Largest()
    {
        var largest = values[0];
        for (var lane = 1; lane < Width; lane++)
            largest = Math.Max(largest, values[lane]);
        return largest;
    }

    public double Sum() => Vector256.Sum(values);
}
