using System.Net.Mime;
using System.Text;
using CncAdvisor.Dashboard.Fronts;
using CncAdvisor.Dashboard.Savings;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Shop.Hours;
using CncAdvisor.Shop.Reports;
using CncAdvisor.Storage.Tables;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace CncAdvisor.Dashboard.Api;

internal static class ReportRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Reports");
        routes
            .MapGet("/shift", ([AsParameters] ReportCall call) => call.Shift())
            .Reads("getShiftReport", "The shift report, of estimates; by default of the last eight hours");
        routes
            .MapGet("/shift.csv", ([AsParameters] ReportCall call) => call.ShiftCsv())
            .Produces<Stream>(contentType: MediaTypeNames.Text.Csv)
            .Reads("getShiftCsv", "The shift report as CSV");
        routes
            .MapGet("/savings", ([AsParameters] ReportCall call) => call.Savings())
            .Reads(
                "getSavings",
                "What advice was measured to save, with 95% intervals; by default in the last 90 days"
            );
        routes
            .MapGet("/savings.csv", ([AsParameters] ReportCall call) => call.SavingsCsv())
            .Produces<Stream>(contentType: MediaTypeNames.Text.Csv)
            .Reads("getSavingsCsv", "The measured savings of each operation as CSV");
        routes
            .MapGet("/report", ([AsParameters] ReportCall call) => call.Hours())
            .Reads(
                "getHoursReport",
                "Where the lathes' hours went, and what could be won back; by default in the last 7 days"
            );
        routes
            .MapGet("/report.html", ([AsParameters] ReportCall call) => call.HoursFile())
            .Produces<Stream>(contentType: MediaTypeNames.Text.Html)
            .Reads("getHoursPage", "The report on hours as one page to print");
        routes
            .MapGet("/audit", (Call call, [AsParameters] HistoryQuery query) => query.Answer(call.Shop.History.Audit))
            .Reads("listAudit", "Who changed what, newest first");
    }

    /// <summary>Its name and its last columns say what it covers.</summary>
    private static IResult CsvFile(Sheet sheet, string name, ReportQuery query)
    {
        object?[] covered = [query.From, query.To, string.IsNullOrEmpty(query.Line) ? "All" : query.Line];
        var whole = sheet with
        {
            Headers = [.. sheet.Headers, "From, UTC", "To, UTC", "Line"],
            Rows = [.. sheet.Rows.Select(row => (object?[])[.. row, .. covered])],
        };
        var file = FormattableString.Invariant(
            $"{name}_{query.From.UtcDateTime:yyyy-MM-dd_HHmm}_to_{query.To.UtcDateTime:yyyy-MM-dd_HHmm}_UTC.csv"
        );
        return Results.File(Encoding.UTF8.GetBytes(Csv.Of(whole)), MediaTypeNames.Text.Csv, file);
    }

    private sealed record ReportCall(
        Call Call,
        [FromQuery(Name = "from")] DateTimeOffset? From,
        [FromQuery(Name = "to")] DateTimeOffset? To,
        [FromQuery(Name = "line")] string? Line,
        [FromQuery(Name = "machine")] string? Machine
    )
    {
        public ShiftReport Shift() => Views.Of(Call.Shop.Reports.Production(Query(ReportQuery.UsualForShift)));

        public SavingsReport Savings() => Call.Shop.Reports.Savings(Query(ReportQuery.UsualForSavings));

        public HoursReport Hours() =>
            Call.Shop.Hours.Of(Query(HoursReports.UsualSpan), _ =>
                Call.Http.RequestAborted.ThrowIfCancellationRequested()
            );

        public IResult HoursFile() => Results.Text(HoursPage.Whole(Hours()), MediaTypeNames.Text.Html, Encoding.UTF8);

        public IResult ShiftCsv()
        {
            var query = Query(ReportQuery.UsualForShift);
            return CsvFile(Views.Of(Call.Shop.Reports.Production(query)).ToSheet(), "shift", query);
        }

        public IResult SavingsCsv()
        {
            var query = Query(ReportQuery.UsualForSavings);
            return CsvFile(SavingsSheets.ForCsv(Call.Shop.Reports.Savings(query)), "savings", query);
        }

        private ReportQuery Query(TimeSpan usual) =>
            ReportQuery.Of(From, To, usual) with
            {
                Line = Line,
                Machine = Machine,
            };
    }
}
