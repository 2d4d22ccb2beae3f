using System.Globalization;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Programs.Metal;

/// <summary>A bar or a tube before it is cut. Its length runs back from Z0.</summary>
public sealed record Blank(double DiameterMm, double LengthMm)
{
    /// <summary>The width of a grooving blade of which nothing is known.</summary>
    public const double UsualBladeMm = 3;

    public const double SmallestMm = 0.1;

    private const double LargestMm = 20_000;

    public double BoreMm { get; init; }

    /// <summary>Metal in front of Z0, for facing.</summary>
    public double FaceMm { get; init; }

    /// <summary>It was given in inches, and so are the sizes beside it unless they say otherwise.</summary>
    public bool IsInch { get; init; }

    /// <param name="name">Puts a key as the user wrote it, such as --stock for stock.</param>
    public static Blank Parse(string stock, string? bore, string? face, Func<string, string> name)
    {
        var isInch = UnitOf(stock).IsInch == true;
        var sizes = Array.ConvertAll(stock.Split('x', 'X', '×', '*'), size => Size(size, isInch));
        if (sizes is not [>= SmallestMm, >= SmallestMm])
            throw new InputException(
                $"{name("stock")} is \"{stock}\"; give the diameter and the length, as in 60x120 or 2.5x4in."
            );
        var blank = new Blank(sizes[0]!.Value, sizes[1]!.Value) { IsInch = isInch };
        blank = blank with { BoreMm = blank.Beside(bore, name("bore")), FaceMm = blank.Beside(face, name("face")) };
        return blank.BoreMm < blank.DiameterMm
            ? blank
            : throw new InputException($"{name("bore")} is {bore}, which leaves no wall; give less than the diameter.");
    }

    /// <summary>A size that is given beside the stock, in mm; 0 if there is none.</summary>
    public double Beside(string? text, string name) =>
        Size(text ?? "0", IsInch)
        ?? throw new InputException($"{name} is \"{text}\"; give a size such as 20, 20mm or 0.75in.");

    private static (string Number, bool? IsInch) UnitOf(string text)
    {
        var number = text.Trim().TrimEnd("inchesmINCHESM\"".ToCharArray());
        return text.Trim()[number.Length..].ToUpperInvariant() switch
        {
            "" => (number, null),
            "MM" => (number, false),
            "IN" or "INCH" or "INCHES" or "\"" => (number, true),
            _ => (text, null),
        };
    }

    private static double? Size(string text, bool isUsuallyInch)
    {
        var (number, isInch) = UnitOf(text);
        if (!double.TryParse(number.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var size))
            return null;
        var mm = isInch ?? isUsuallyInch ? size * Measure.MmAnInch : size;
        return mm is >= 0 and <= LargestMm ? mm : null;
    }
}
