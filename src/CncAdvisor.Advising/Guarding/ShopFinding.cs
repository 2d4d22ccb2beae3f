using CncAdvisor.Advising.Tooling;
using static System.FormattableString;

namespace CncAdvisor.Advising.Guarding;

/// <summary>What each thing that a shop might do would save on one part, beside what the part's cutting costs as programmed.</summary>
internal readonly record struct Gains(double Cost, double Following, double Reporting, double Measuring)
{
    public static Gains operator +(Gains a, Gains b) =>
        new(a.Cost + b.Cost, a.Following + b.Following, a.Reporting + b.Reporting, a.Measuring + b.Measuring);
}

/// <summary>Which kind of shop a lathe has turned out to be in, and what other habits would be worth to it.</summary>
/// <param name="Told">Of its edge changes, those that a report or a life counter told.</param>
internal sealed record ShopFinding(ShopHabit Habit, Frequency Told, Gains Gains)
{
    // From this share of changes told, nearly all are; below the next, nearly none.
    private const double MostlyTold = 0.85;
    private const double HardlyTold = 0.15;

    private const double LeastGainPct = 0.5;

    public string InWords()
    {
        var reportsAll = Told is { All: > 0 } && Told.Yes / Told.All >= MostlyTold;
        (string Doing, double Gain)?[] choices =
        [
            Habit.FollowsRequests ? null : ("changing edges when asked", Gains.Following),
            reportsAll ? null : ("reporting every change", Gains.Reporting),
            ("measuring", Gains.Measuring),
        ];
        var worth = choices
            .OfType<(string Doing, double Gain)>()
            .Select((choice, index) => $"{choice.Doing}{(index == 0 ? " would save" : "")} {Amount(choice.Gain)}")
            .ToList();
        var all = worth is [.. var some, var last] and [_, _, ..] ? $"{string.Join(", ", some)}, and {last}" : worth[0];
        return Gains.Cost > 0 ? $"{Kind()}; of the cost of cutting, {all}." : $"{Kind()}.";
    }

    private string Kind()
    {
        if (Told.All == 0)
            return "No edge change has been seen yet, so advice keeps each edge's life as it is";

        var when = Habit switch
        {
            { FollowsRequests: true, KeepsACount: true } =>
                "at the shop's own count, or sooner when they are asked for",
            { FollowsRequests: true } => "when they are asked for",
            { KeepsACount: true } => "by the shop's own count",
            { KeepsItsOwnTime: true } => "in the shop's own time",
            _ => "in a way that is not clear yet",
        };
        var reported = (Told.Yes / Told.All) switch
        {
            >= MostlyTold => "the changes are reported",
            >= HardlyTold => "some changes are reported",
            _ => "the changes are not reported",
        };
        return $"Edges are changed here {when}, and {reported}";
    }

    private string Amount(double gain) =>
        100 * gain / Gains.Cost is >= LeastGainPct and var pct
            ? Invariant($"about {Math.Max(pct, 1):0}%")
            : "next to nothing";
}
