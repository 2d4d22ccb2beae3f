using CncAdvisor.Advising;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.Reports;

/// <summary>What each lathe made in a span of time, by its jobs' laws.</summary>
public sealed record ProductionReport(
    ReportQuery Query,
    IReadOnlyList<(string Lathe, Production Made)> Lathes,
    string? Currency
)
{
    public Production Total { get; } = Production.Sum([.. Lathes.Select(row => row.Made)]);
}

/// <summary>
/// The reports on this service's lathes. The shift report, the floor's figure, the savings report and their CSV files all take
/// what was made from <see cref="Production"/>, so they agree over one span.
/// </summary>
public sealed class ShopReports(IMachines machines, History history, Func<BookTerms> terms)
{
    private readonly ProductionBook production = new(history.Database);
    private readonly EdgeBook edges = new(history.Database);

    public BookTerms Terms => terms();

    public ProductionReport Production(ReportQuery query)
    {
        var rows = LathesOf(query).Select(lathe => (lathe.Id, production.Between(lathe.Id, query.From, query.To)));
        return new(query, [.. rows], Terms.Currency);
    }

    public SavingsReport Savings(ReportQuery query)
    {
        var operations = LathesOf(query).SelectMany(lathe => OperationsOf(lathe, query));
        return new(query.From, query.To, operations, Terms) { Production = Production(query).Total };
    }

    /// <summary>Of the program as it is now, over the usual span; null until a whole edge has come out.</summary>
    public OperationEdges? EdgesOf(string machine, string program, string tool) =>
        OperationsOf(machines.Get(machine), ReportQuery.Of(null, null, ReportQuery.UsualForSavings))
            .LastOrDefault(operation => operation.Saving.Tool == tool && operation.Saving.Program == program);

    internal List<IMachine> LathesOf(ReportQuery query)
    {
        var named = string.IsNullOrEmpty(query.Machine) ? machines.All : [machines.Get(query.Machine)];
        if (string.IsNullOrEmpty(query.Line))
            return [.. named];
        return machines.All.Any(lathe => lathe.Line == query.Line)
            ? [.. named.Where(lathe => lathe.Line == query.Line)]
            : throw new RejectedException(
                Rejection.NotFound,
                $"This service has no lathe on the line \"{query.Line}\"."
            );
    }

    /// <summary>Those that have had an edge come out in the span, and whose costs are known.</summary>
    private IEnumerable<OperationEdges> OperationsOf(IMachine lathe, ReportQuery span)
    {
        var operations = edges
            .Runs(lathe.Id, span.From, span.To)
            .GroupBy(run => (run.Program, run.Tool))
            .OrderBy(operation => operation.Key.Program, StringComparer.Ordinal)
            .ThenBy(operation => operation.Key.Tool, ToolNumbers.Order);
        foreach (var operation in operations)
        {
            if (lathe.Settings.CostsOf(operation.Key.Program, operation.Key.Tool) is not { } costs)
                continue;
            var newest = operation.Last().Edits;
            foreach (var version in operation.GroupBy(run => run.Edits).Where(runs => runs.Last().EndedAt >= span.From))
                yield return new(lathe.Id, [.. version], span.From, costs, beforeAnEdit: version.Key != newest);
        }
    }
}
