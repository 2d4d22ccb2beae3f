namespace CncAdvisor.Machining;

/// <summary>
/// Seeded random numbers (SplitMix64). Its whole state is one number, so it can be stored and resumed, and its
/// sequence does not depend on the runtime's version.
/// </summary>
public sealed class Chance(ulong state)
{
    public ulong State { get; private set; } = state;

    /// <summary>Uniform, above 0 and below 1.</summary>
    public double Uniform()
    {
        var z = State += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return (((z ^ (z >> 31)) >> 12) + 0.5) / (1UL << 52);
    }

    public double Between(double low, double high) => low + (high - low) * Uniform();

    public int Below(int count) => (int)(Uniform() * count);

    public double Normal() => Math.Sqrt(-2 * Math.Log(Uniform())) * Math.Cos(2 * Math.PI * Uniform());

    /// <summary>An independent sequence.</summary>
    public Chance Fork() => new((ulong)(Uniform() * (1UL << 52)));
}
