using System.Globalization;
using System.Text.RegularExpressions;

namespace CncAdvisor.Dashboard.Forms;

/// <summary>A number as a person or a gauge types it: with either decimal mark, perhaps with its thousands marked, and perhaps with a unit.</summary>
/// <param name="Value">With a lone mark read as the decimal one.</param>
/// <param name="AsThousands">The other reading, where a lone mark stands before three digits, as in 1,200.</param>
/// <param name="Unit">Empty if none was typed.</param>
internal sealed partial record TypedNumber(double Value, double? AsThousands, string Unit)
{
    /// <summary>Null if it is no number.</summary>
    public static TypedNumber? Read(string text)
    {
        if (Parts().Match(text.Trim().Replace('−', '-')) is not { Success: true } parts)
            return null;
        string Part(string name) => parts.Groups[name].Value;
        double Signed(string digits) =>
            double.Parse(Part("sign") + digits + Part("exponent"), NumberStyles.Float, CultureInfo.InvariantCulture);

        var digits = Part("digits").TrimEnd();
        var grouped = Grouped().Match(digits) is { Success: true } match ? Signed(Ungrouped(match)) : (double?)null;
        if (Plain().IsMatch(digits))
            return new(Signed(digits.Replace(',', '.')), grouped, Part("unit"));
        return grouped is { } value ? new(value, null, Part("unit")) : null;
    }

    private static string Ungrouped(Match grouped) =>
        $"{string.Concat(grouped.Groups["whole"].Value.Where(char.IsAsciiDigit))}.{grouped.Groups["fraction"].Value}";

    [GeneratedRegex(
        @"^(?<sign>[+-]?)\s*(?<digits>[0-9.,][0-9.,'’\s]*)(?<exponent>[eE][+-]?[0-9]{1,4})?\s*(?<unit>[^0-9]*)$"
    )]
    private static partial Regex Parts();

    [GeneratedRegex(@"^([0-9]+[.,]?[0-9]*|[.,][0-9]+)$")]
    private static partial Regex Plain();

    /// <summary>One mark between the thousands, and another before any fraction.</summary>
    [GeneratedRegex(
        @"^(?<whole>[1-9][0-9]{0,2}(?<mark>[.,'’\s])[0-9]{3}(\k<mark>[0-9]{3})*)((?!\k<mark>)[.,](?<fraction>[0-9]+))?$"
    )]
    private static partial Regex Grouped();
}
