using System.Globalization;
using CncAdvisor.Advising.Tooling;
using CncAdvisor.Machining.Reports;

namespace CncAdvisor.Dashboard.Components;

/// <summary>Sizes as an operator reads them.</summary>
internal static class SizeWords
{
    /// <summary>A correction of less than this share of the tolerance would only chase the scatter.</summary>
    private const double LeastCorrectionShare = 0.1;

    public static string Figure(double mm, Units units) =>
        units.OfMm(mm).ToString(units.Inch ? "0.0000" : "0.000", CultureInfo.InvariantCulture);

    public static string Course(SizeOutlook size, Units units)
    {
        if (size.NextMm is not { } next)
            return size.Parts is []
                ? "Gauge a part, and this shows where its size is going."
                : "The edge or the job has changed, or the lathe has stood, since the last part was gauged. Gauge the next one.";
        var expected = $"The next part should measure {Figure(next, units)} {units.Length}";
        var limit = size.TrendMm > 0 ? "upper" : "lower";
        return size.PartsToLimit switch
        {
            0 => $"{expected}, which is outside its limits.",
            { } parts => $"{expected}. The {limit} limit is about {Words.Count(parts, "part")} away.",
            _ => $"{expected}, and the size is steady.",
        };
    }

    /// <summary>Null where there is nothing to say.</summary>
    public static string? Correction(SizeOutlook size, Units units)
    {
        if (size.CorrectionMm is not { } correction)
            return null;
        if (Math.Abs(correction) < LeastCorrectionShare * size.Limits.ToleranceMm)
            return "It is centred, so leave the offset as it is.";
        var change =
            $"To centre it, change the X wear offset by {Signed(correction, units)} {units.Length} on the diameter";
        return size.OffsetMm is { } offset
            ? $"{change}, from {Signed(offset, units)} to {Signed(offset + correction, units)}."
            : $"{change}, unless that has been done since the last part was gauged.";
    }

    private static string Signed(double mm, Units units) => $"{(mm < 0 ? "−" : "+")}{Figure(Math.Abs(mm), units)}";
}
