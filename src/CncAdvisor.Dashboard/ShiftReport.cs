using CncAdvisor.Advising;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Dashboard;

public sealed record ShiftRow(string Lathe, int Parts, int Edges, Spending Spent, Spending Programmed);

/// <summary>What this service's lathes made in a span of time, against what the programmed regime would have spent.</summary>
public sealed record ShiftReport(DateTimeOffset From, DateTimeOffset To, IReadOnlyList<ShiftRow> Lathes, ShiftRow Total)
{
    public const string Basis =
        "Time, cost and energy are estimates from each job's laws at the overrides that the lathes reported. They cover cutting and tool changes, not handling, and only tools that are listed or have a job.";

    public static ShiftReport For(IFloor floor, History history, DateTimeOffset from, DateTimeOffset to)
    {
        var rows = floor
            .Lathes()
            .Where(lathe => lathe.Owner is null)
            .Select(lathe =>
                history.Between<Pass>(lathe.Id, from, to) is var passes
                    ? new ShiftRow(
                        lathe.Id,
                        history.Between<Cycle>(lathe.Id, from, to).Count(cycle => cycle.Event.Complete),
                        history.Between<EdgeEnded>(lathe.Id, from, to).Count,
                        Sum(passes.Select(pass => pass.Event.Spent)),
                        Sum(passes.Select(pass => pass.Event.Programmed))
                    )
                    : null!
            )
            .ToList();
        return new(
            from,
            to,
            rows,
            new(
                "All",
                rows.Sum(row => row.Parts),
                rows.Sum(row => row.Edges),
                Sum(rows.Select(row => row.Spent)),
                Sum(rows.Select(row => row.Programmed))
            )
        );
    }

    public Sheet ToSheet() =>
        new(
            "Shift report",
            [
                "Lathe",
                "Parts",
                "Edges",
                "Est. time, min",
                "Programmed, min",
                "Est. cost",
                "Programmed cost",
                "Est. energy, kWh",
                "Programmed, kWh",
                "Est. cost saved, %",
            ],
            [
                .. Lathes
                    .Append(Total)
                    .Select(row =>
                        (object?[])
                            [
                                row.Lathe,
                                row.Parts,
                                row.Edges,
                                row.Spent.Minutes,
                                row.Programmed.Minutes,
                                row.Spent.Cost,
                                row.Programmed.Cost,
                                row.Spent.EnergyKwh,
                                row.Programmed.EnergyKwh,
                                row.Programmed.Cost > 0
                                    ? Math.Round(100 * (1 - row.Spent.Cost / row.Programmed.Cost), 1)
                                    : null,
                            ]
                    ),
            ]
        )
        {
            Notes = [Basis, "Parts are complete cycles."],
        };

    private static Spending Sum(IEnumerable<Spending?> all) =>
        all.OfType<Spending>()
            .Aggregate(new Spending(0, 0, 0), (a, b) =>
                new(a.Minutes + b.Minutes, a.Cost + b.Cost, a.EnergyKwh + b.EnergyKwh)
            );
}
