using System.Text.Json.Serialization;
using CncAdvisor.Advising.Wear;
using static System.FormattableString;

namespace CncAdvisor.Advising.Tooling;

/// <summary>Why a wear offset is not believed.</summary>
internal enum OffsetDoubt
{
    None,
    TooLarge,
    Leap,
    TooFine,
    WrongWay,
}

/// <summary>What one insert's X wear offset has done, in millimetres of diameter.</summary>
/// <param name="Last">Its newest reading.</param>
/// <param name="Believed">Its newest reading that was within reach of the one before.</param>
internal sealed record OffsetTrack(double Last, double Believed, Warmth Warmth)
{
    /// <summary>An offset that leans this far against wear may have the wrong sign.</summary>
    private const double MostLeanAgainstMm = 0.005;

    /// <summary>The sum of its ordinary corrections, less those that heat explains. Its sign shows which way wear drives it.</summary>
    public double Lean { get; init; }

    /// <summary>The corrections against wear that heat could still explain.</summary>
    public double HeatRoom { get; init; }

    /// <summary>The range of the readings that were believed since the tool was set, and of zero.</summary>
    public double LeastMm { get; init; }
    public double MostMm { get; init; }

    /// <summary>It has been seen to be reset, so this shop does that with a new edge.</summary>
    public bool IsEverReset { get; init; }

    public OffsetDoubt Doubt { get; init; }

    /// <summary>The passes in a row in which it was out of reach, and the corrections in a row that were too fine.</summary>
    public int PassesAway { get; init; }
    public int FineSteps { get; init; }

    /// <summary>The share of the shop's count since the offset, or a gauged size, was last taken as evidence.</summary>
    public double CountsUnread { get; init; }

    /// <summary>The last such evidence was a gauged size, which says more than the offset alone.</summary>
    public bool IsGauged { get; init; }

    [JsonIgnore]
    public bool IsBelieved => Doubt == OffsetDoubt.None;

    /// <summary>What a gauged size says of wear. Null unless the offset is believed, since corrections hide wear from the gauge.</summary>
    public SizeEvidence? Beside(double sizeMm, PartSize size, WearModel model) =>
        IsBelieved && size.WearDirection * Lean <= MostLeanAgainstMm
            ? new(size.WearDirection * (sizeMm - size.CentreMm - Believed), Warmth.Variance, model)
            : null;

    /// <summary>Null while it is believed.</summary>
    public string? DoubtInWords(string tool) =>
        Doubt switch
        {
            OffsetDoubt.TooLarge => Invariant(
                $"The wear offset of tool {tool} reads {Last:0.####} mm, which is no wear offset, so it is not used. Check the source and the scale of wearOffsetXMm: it may be in micrometres, or be the geometry offset."
            ),
            OffsetDoubt.Leap => Invariant(
                $"The wear offset of tool {tool} went from {Believed:0.000} mm to {Last:0.000} mm at once, so it is not used. Check it at the control for a slipped decimal or a wrong sign, and gauge the last part."
            ),
            OffsetDoubt.TooFine =>
                $"The wear offset of tool {tool} moves by less than a micrometre at a time, so it is not used. If the control is in inches, give wearOffsetXMm the unit \"inch\".",
            OffsetDoubt.WrongWay =>
                $"The wear offset of tool {tool} moves against wear, so it is not used. Check whether its size is a bore, or give wearOffsetXMm a scale of -1.",
            _ => null,
        };
}
