namespace CncAdvisor.Machining.Input;

/// <summary>A metric unit and its twin in an inch shop: how each is shown, and how each ends a key.</summary>
/// <param name="InchSize">One of the inch unit, in the metric one.</param>
/// <param name="InchEndings">The usual one first.</param>
public sealed record Measure(string Symbol, string Ending, string InchSymbol, double InchSize, string[] InchEndings)
{
    public const double MmAnInch = 25.4;
    public const double MetresAFoot = 0.3048;

    private const double NewtonsAPound = 4.4482216152605;

    /// <summary>Mechanical horsepower: 550 foot-pounds a second.</summary>
    private const double KwAHorsepower = 550 * MetresAFoot * NewtonsAPound / 1000;

    /// <summary>An ending stands before any shorter one that it ends in.</summary>
    public static IReadOnlyList<Measure> All { get; } =
    [
        new("mm/rev", "MmRev", "in/rev", MmAnInch, ["InRev", "InchRev", "Ipr"]),
        new("mm/min", "MmMin", "in/min", MmAnInch, ["InMin", "InchMin", "Ipm"]),
        new("m/min", "MMin", "ft/min", MetresAFoot, ["FtMin", "Sfm", "Sfpm", "Fpm"]),
        new("mm³", "Mm3", "in³", MmAnInch * MmAnInch * MmAnInch, ["In3"]),
        new("mm", "Mm", "in", MmAnInch, ["In", "Inch"]),
        new("µm", "Um", "µin", MmAnInch / 1000, ["Uin", "Microin", "Microinch", "Microinches"]),
        new("kW", "Kw", "hp", KwAHorsepower, ["Hp"]),
        new("Nm", "Nm", "lbf·ft", NewtonsAPound * MetresAFoot, ["LbfFt", "LbFt", "FtLb"]),
        new("MPa", "Mpa", "psi", NewtonsAPound / (MmAnInch * MmAnInch), ["Psi"]),
        new("N", "N", "lbf", NewtonsAPound, ["Lbf"]),
    ];

    /// <summary>Of a key such as diameterMm; null if it ends in no unit that has a twin.</summary>
    public static Measure? OfKey(string key) =>
        All.FirstOrDefault(measure => key.EndsWith(measure.Ending, StringComparison.Ordinal));

    public static Measure? OfSymbol(string symbol) => All.FirstOrDefault(measure => measure.Symbol == symbol);

    /// <summary>A key's twins in inch units, the usual one first.</summary>
    public static IEnumerable<string> TwinsOf(string key) =>
        OfKey(key) is { } measure ? measure.InchEndings.Select(ending => key[..^measure.Ending.Length] + ending) : [];

    /// <summary>Without the last digits, so that 1.5 in is 38.1 mm and not a hair less.</summary>
    public double FromInch(double value) => Tidy(value * InchSize);

    public double ToInch(double value) => Tidy(value / InchSize);

    private static double Tidy(double value) => Math.Abs(value) is > 1e-12 and < 1e20 ? (double)(decimal)value : value;
}
