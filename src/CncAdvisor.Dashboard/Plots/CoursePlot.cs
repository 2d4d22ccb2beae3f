using CncAdvisor.Advising;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Shop.Watching;
using OxyPlot;

namespace CncAdvisor.Dashboard.Plots;

/// <summary>An operation's cuts in their order, with the newest pass's load over the band of the passes before.</summary>
internal static class CoursePlot
{
    private const double LeastTopPct = 10;
    private const double Headroom = 1.25;

    /// <summary>The spindle's run-up may pass the top, so that it does not flatten the cuts.</summary>
    private const double ShareUnderTop = 0.95;

    /// <summary>Of the plot's height, for the strip that tells the cuts apart.</summary>
    private const double StripShare = 0.05;

    /// <summary>A feed is that of a cut within this share.</summary>
    private const double SameFeedShare = 0.08;

    private static readonly OxyColor[] CutColours = [Chart.Green, Chart.Orange, OxyColor.Parse("#9467bd"), Chart.Red];

    public static string? Of(IReadOnlyList<LoadCourse> calls, IReadOnlyList<ProgrammedCut> cuts, Units units)
    {
        var steps = InARow(calls, units);
        if (steps is [])
            return null;

        var highs = steps.Select(at => Math.Max(at.Step.LoadPct, at.Step.Usual?.High ?? 0)).Order().ToList();
        var top = Math.Max(LeastTopPct, Headroom * highs[(int)(ShareUnderTop * (highs.Count - 1))]);
        var banded = steps.FindAll(at => at.Step.Usual is not null);
        var chart = new Chart(
            "The load of the newest pass along its cuts, over the usual band",
            Chart.Axis($"Distance fed, {units.Length}", 0, steps[^1].To),
            Chart.Axis("Spindle load, %", 0, top)
        )
            .Band(
                "Usual",
                Stairs(banded, step => step.Usual!.Value.Low),
                Stairs(banded, step => step.Usual!.Value.High),
                Chart.Grey,
                110
            )
            .Line("This pass", Stairs(steps, step => step.LoadPct), Chart.Blue);

        foreach (var (index, feed) in cuts.Select(cut => cut.FeedMmRev).Distinct().Index())
        {
            double Strip(LoadStep step) =>
                Math.Abs(step.ProgrammedFeedMmRev / feed - 1) <= SameFeedShare ? StripShare * top : 0;
            var colour = CutColours[index % CutColours.Length];
            chart.Band(
                $"{units.FeedText(feed)} {units.Feed}",
                Stairs(steps, _ => 0),
                Stairs(steps, Strip),
                colour,
                200
            );
        }
        foreach (var (call, start) in steps.Where(at => at.StartsACall).Index().Skip(1))
            chart
                .Line(null, [(start.From, 0), (start.From, top)], Chart.Grey, 1, LineStyle.Dash)
                .Label($"Call {call + 1}", start.From, top, level: VerticalAlignment.Top);
        return chart.ToSvg(LathePlots.Width, LathePlots.Height);
    }

    private static List<Placed> InARow(IReadOnlyList<LoadCourse> calls, Units units)
    {
        var placed = new List<Placed>();
        var start = 0.0;
        foreach (var call in calls)
        {
            var width = units.OfMm(call.TravelMm) / call.Steps.Count;
            foreach (var (index, step) in call.Steps.Index())
                placed.Add(new(start + index * width, start + (index + 1) * width, step, StartsACall: index == 0));
            start = placed[^1].To;
        }
        return placed;
    }

    private static IEnumerable<(double, double)> Stairs(List<Placed> steps, Func<LoadStep, double> height) =>
        steps.SelectMany(at => new[] { (at.From, height(at.Step)), (at.To, height(at.Step)) });

    private sealed record Placed(double From, double To, LoadStep Step, bool StartsACall);
}
