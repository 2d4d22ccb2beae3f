using System.Globalization;
using CncAdvisor.Advising.Savings;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.Reports;

/// <summary>What was saved on some of the parts that were made under advice.</summary>
/// <param name="Parts">Once for each operation that cut them.</param>
/// <param name="MeasuredParts">Those of operations that have a record at 100% to be compared with.</param>
/// <param name="Measured">Null where there are none.</param>
/// <param name="Estimated">By the jobs' laws, on all the parts.</param>
public sealed record Saving(string Name, int Parts, int MeasuredParts, Amount? Measured, double Estimated);

/// <summary>What advice saved on the edges that came out in a span of time.</summary>
public sealed class SavingsReport(
    DateTimeOffset from,
    DateTimeOffset to,
    List<OperationSaving> operations,
    BookTerms terms
)
{
    public const string OutsideShifts = "Outside the shifts";

    public DateTimeOffset From => from;
    public DateTimeOffset To => to;
    public string? Currency => terms.Currency;

    /// <summary>Of every pass in the span, as the shift report has it. The other figures are of whole edges.</summary>
    public Production? Production { get; init; }

    public Saving Total { get; } = Split(operations, _ => "All") is [var all] ? all : new("All", 0, 0, null, 0);

    /// <summary>By when each part was made, to the quarter of an hour.</summary>
    public List<Saving> Shifts { get; } = terms.Shifts.Count == 0 ? [] : ByShift(operations, terms);

    /// <summary>Each is named by its Monday.</summary>
    public List<Saving> Weeks { get; } =
    [
        .. Split(operations, time => terms.WeekOf(time).ToString("O", CultureInfo.InvariantCulture))
            .OrderBy(week => week.Name, StringComparer.Ordinal),
    ];

    public List<OperationSaving> Operations => operations;

    private static List<Saving> ByShift(List<OperationSaving> operations, BookTerms terms)
    {
        List<string> order = [.. terms.Shifts.Select(shift => shift.Name), OutsideShifts];
        var shifts = Split(operations, time => terms.ShiftAt(time)?.Name ?? OutsideShifts);
        return [.. shifts.OrderBy(shift => order.IndexOf(shift.Name))];
    }

    private static List<Saving> Split(List<OperationSaving> operations, Func<DateTimeOffset, string> nameOf)
    {
        // A quarter of an hour is named once, however many lathes worked in it.
        var names = new Dictionary<int, string>();
        string NameOf(PartsAt made) =>
            names.TryGetValue(made.Quarter, out var known) ? known : names[made.Quarter] = nameOf(made.Middle);

        return
        [
            .. operations
                .SelectMany(operation => SharesOf(operation, NameOf))
                .GroupBy(share => share.Name, (name, shares) => Sum(name, [.. shares])),
        ];
    }

    private static IEnumerable<Saving> SharesOf(OperationSaving operation, Func<PartsAt, string> nameOf)
    {
        var groups =
            from run in operation.AdvisedRuns
            from named in run.Made.AggregateBy(nameOf, 0, (parts, made) => parts + made.Parts)
            group (Run: run, Parts: named.Value) by named.Key;
        foreach (var some in groups)
        {
            var parts = some.Sum(share => share.Parts);
            var measured = operation.SavedOn(some);
            var estimated = some.Sum(share => share.Run.EstimatedSaving * share.Parts / share.Run.Parts);
            yield return new(some.Key, parts, measured is null ? 0 : parts, measured, estimated);
        }
    }

    private static Saving Sum(string name, List<Saving> shares)
    {
        var measured = shares.Select(share => share.Measured).OfType<Amount>().ToList();
        return new(
            name,
            shares.Sum(share => share.Parts),
            shares.Sum(share => share.MeasuredParts),
            measured is [] ? null : Amount.Sum(measured),
            shares.Sum(share => share.Estimated)
        );
    }
}
