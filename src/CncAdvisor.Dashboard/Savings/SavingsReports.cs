using CncAdvisor.Advising;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Dashboard.Savings;

/// <summary>Makes the reports of measured savings, for this service's lathes.</summary>
internal sealed class SavingsReports(IFloor floor, History history, PlantBooks books)
{
    public static readonly TimeSpan UsualSpan = TimeSpan.FromDays(90);

    private readonly EdgeBook edges = new(history.Database);

    /// <param name="line">Null or empty for all; likewise the lathe.</param>
    public SavingsReport Report(DateTimeOffset from, DateTimeOffset to, string? line = null, string? machine = null)
    {
        var operations = floor
            .Lathes()
            .Where(lathe => lathe.Owner is null)
            .Where(lathe => Fits(lathe.Line, line) && Fits(lathe.Id, machine))
            .SelectMany(lathe => OperationsOf(lathe.Id, from, to));
        return new(from, to, [.. operations], books.Terms);
    }

    /// <summary>Those that have had an edge come out in the span, and whose costs are known.</summary>
    public IEnumerable<OperationSaving> OperationsOf(string machine, DateTimeOffset from, DateTimeOffset to)
    {
        var settings = floor.Find(machine)?.Settings;
        var operations = edges
            .Runs(machine, from, to)
            .GroupBy(run => (run.Program, run.Tool))
            .OrderBy(operation => operation.Key.Program, StringComparer.Ordinal)
            .ThenBy(operation => operation.Key.Tool, ToolNumbers.Order);
        foreach (var operation in operations)
        {
            if (settings?.CostsOf(operation.Key.Program, operation.Key.Tool) is not { } costs)
                continue;
            var newest = operation.Last().Edits;
            foreach (var version in operation.GroupBy(run => run.Edits).Where(runs => runs.Last().EndedAt >= from))
                yield return new(machine, [.. version], from, costs) { BeforeAnEdit = version.Key != newest };
        }
    }

    private static bool Fits(string? name, string? wanted) => string.IsNullOrEmpty(wanted) || name == wanted;
}
