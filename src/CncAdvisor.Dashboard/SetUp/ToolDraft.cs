using CncAdvisor.Advising;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Dashboard.SetUp;

/// <summary>A tool's entry while it is being filled in.</summary>
internal sealed class ToolDraft(ListedTool? entry)
{
    public Duty? Duty { get; set; } = entry?.Duty;
    public double? PartsPerEdge { get; set; } = entry?.PartsPerEdge;
    public double? WearLimitMm { get; set; } = entry?.WearLimitMm ?? new Tool().WearLimitMm;
    public double? NoseRadiusMm { get; set; } = entry?.NoseRadiusMm;
    public double? MaxRaUm { get; set; } = entry?.MaxRaUm;
    public string? Insert { get; set; } = entry?.Insert;
    public bool IsForEveryProgram { get; set; } = entry is { Program: null };

    /// <summary>Null until it has been given, since a tool that is being switched on starts with its duty's usual one.</summary>
    public (double? Low, double? High)? Feeds { get; set; } =
        entry is null ? null : (entry.MinFeedMmRev, entry.MaxFeedMmRev);
    public double? MaxSpeedMMin { get; set; } = entry?.MaxSpeedMMin;

    public double? NominalMm { get; set; } = entry?.Size?.NominalMm;
    public double? LowMm { get; set; } = entry?.Size?.LowMm;
    public double? HighMm { get; set; } = entry?.Size?.HighMm;
    public bool IsBore { get; set; } = entry?.Size?.Inside ?? false;

    public double?[] SpindlePct { get; } = [entry?.SpindlePct?[0], entry?.SpindlePct?[1]];
    public double?[] FeedPct { get; } = [entry?.FeedPct?[0], entry?.FeedPct?[1]];
    public double? EdgeCost { get; set; } = entry?.EdgeCost;

    public bool HasSize => (NominalMm ?? LowMm ?? HighMm) is not null;

    /// <param name="lathes">Gives the end of a band that was left empty.</param>
    public ListedTool ToEntry(string program, string tool, OverrideBand lathes) =>
        new()
        {
            Program = IsForEveryProgram || program == "" ? null : program,
            Tool = tool,
            Duty = Duty ?? Advising.Duty.Finishing,
            PartsPerEdge = PartsPerEdge ?? 0,
            WearLimitMm = WearLimitMm ?? 0,
            NoseRadiusMm = NoseRadiusMm,
            MaxRaUm = MaxRaUm,
            Insert = Insert,
            MinFeedMmRev = Feeds?.Low,
            MaxFeedMmRev = Feeds?.High,
            MaxSpeedMMin = MaxSpeedMMin,
            SpindlePct = BandOf(SpindlePct, lathes.SpindlePct),
            FeedPct = BandOf(FeedPct, lathes.FeedPct),
            EdgeCost = EdgeCost,
            Size = HasSize
                ? new()
                {
                    NominalMm = NominalMm ?? 0,
                    LowMm = LowMm ?? 0,
                    HighMm = HighMm ?? 0,
                    Inside = IsBore,
                }
                : null,
        };

    private static double[]? BandOf(double?[] typed, double[] lathes) =>
        typed is [null, null] ? null : [typed[0] ?? lathes[0], typed[1] ?? lathes[1]];
}
