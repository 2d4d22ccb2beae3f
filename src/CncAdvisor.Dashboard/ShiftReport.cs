using CncAdvisor.Advising;
using CncAdvisor.Dashboard.Fronts;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Shop.Reports;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Dashboard;

public sealed record ShiftRow(string Lathe, int Parts, int Edges, Spending Spent, Spending Programmed);

/// <summary>What this service's lathes made in a span of time, against what the programmed regime would have spent.</summary>
public sealed record ShiftReport(DateTimeOffset From, DateTimeOffset To, IReadOnlyList<ShiftRow> Lathes, ShiftRow Total)
{
    public const string Basis =
        "Time, cost and energy are estimates from each job's laws at the overrides that the lathes reported. They cover cutting and tool changes, not handling, and only tools that are listed or have a job.";

    /// <summary>What its costs are in; null where the plant has not said.</summary>
    public string? Currency { get; init; }

    public static ShiftReport For(IFloor floor, History history, DateTimeOffset from, DateTimeOffset to) =>
        Views.Of(
            new ShopReports(HostedMachines.Behind(floor), history, () => BookTerms.Usual).Production(new(from, to))
        );

    /// <summary>Programs read the headers of its CSV, so the currency stands in a note.</summary>
    public Sheet ToSheet()
    {
        string[] headers =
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
        ];
        var money = Currency is null ? "" : $" Costs are in {Currency}.";
        return new("Shift report", headers, [.. Lathes.Append(Total).Select(CellsOf)])
        {
            Notes = [Basis, $"Parts are complete cycles.{money}"],
        };
    }

    private static object?[] CellsOf(ShiftRow row) =>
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
            row.Programmed.Cost > 0 ? Math.Round(100 * (1 - row.Spent.Cost / row.Programmed.Cost), 1) : null,
        ];
}
