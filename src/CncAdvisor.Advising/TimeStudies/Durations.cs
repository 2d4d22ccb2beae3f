using static System.FormattableString;

namespace CncAdvisor.Advising.TimeStudies;

public static class Durations
{
    public const double HourSeconds = 3600;

    /// <summary>To a few seconds, which is as much as a log supports.</summary>
    public static double Hours(double seconds) => Math.Round(seconds / HourSeconds, 3);

    /// <summary>In the unit that a person would use.</summary>
    public static string InWords(double seconds) =>
        Math.Abs(seconds) switch
        {
            < 120 => Invariant($"{seconds:0} s"),
            < 600 => Invariant($"{seconds / 60:0.#} min"),
            < HourSeconds => Invariant($"{seconds / 60:0} min"),
            < 100 * HourSeconds => Invariant($"{seconds / HourSeconds:0.#} h"),
            _ => Invariant($"{seconds / HourSeconds:#,0} h"),
        };
}
