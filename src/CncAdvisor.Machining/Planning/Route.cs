using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Reports;

namespace CncAdvisor.Machining.Planning;

/// <summary>The planner's answer for one part.</summary>
public sealed record Route(Part Part, string Blank, string Clamping, IReadOnlyList<PlannedStep> Steps)
{
    public Sheet Card() =>
        new(
            $"Route card: {Part.Name}",
            [
                "Step",
                "Surface",
                "Stage",
                "Lathe",
                "Tool",
                "Coolant",
                "Passes",
                "t, mm",
                "n, rpm",
                "s, mm/rev",
                "Time, min",
                "Cost",
            ],
            [
                .. Steps.Select(
                    (planned, i) =>
                        planned is (var step, _) && planned.Chosen is var c
                            ? (object?[])
                                [
                                    10 * (i + 1),
                                    step.Surface.Name,
                                    step.Rule.Stage.Key(),
                                    c?.Machine ?? "none",
                                    c?.Tool,
                                    c?.Coolant,
                                    c?.Passes,
                                    c?.Job!.Cut.DepthMm,
                                    c?.Best!.Rpm,
                                    c?.Best!.FeedMmRev,
                                    c?.Best!.TimePerPartMin,
                                    c?.Best!.CostPerPart,
                                ]
                            : []
                ),
            ]
        )
        {
            Notes =
            [
                $"Blank: {Blank}. Clamping: {Clamping}.",
                $"In all {Sheet.Text(Steps.Sum(s => s.Chosen?.Best!.TimePerPartMin ?? 0))} min at a cost of {Sheet.Text(Steps.Sum(s => s.Chosen?.Best!.CostPerPart ?? 0))}, for worn edges. "
                    + "Handling and set-up are not counted, so weigh a move between lathes yourself.",
            ],
        };

    public IEnumerable<Sheet> Rankings() =>
        Steps.Select(
            (planned, i) =>
                new Sheet(
                    $"Step {10 * (i + 1)}: {planned.Step.Surface.Name}, {planned.Step.Rule.Stage.Key()}",
                    ["Rank", "Lathe", "Tool", "Passes", "Time, min", "Cost", "Rejected because"],
                    [
                        .. planned.Candidates.Select(
                            (c, rank) =>
                                (object?[])
                                    [
                                        c.Best is null ? null : rank + 1,
                                        c.Machine,
                                        c.Tool,
                                        c.Best is null ? null : c.Passes,
                                        c.Best?.TimePerPartMin,
                                        c.Best?.CostPerPart,
                                        c.Rejection,
                                    ]
                        ),
                    ]
                )
        );
}
