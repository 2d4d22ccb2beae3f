namespace CncAdvisor.Machining.Methods;

/// <summary>The stretch of a machine's range, from 0 to 1 in logarithms, that a gene spans as a Gray code.</summary>
internal readonly record struct GeneRange(double Low, double High)
{
    public const int Bits = 16;
    private const int Top = (1 << Bits) - 1;

    public double Place(uint gray)
    {
        for (var shift = 1; shift < Bits; shift *= 2)
            gray ^= gray >> shift;
        return double.Lerp(Low, High, (double)gray / Top);
    }

    public uint Code(double place) =>
        (uint)Math.Round(Top * (place - Low) / (High - Low)) is var plain ? plain ^ (plain >> 1) : 0;

    /// <summary>The next range: narrower, unless the best places have moved far from the middle of this one.</summary>
    public GeneRange Around(List<double> best)
    {
        var (least, most) = (best.Min(), best.Max());
        var room = Math.Max(Math.Max(0.17 * (High - Low), Math.Abs(least + most - Low - High) / 2), 1e-7);
        return new(Math.Max(0, least - room), Math.Min(1, most + room));
    }
}
