using CncAdvisor.Advising.Motion;

namespace CncAdvisor.Advising.Tooling;

/// <summary>One gauged part.</summary>
/// <param name="OffsetMm">The wear offset with which it was made, if the lathe shows that.</param>
public sealed record GaugedPart(int PartsAgo, double SizeMm, double? OffsetMm);

/// <summary>What an operator needs of one diameter: how it has run, where it is going, and how to centre it.</summary>
/// <param name="Parts">The oldest first.</param>
public sealed record SizeOutlook(string Program, PartSize Limits, IReadOnlyList<GaugedPart> Parts)
{
    private const int MostParts = 60;

    /// <summary>Past this many parts, the edge will have been changed before the size matters.</summary>
    private const int MostPartsAhead = 999;

    /// <summary>The size that the next part is expected to have. Null until a part has been gauged since the edge, the job or the heat last changed.</summary>
    public double? NextMm { get; init; }

    /// <summary>How far the size moves with each part.</summary>
    public double? TrendMm { get; init; }

    /// <summary>The parts that can still be made within the limits, with no correction; null if the size is not on its way to one.</summary>
    public int? PartsToLimit { get; init; }

    /// <summary>What to add to the X wear offset, as a change of diameter, to centre the next part.</summary>
    public double? CorrectionMm { get; init; }

    /// <summary>The offset of the last pass, to which that is to be added.</summary>
    public double? OffsetMm { get; init; }

    /// <param name="wearTrendMm">How far wear is expected to move the size with each part.</param>
    public static SizeOutlook Of(string program, PartSize limits, Station station, double wearTrendMm)
    {
        var ledger = station.Ledger;
        var gauged = ledger
            .Entries.Where(entry => entry is { Kind: EntryKind.SizeMeasured, Status: EntryStatus.Taken })
            .Where(entry => entry.Position > ledger.First && ledger.At(entry.Position - 1).Place.Program == program)
            .OrderBy(entry => entry.Position)
            .TakeLast(MostParts)
            .ToList();
        var offset = station.Now.Insert.Offset is { IsBelieved: true } believed ? believed.Believed : (double?)null;
        var parts = gauged.ConvertAll(entry => new GaugedPart(
            ledger.PartsSince(entry.Position),
            ((SizeMeasured)entry.Input).SizeMm,
            offset is null ? null : OffsetBefore(entry.Position, ledger)
        ));
        var outlook = new SizeOutlook(program, limits, parts) { OffsetMm = offset };
        var since = LastUpset(station);
        var current = parts.Where((_, i) => gauged[i].Position > since).ToList();
        return current is [] ? outlook : outlook.Following(SizeTrend.Of(current, offset, wearTrendMm));
    }

    private static double? OffsetBefore(int position, Ledger ledger)
    {
        var index = ledger.Cuttings.FindLastIndex(position - 1 - ledger.First, cutting =>
            cutting.WearOffsetMm is not null
        );
        return index < 0 ? null : Math.Round(ledger.Cuttings[index].WearOffsetMm ?? 0, 5);
    }

    /// <summary>The position from which sizes say anything of the next part: since the edge was fitted, the job set up, or the lathe stood long.</summary>
    private static int LastUpset(Station station)
    {
        var index = station.Ledger.Cuttings.FindLastIndex(cutting =>
            cutting.StopBefore == Stop.Long || cutting.Is(CuttingMarks.SetUp)
        );
        return Math.Max(station.Edge.Position, station.Ledger.First + index);
    }

    private SizeOutlook Following(SizeTrend trend)
    {
        var isWithin = trend.NextMm >= Limits.LowMm && trend.NextMm <= Limits.HighMm;
        var ahead = ((trend.MmAPart > 0 ? Limits.HighMm : Limits.LowMm) - trend.NextMm) / trend.MmAPart;
        return this with
        {
            NextMm = Math.Round(trend.NextMm, 4),
            TrendMm = Math.Round(trend.MmAPart, 6),
            PartsToLimit =
                !isWithin ? 0
                : Math.Abs(ahead) < MostPartsAhead ? (int)ahead + 1
                : null,
            // Adding zero turns a rounded −0 into 0.
            CorrectionMm = Math.Round(Limits.CentreMm - trend.NextMm, 3) + 0,
        };
    }
}
