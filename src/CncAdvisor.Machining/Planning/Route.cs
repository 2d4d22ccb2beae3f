using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Reports;

namespace CncAdvisor.Machining.Planning;

/// <summary>The planner's answer for one part.</summary>
public sealed record Route(Part Part, string Blank, string Clamping, IReadOnlyList<PlannedStep> Steps)
{
    /// <summary>At its widest.</summary>
    public double BlankDiameterMm { get; init; }

    /// <summary>The part's stays on lathes, in their order.</summary>
    public IReadOnlyList<Visit> Visits { get; init; } = [];

    /// <summary>With worn edges, handling and the part's share of set-up.</summary>
    public double TimePerPartMin =>
        Steps.Sum(step => step.Chosen?.Best!.TimePerPartMin ?? 0) + Visits.Sum(visit => visit.Minutes);

    public double CostPerPart =>
        Steps.Sum(step => step.Chosen?.Best!.CostPerPart ?? 0) + Visits.Sum(visit => visit.Cost);

    public Sheet Card()
    {
        string[] headers =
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
            "Station",
            "From diameter, mm",
            "v, m/min",
        ];
        var stations = Station.Of(this);
        return new(
            $"Route card: {Part.Name}",
            headers,
            [.. Steps.Select((step, index) => CardRow(step, index, stations))]
        )
        {
            Notes =
            [
                $"Material: {Part.Material}. Blank: {Blank}. Clamping: {Clamping}.",
                "The passes of a step keep one surface speed; n is that of its first.",
                .. Visits.Select(VisitWords),
                $"In all {Sheet.Text(TimePerPartMin)} min at a cost of {Sheet.Text(CostPerPart)} a part, for worn edges.",
            ],
        };
    }

    public IEnumerable<Sheet> Rankings() => Steps.Select(Ranking);

    /// <summary>Steps are numbered in tens, as on any route card.</summary>
    public static int NumberOf(int index) => 10 * (index + 1);

    private static object?[] CardRow(PlannedStep planned, int index, List<Station> stations)
    {
        var chosen = planned.Chosen;
        var station = stations.Find(each => each.Steps.Contains(planned));
        return
        [
            NumberOf(index),
            planned.Step.Surface.Name,
            planned.Step.Rule.Stage.Key(),
            chosen?.Machine ?? "none",
            chosen?.Tool,
            chosen?.Coolant,
            chosen?.Passes,
            chosen?.Job!.Cut.DepthMm,
            chosen?.Job!.Cut.RpmAt(chosen.Best!.SpeedMMin),
            chosen?.Best!.FeedMmRev,
            chosen?.Best!.TimePerPartMin,
            chosen?.Best!.CostPerPart,
            station is null ? null : $"T{station.Number}",
            planned.Step.StartDiameterMm,
            chosen?.Best!.SpeedMMin,
        ];
    }

    private static Sheet Ranking(PlannedStep planned, int index)
    {
        var step = planned.Step;
        var isPassedOver = planned.Candidates.Any(other =>
            other.Best?.CostPerPart < planned.Chosen?.Best!.CostPerPart && other.Machine != planned.Chosen.Machine
        );
        return new(
            $"Step {NumberOf(index)}: {step.Surface.Name}, {step.Rule.Stage.Key()}",
            ["Rank", "Lathe", "Tool", "Passes", "Time, min", "Cost", "Rejected because"],
            [.. planned.Candidates.Select(RankingRow)]
        )
        {
            Notes = isPassedOver
                ? ["The first is best for the whole route, in which a move between lathes counts too."]
                : [],
        };
    }

    private static object?[] RankingRow(Candidate candidate, int index) =>
        [
            candidate.Best is null ? null : index + 1,
            candidate.Machine,
            candidate.Tool,
            candidate.Best is null ? null : candidate.Passes,
            candidate.Best?.TimePerPartMin,
            candidate.Best?.CostPerPart,
            candidate.Rejection,
        ];

    private string VisitWords(Visit visit) =>
        $"Handling on {visit.Machine}, with set-up shared by a batch of {Part.Batch}: "
        + $"{Sheet.Text(visit.Minutes)} min at a cost of {Sheet.Text(visit.Cost)}.";
}
