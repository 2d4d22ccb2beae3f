using System.Globalization;
using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Reports;

namespace CncAdvisor.Dashboard.Forms;

/// <summary>Reads and writes one kind of quantity in a visitor's units. Its values are always metric.</summary>
internal sealed class QuantityText(QuantityRange range, Units units)
{
    /// <summary>A value with more digits than this was worked out and not typed, and is shown with fewer.</summary>
    private const int MostTypedDigits = 9;
    private const int ShownDigits = 4;

    /// <summary>A size in inches is gauged to so many decimals, however large it is.</summary>
    private const int InchDecimals = 4;
    private const int DigitsOfABound = 3;

    /// <summary>What a slipped decimal mark multiplies a number by.</summary>
    private static readonly double[] Slips = [10, 0.1, 100, 0.01, 1000, 0.001];

    private readonly Measure? measure = range.Unit is null ? null : Measure.OfSymbol(range.Unit);

    public string? Unit => units.Inch && measure is not null ? measure.InchSymbol : range.Unit;

    public string Format(double metric)
    {
        var shown = Shown(metric);
        var isTyped = Rounded(shown, MostTypedDigits) == Rounded(shown, MostTypedDigits + 3);
        if (isTyped)
            return Digits(Rounded(shown, MostTypedDigits));
        return Digits(Unit == "in" && shown >= 1 ? Math.Round(shown, InchDecimals) : Rounded(shown, ShownDigits));
    }

    public Reading<double?> Read(string text)
    {
        if (TypedNumber.Read(text) is not { } typed)
            return Reading<double?>.Wrong(
                "This is not a number. Type digits, with a point or a comma before the decimals."
            );
        if (IsInInches(typed.Unit) is not { } isInches)
            return Reading<double?>.Wrong(
                $"This is not a number{(Unit is null ? "" : $" in {Unit}")}. Type the number alone."
            );

        double Metric(double number) => isInches && measure is not null ? measure.FromInch(number) : number;
        var value = Metric(typed.Value);
        if (typed.AsThousands is not { } thousands || !range.IsUsual(Metric(thousands)))
            return Judged(value);
        return Asking(
            "The mark may stand before decimals or between thousands. Which do you mean?",
            Metric(thousands),
            value
        );
    }

    private static double Rounded(double value, int digits) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>Adding 0 turns -0 into 0.</summary>
    private static string Digits(double value) =>
        (value + 0.0).ToString("0.###############", CultureInfo.InvariantCulture);

    /// <summary>A unit that is typed counts in the place of the page's. Null for one that this quantity does not have.</summary>
    private bool? IsInInches(string typed)
    {
        bool Is(string? unit) =>
            typed.Replace('u', 'µ').Equals(unit?.Replace('u', 'µ'), StringComparison.OrdinalIgnoreCase);
        if (typed == "")
            return units.Inch;
        if (Is(range.Unit))
            return false;
        return Is(measure?.InchSymbol) || (range.Unit == "mm" && (Is("inch") || Is("\""))) ? true : null;
    }

    private Reading<double?> Judged(double value)
    {
        if (!range.IsPossible(value))
            return Asking($"Give a number {Between(range.Least, range.Most)}.", LikelyMeant(value));
        if (range.IsWhole && !double.IsInteger(value))
            return Reading<double?>.Wrong("Give a whole number.");
        if (range.IsUsual(value))
            return value;

        var side = value > range.UsualHigh ? "high" : "low";
        var doubt = Asking(
            $"{WithUnit(value)} is unusually {side}; most lie {Between(range.UsualLow, range.UsualHigh)}. Is it right?",
            LikelyMeant(value)
        );
        return doubt with { Offers = [.. doubt.Offers, ($"Keep {WithUnit(value)}", value)] };
    }

    /// <summary>The same digits with the decimal mark moved least, if that makes a usual value.</summary>
    private double? LikelyMeant(double value) =>
        Slips
            .Select(slip => (double?)Rounded(value / slip, MostTypedDigits + 3))
            .FirstOrDefault(meant => range.IsUsual(meant!.Value));

    private Reading<double?> Asking(string question, params double?[] values)
    {
        var offered = values
            .OfType<double>()
            .Where(range.IsPossible)
            .Where(value => !range.IsWhole || double.IsInteger(value));
        return Reading<double?>.Wrong(question) with
        {
            Offers = [.. offered.Select(value => ($"Use {WithUnit(value)}", (double?)value))],
        };
    }

    /// <summary>The ends are rounded inwards, so that each can be typed as it is shown.</summary>
    private string Between(double low, double high) =>
        $"from {Bound(low, Math.Ceiling)} to {Bound(high, Math.Floor)} {Unit}".TrimEnd();

    private string Bound(double metric, Func<double, double> inwards)
    {
        var shown = Shown(metric);
        var step = Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(shown))) + 1 - DigitsOfABound);
        return Digits(
            shown == 0 ? 0 : Rounded(inwards(Math.Round(shown / step, MostTypedDigits)) * step, DigitsOfABound)
        );
    }

    private string WithUnit(double metric) => $"{Format(metric)} {Unit}".TrimEnd();

    private double Shown(double metric) => units.Inch && measure is not null ? measure.ToInch(metric) : metric;
}
