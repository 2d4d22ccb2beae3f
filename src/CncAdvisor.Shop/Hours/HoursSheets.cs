using CncAdvisor.Advising.TimeStudies;
using CncAdvisor.Machining.Reports;
using static System.FormattableString;

namespace CncAdvisor.Shop.Hours;

/// <summary>The tables behind the report on hours.</summary>
public static class HoursSheets
{
    private const int MostPrograms = 20;
    private const int MostProgramsWithTools = 5;

    /// <summary>A program with no cycle needs this much time for a row of its own, which would otherwise hold only zeros.</summary>
    private const double LeastHoursOfARow = 0.05;

    /// <summary>The tools' medians may add up to so many times the median run, and still be of whole parts.</summary>
    private const double MostToolTimeOfARun = 1.5;

    public static Sheet Days(HoursReport report) =>
        ByState("Day", report.Days.Select(day => (Invariant($"{day.Day:ddd d MMM yyyy}"), day.Hours)));

    /// <summary>By shift, lathe, program and tool.</summary>
    public static IEnumerable<Sheet> Details(HoursReport report)
    {
        yield return ByState("Shift", report.Shifts.Select(shift => (shift.Shift, shift.Hours)));
        if (report.Lathes.Count > 1)
            yield return ByState("Lathe", report.Lathes.Select(lathe => (lathe.Machine ?? "(no name)", lathe.Hours)));
        if (report.Programs.Any(HasFigures))
            yield return Programs(report);
        foreach (var program in report.Programs.Where(each => each.Tools.Count > 0).Take(MostProgramsWithTools))
            yield return Tools(program, report);
    }

    private static Sheet ByState(string by, IEnumerable<(string Name, StateHours Hours)> rows)
    {
        static object?[] Row((string Name, StateHours Hours) row) =>
            [
                row.Name,
                Tenths(row.Hours.Running),
                Tenths(row.Hours.Paused),
                Tenths(row.Hours.Ready),
                Tenths(row.Hours.Offline),
                row.Hours.On > 0 ? Math.Round(100 * row.Hours.RunningShare) : null,
            ];
        string[] headers = [by, "Running, h", "Paused, h", "Ready, h", "Offline, h", "Running while on, %"];
        return new($"By {by.ToLowerInvariant()}", headers, [.. rows.Select(Row)]);
    }

    private static Sheet Programs(HoursReport report)
    {
        object?[] Row(ProgramTimes program) =>
            [
                NameOf(program, report),
                program.Cycles,
                Whole(program.MedianRunningSeconds),
                program.Cycles > 0 ? Invariant($"{program.LowRunningSeconds:0} to {program.HighRunningSeconds:0}") : "",
                Whole(program.MedianWaitSeconds),
                Tenths(program.RunningHours),
                Tenths(program.StoppedHours),
                Tenths(program.WaitingHours),
                Tenths(program.TurnedDownHours),
            ];
        string[] headers =
        [
            "Program",
            "Cycles",
            "Median run, s",
            "Eight runs in ten, s",
            "Median wait, s",
            "Running, h",
            "Stopped, h",
            "Waiting, h",
            "Dials down, h",
        ];
        var shown = report.Programs.Where(HasFigures).Take(MostPrograms).ToList();
        var rest = report.Programs.Except(shown).ToList();
        return new("By program", headers, [.. shown.Select(Row)])
        {
            Notes = rest is []
                ? []
                :
                [
                    $"The other programs, {rest.Count} in all, ran for {HoursWords.Of(rest.Sum(each => each.RunningHours))}.",
                ],
        };
    }

    private static Sheet Tools(ProgramTimes program, HoursReport report)
    {
        static object?[] Row(ToolTimes tool) =>
            [
                tool.Subprogram is null ? tool.Tool : $"{tool.Tool} in {tool.Subprogram}",
                tool.Kind.Key(),
                Whole(tool.Seconds),
                Whole(tool.FeedingSeconds),
                Whole(tool.RapidSeconds),
                Whole(tool.AirSeconds) ?? (object?)(tool.FeedingSeconds > 0 ? "not known" : null),
            ];
        string[] headers = ["Tool", "Kind", "In all, s", "Feeding, s", "Rapids and indexing, s", "Feeding in air, s"];
        return new(
            $"The tools in one cycle of program {NameOf(program, report)}",
            headers,
            [.. program.Tools.Select(Row)]
        )
        {
            Notes = IsRunInPieces(program)
                ?
                [
                    "These add up to far more than the median run, because not every run used every tool. A run of this program may be only a piece of a part.",
                ]
                : [],
        };
    }

    private static bool HasFigures(ProgramTimes program) =>
        program.Cycles > 0 || program.RunningHours + program.StoppedHours >= LeastHoursOfARow;

    private static bool IsRunInPieces(ProgramTimes program) =>
        program.Tools.Sum(tool => tool.Seconds) > MostToolTimeOfARun * program.MedianRunningSeconds;

    private static string NameOf(ProgramTimes program, HoursReport report) =>
        HoursWords.NameOf(program.Program) + (report.Lathes.Count > 1 && program.Machine is { } id ? $" on {id}" : "");

    private static double Tenths(double hours) => Math.Round(hours, 1, MidpointRounding.AwayFromZero);

    private static double? Whole(double? seconds) => seconds is { } known ? Math.Round(known) : null;
}
