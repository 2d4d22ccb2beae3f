namespace CncAdvisor.Links.Direct;

/// <summary>A peer has sent what its protocol does not allow, or more than is taken.</summary>
/// <param name="what">A noun, such as "a web page".</param>
public sealed class RubbishException(string what, bool isOversized = false) : FormatException($"it sent {what}")
{
    private const int LongestExcerpt = 60;

    public bool IsOversized => isOversized;

    /// <summary>The start of a peer's text, fit to be shown.</summary>
    public static string Excerpt(string text, int most = LongestExcerpt) =>
        string.Concat(text.Trim().Take(most).Select(letter => char.IsControl(letter) ? '?' : letter));
}
