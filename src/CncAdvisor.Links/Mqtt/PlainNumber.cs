namespace CncAdvisor.Links.Mqtt;

/// <summary>Reads the short decimals that controls send, to the very same double as a full parser and several times sooner.</summary>
internal static class PlainNumber
{
    /// <summary>So many digits, and the power of ten below them, are exact as doubles, so their quotient is rounded once.</summary>
    private const int MostCharacters = 15;

    /// <summary>Null for a number that is long or has an exponent.</summary>
    /// <param name="number">A valid JSON number.</param>
    public static double? Read(ReadOnlySpan<byte> number)
    {
        if (number.Length is 0 or > MostCharacters)
            return null;
        var isNegative = number[0] == '-';
        var digits = 0L;
        var scale = 0L;
        foreach (var character in number[(isNegative ? 1 : 0)..])
        {
            if (character == '.')
            {
                scale = 1;
                continue;
            }
            if (!char.IsAsciiDigit((char)character))
                return null;
            digits = 10 * digits + (character - '0');
            scale *= 10;
        }
        var value = (double)digits / Math.Max(scale, 1);
        return isNegative ? -value : value;
    }
}
