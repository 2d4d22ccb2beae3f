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
public sealed class SavingsReport
{
    public const string OutsideShifts = "Outside the shifts";
    private const string All = "All";

    /// <param name="operations">Is read once, and no edge is kept: a year of them would make the collector stop every lathe.</param>
    public SavingsReport(
        DateTimeOffset from,
        DateTimeOffset to,
        IEnumerable<OperationEdges> operations,
        BookTerms terms
    )
    {
        var total = new Split(_ => All);
        var shifts = new Split(time => terms.ShiftAt(time)?.Name ?? OutsideShifts);
        var weeks = new Split(time => terms.WeekOf(time).ToString("O", CultureInfo.InvariantCulture));
        foreach (var operation in operations)
        {
            Operations.Add(operation.Saving);
            total.Add(operation);
            weeks.Add(operation);
            if (terms.Shifts.Count > 0)
                shifts.Add(operation);
        }

        List<string> order = [.. terms.Shifts.Select(shift => shift.Name), OutsideShifts];
        From = from;
        To = to;
        Currency = terms.Currency;
        Total = total.Sums().SingleOrDefault(new Saving(All, 0, 0, null, 0));
        Shifts = [.. shifts.Sums().OrderBy(shift => order.IndexOf(shift.Name))];
        Weeks = [.. weeks.Sums().OrderBy(week => week.Name, StringComparer.Ordinal)];
    }

    public DateTimeOffset From { get; }
    public DateTimeOffset To { get; }
    public string? Currency { get; }

    /// <summary>Of every pass in the span, as the shift report has it. The other figures are of whole edges.</summary>
    public Production? Production { get; init; }

    public Saving Total { get; }

    /// <summary>By when each part was made, to the quarter of an hour.</summary>
    public List<Saving> Shifts { get; }

    /// <summary>Each is named by its Monday.</summary>
    public List<Saving> Weeks { get; }

    public List<OperationSaving> Operations { get; } = [];

    private static IEnumerable<Saving> SharesOf(OperationEdges operation, Func<PartsAt, string> nameOf)
    {
        var groups =
            from run in operation.AdvisedRuns
            from named in run.Made.AggregateBy(nameOf, 0, (parts, made) => parts + made.Parts)
            group (Run: run, Parts: named.Value) by named.Key;
        foreach (var some in groups)
        {
            var parts = some.Sum(share => share.Parts);
            var measured = operation.Saving.SavedOn(some);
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

    /// <summary>Divides savings by a name for the time at which each part was made.</summary>
    private sealed class Split(Func<DateTimeOffset, string> nameOf)
    {
        /// <summary>A quarter of an hour is named once, however many lathes worked in it.</summary>
        private readonly Dictionary<int, string> names = [];
        private readonly List<Saving> shares = [];

        public void Add(OperationEdges operation) => shares.AddRange(SharesOf(operation, NameOf));

        public IEnumerable<Saving> Sums() => shares.GroupBy(share => share.Name, (name, some) => Sum(name, [.. some]));

        private string NameOf(PartsAt made) =>
            names.TryGetValue(made.Quarter, out var known) ? known : names[made.Quarter] = nameOf(made.Middle);
    }
}
