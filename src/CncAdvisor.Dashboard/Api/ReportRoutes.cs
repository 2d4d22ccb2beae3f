using System.Text;
using CncAdvisor.Dashboard.Savings;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Storage.State;
using CncAdvisor.Storage.Tables;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace CncAdvisor.Dashboard.Api;

internal static class ReportRoutes
{
    public const int UsualRows = 200;
    public const int MostRows = 10_000;

    private static readonly TimeSpan UsualShift = TimeSpan.FromHours(8);

    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/shift", ([AsParameters] ShiftCall call) => call.Report())
            .WithSummary("The shift report, of estimates; by default of the last eight hours");
        api.MapGet("/shift.csv", ([AsParameters] ShiftCall call) => CsvFile(call.Report().ToSheet(), "shift.csv"))
            .WithSummary("The shift report as CSV");
        api.MapGet("/savings", ([AsParameters] SavingsCall call) => call.Report())
            .WithSummary("What advice was measured to save, with 95% intervals; by default in the last 90 days");
        api.MapGet("/savings.csv", ([AsParameters] SavingsCall call) =>
                CsvFile(SavingsSheets.ForCsv(call.Report()), "savings.csv")
            )
            .WithSummary("The measured savings of each operation as CSV");
        api.MapGet("/edges-due", (IFloor floor) => DueEdge.Among(floor.Lathes()))
            .WithSummary("Which edges are due on which lathe, the soonest first");
        api.MapGet("/audit", (History history, int count = UsualRows) =>
                history.AuditLog(Math.Clamp(count, 1, MostRows))
            )
            .WithSummary("Who changed what, newest first");
    }

    private static IResult CsvFile(Sheet sheet, string name) =>
        Results.File(Encoding.UTF8.GetBytes(Csv.Of(sheet)), "text/csv", name);

    /// <summary>The end is now, unless it is given.</summary>
    private static (DateTimeOffset From, DateTimeOffset To) SpanOf(
        DateTimeOffset? from,
        DateTimeOffset? to,
        TimeSpan usual
    )
    {
        var end = to ?? DateTimeOffset.UtcNow;
        return (from ?? (end > DateTimeOffset.UnixEpoch ? end - usual : end), end);
    }

    private sealed record ShiftCall(
        IFloor Floor,
        History History,
        PlantBooks Books,
        [FromQuery(Name = "from")] DateTimeOffset? From,
        [FromQuery(Name = "to")] DateTimeOffset? To
    )
    {
        public ShiftReport Report()
        {
            var (from, to) = SpanOf(From, To, UsualShift);
            return ShiftReport.For(Floor, History, from, to) with { Currency = Books.Terms.Currency };
        }
    }

    private sealed record SavingsCall(
        SavingsReports Reports,
        [FromQuery(Name = "from")] DateTimeOffset? From,
        [FromQuery(Name = "to")] DateTimeOffset? To,
        [FromQuery(Name = "line")] string? Line,
        [FromQuery(Name = "machine")] string? Machine
    )
    {
        public SavingsReport Report()
        {
            var (from, to) = SpanOf(From, To, SavingsReports.UsualSpan);
            return Reports.Report(from, to, Line, Machine);
        }
    }
}
