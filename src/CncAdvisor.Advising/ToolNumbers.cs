using System.Globalization;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Advising;

/// <summary>
/// Many controls report a tool as its station and its offset: T0101, T0111 and 707 are stations 1, 1 and 7. Others
/// number the tools of a magazine, where 2201 and 2202 are two tools. The settings tell which, as far as they can.
/// </summary>
public sealed class ToolNumbers(AdvisorSettings settings)
{
    private readonly HashSet<string> listed = [.. settings.Listed().Select(entry => entry.Tool)];
    private readonly bool listsWholeNumbers = settings.Listed().Any(entry => Split(entry.Tool) is not null);

    /// <summary>Most samples repeat the tool of the one before.</summary>
    private (string? Reported, string? Name) last;

    /// <summary>Tool 2 comes before tool 10.</summary>
    public static IComparer<string> Order { get; } =
        Comparer<string>.Create((a, b) => a.Length == b.Length ? string.CompareOrdinal(a, b) : a.Length - b.Length);

    /// <summary>The station of a number that may end in an offset; null for any other name.</summary>
    public static string? StationOf(string reported) => Split(reported)?.Station.ToString(CultureInfo.InvariantCulture);

    /// <summary>A tool as a plant file gives it, in its one spelling.</summary>
    public static string Checked(string given, Problems at)
    {
        var tool = Sample.ToolName(given);
        at.AddIf(
            tool == "",
            "tool",
            $"is \"{given}\", which controls report while no tool is in place; give the tool's number or name."
        );
        return tool;
    }

    public string NameOf(string reported)
    {
        if (reported != last.Reported)
            last = (reported, EndsInOffset(reported) ? StationOf(reported) : reported);
        return last.Name!;
    }

    private static (int Station, int Offset)? Split(string name) =>
        int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
        && number is >= 100 and <= 9999
            ? Math.DivRem(number, 100)
            : null;

    private bool EndsInOffset(string reported)
    {
        if (listsWholeNumbers || Split(reported) is not var (station, offset))
            return false;
        // By custom a station's offsets are its own number, or that plus tens; 00 cancels the offset.
        var isCustomary = offset >= station && (offset - station) % 10 == 0;
        var fitsStation = isCustomary || offset == 0;
        return fitsStation || listed.Contains(StationOf(reported)!);
    }
}
