using System.Text.RegularExpressions;

namespace CncAdvisor.Advising.Passes;

/// <summary>What a line of G-code gives away. Dialects differ, so a doubtful code counts as the unsafe one.</summary>
public static partial class Blocks
{
    public static bool Threads(string block) => ThreadingCode().IsMatch(Comment().Replace(block, " "));

    public static bool MayFeedPerMinute(string block) => PerMinuteCode().IsMatch(Comment().Replace(block, " "));

    // G92 threads when it has a lead and a target; with S alone it clamps rpm. Okuma's G71 and G72 thread when they have a height H.
    [GeneratedRegex(
        @"(?<![A-Z_])(G0*(3[2-6]|33[1256]|63|7[678]|8[48])(?!\d)|G0*92(?!\d)(?=.*[XZUW]\s*[-+=.\d])(?=.*[FE]\s*[=.\d])|G0*7[12](?!\d)(?=.*H\s*[=.\d])|CYCLE(84|840|9[789])(?!\d))",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex ThreadingCode();

    [GeneratedRegex(@"(?<![A-Z_])G0*(94|98|961|971)(?!\d)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PerMinuteCode();

    [GeneratedRegex(@"\([^()]*\)|;.*")]
    private static partial Regex Comment();
}
