using System.Text.RegularExpressions;

namespace CncAdvisor.Shop.SetUp;

/// <summary>A control and a file spell one program's name in several ways: O0123 and 123, or /_N_MPF_DIR/_N_SHAFT_MPF and shaft.mpf.</summary>
internal static partial class ProgramNames
{
    public static bool AreSame(string one, string other) => Plain(one) == Plain(other);

    private static string Plain(string name)
    {
        var bare = Wrapping().Replace(name.Trim().Split('/', '\\')[^1], "");
        var number = Number().Match(bare);
        return number.Success
            ? number.Groups[1].Value
            : string.Concat(bare.Where(char.IsLetterOrDigit)).ToUpperInvariant();
    }

    /// <summary>SINUMERIK's prefix and suffix, and a file's extension.</summary>
    [GeneratedRegex(@"^%?_N_|_[MS]PF$|\.[A-Z]{1,4}$", RegexOptions.IgnoreCase)]
    private static partial Regex Wrapping();

    /// <summary>A comment may follow it.</summary>
    [GeneratedRegex(@"^[O:]?0*(\d+)\s*(\(|$)", RegexOptions.IgnoreCase)]
    private static partial Regex Number();
}
