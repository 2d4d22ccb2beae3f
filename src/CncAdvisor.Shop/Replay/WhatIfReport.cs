using CncAdvisor.Machining.Reports;
using CncAdvisor.Simulator.Studies;
using OxyPlot;
using static System.FormattableString;

namespace CncAdvisor.Shop.Replay;

/// <summary>Shows a session beside the simulator's two runs of it.</summary>
/// <param name="tool">The one whose wear and feed are plotted, as in "tool 1 of O1001".</param>
internal sealed class WhatIfReport(Tally happened, Tally asBefore, Tally changed, string tool)
{
    private const int FewestPlotted = 100;
    private const int MostPlotted = 400;
    private const double Headroom = 1.1;

    private const string HowToJudge =
        "Judge a change by the two simulated runs, which both follow advice and meet the same edges. Time and cost cover cutting and tool changes, not handling or scrapped material.";

    private int Plotted => Math.Clamp(happened.Trace.Count, FewestPlotted, MostPlotted);

    public ReplayComparison ToResult(Sheet fitted)
    {
        var runs = Tally.ToSheet(
            "What happened, and what might have",
            [happened, asBefore, changed],
            asBefore,
            "as before"
        );
        return new(runs with { Notes = [HowToJudge] }, fitted, Array.ConvertAll(CoursesIn(Units.Metric), Overlaid))
        {
            Finding = Finding(),
            SideBySide = SideBySide(),
            PairsIn = units => Array.ConvertAll(CoursesIn(units), Paired),
        };
    }

    private static Course[] CoursesIn(Units units) =>
        [
            new($"Wear, {units.Length}", point => units.OfMm(point.WearMm)),
            new("Feed override, %", point => point.FeedPct),
        ];

    /// <summary>Bad parts come first, since a saving that is bought with them is none.</summary>
    private string Finding()
    {
        var pct = changed.PctDearerThan(asBefore);
        var cost = pct is null or 0
            ? "as dear as before"
            : Invariant($"{Math.Abs(pct.Value)}% {(pct > 0 ? "dearer" : "cheaper")}");
        if (changed.BadShare == 0 && asBefore.BadShare == 0)
            return pct is null or 0
                ? "In simulation, your changes leave the cost of a part as it was"
                : $"In simulation, your changes make a part {cost}";
        var bad = Invariant(
            $"In simulation, {BadPct(changed)}% of the parts are bad with your changes, against {BadPct(asBefore)}% without"
        );
        return pct is null ? bad : $"{bad}, and a good part is {cost}";
    }

    private static double BadPct(Tally run) => Math.Round(100 * run.BadShare, 2);

    private Sheet SideBySide()
    {
        object?[] Row(string name, Func<Tally, double?> figure) =>
            [
                name,
                figure(happened),
                figure(asBefore),
                figure(changed),
                Rounded(figure(changed)) - Rounded(figure(asBefore)),
            ];
        static double? Rounded(double? figure) => figure is { } known ? Sheet.Round(known) : null;
        object?[][] rows =
        [
            Row("Bad parts, %", run => BadPct(run)),
            Row("Cost per part", run => run.CostPerPart),
            Row("Cost per good part", run => run.CostPerGoodPart),
            Row("Time per part, s", run => 60 * run.TimePerPartMin),
            Row("Energy per part, kWh", run => run.EnergyPerPartKwh),
            Row($"Parts per edge of {tool}", run => Math.Round(run.PartsPerEdge, 1)),
        ];
        string[] headers =
        [
            "Figure",
            "What happened, estimated",
            "Simulated as it was",
            "Simulated with your changes",
            "Your changes make",
        ];
        return new("What happened, beside what would have", headers, rows)
        {
            Notes = [$"The session made {happened.Parts} parts, and each simulated run {changed.Parts}. {HowToJudge}"],
        };
    }

    private string Overlaid(Course course) =>
        new Chart(course.Name, Chart.Axis("Part"), Chart.Axis($"{course.Name}, {tool}"))
            .Line(happened.Name, Points(happened, course), Chart.Grey, 1.5)
            .Line("Sim. advised as before", Points(asBefore, course), Chart.Blue, 1.5, LineStyle.Dash)
            .Line("Sim. with the changes", Points(changed, course), Chart.Orange, 1.5)
            .ToSvg(760, 340);

    /// <summary>On the same axes, so that they can be held against each other.</summary>
    private (string Happened, string WouldHave) Paired(Course course)
    {
        var top =
            Headroom
            * new[] { happened, asBefore, changed }.SelectMany(run => Points(run, course)).Max(point => point.Y);
        Chart Frame(string which) =>
            new(
                $"{course.Name}, {which}",
                Chart.Axis("Part", 0, Plotted),
                Chart.Axis($"{course.Name}, {tool}", 0, top)
            );
        var real = Frame("as it happened").Line("The session", Points(happened, course), Chart.Blue);
        var simulated = Frame("simulated")
            .Line("As it was", Points(asBefore, course), Chart.Grey, 1.5, LineStyle.Dash)
            .Line("With your changes", Points(changed, course), Chart.Orange);
        return (real.ToSvg(560, 300), simulated.ToSvg(560, 300));
    }

    private IEnumerable<(double X, double Y)> Points(Tally run, Course course) =>
        run.Trace.Take(Plotted).Select((point, part) => (part + 1.0, course.Figure(point)));

    private sealed record Course(string Name, Func<(double WearMm, double FeedPct), double> Figure);
}
