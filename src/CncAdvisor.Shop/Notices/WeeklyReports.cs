using CncAdvisor.Advising;
using CncAdvisor.Shop.Access;
using CncAdvisor.Shop.Hours;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Shop.Reports;
using CncAdvisor.Storage.State;
using static System.FormattableString;

namespace CncAdvisor.Shop.Notices;

/// <summary>Sends the report on the past week's hours to those who have asked for it. The audit log keeps which weeks were sent.</summary>
internal sealed class WeeklyReports(IMachines machines, HoursReports reports, History history, Func<Plant> plantNow)
{
    private const string Action = "send weekly report";
    private const int MostRanked = 3;

    private string? sent;

    public void SendIfDue(DateTimeOffset now, CancellationToken stop)
    {
        var plant = plantNow();
        var entries = Array.FindAll(plant.Notify, entry => entry.Kinds.Contains(AlertKind.WeeklyReport));
        if (entries is [])
            return;
        var terms = plant.Books();
        var monday = terms.WeekOf(now).AddDays(-7);
        var week = Invariant($"the week from {monday:d MMM yyyy}");
        if (week == sent || history.HasAudit(Action, week))
        {
            sent = week;
            return;
        }

        var span = new ReportQuery(terms.StartOf(monday), terms.StartOf(monday.AddDays(7)));
        var notices = (
            from entry in entries
            group entry by string.Join(", ", entry.Lines) into alike
            let notice = NoticeOf(alike.First(), span, week, plant, stop) with
            {
                At = now,
            }
            from receiver in alike.SelectMany(entry => entry.Receivers(plant.Mail))
            select (receiver.Key, Notice: notice)
        ).ToList();
        history.Database.InTransaction(() =>
        {
            notices.ForEach(each => new WaitingNotices(history.Database).Add(each.Key, each.Notice));
            new AuditTrail(history).Write(AuditTrail.Service, "", Action, week);
        });
    }

    private Notice NoticeOf(NotifySettings entry, ReportQuery span, string week, Plant plant, CancellationToken stop)
    {
        var lathes = machines.All.Where(lathe => entry.Takes(AlertKind.WeeklyReport, lathe.Line)).ToList();
        var report = reports.Of(lathes, span, _ => stop.ThrowIfCancellationRequested());
        var line = entry.Lines is [] ? null : string.Join(", ", entry.Lines);
        string[] paragraphs =
        [
            $"This is the report on {week}. {report.Headline}",
            .. HoursWords.Ranked(report, MostRanked),
            .. plant.Service.Url is { } url ? [LinkTo(url, span, entry.Lines)] : (string[])[],
        ];
        var id = Guid.CreateVersion7().ToString("N");
        return new(
            id,
            span.To,
            "CncAdvisor",
            line,
            Tool: null,
            AlertKind.WeeklyReport.Key(),
            string.Join("\n\n", paragraphs)
        )
        {
            Page = report.Hours.On > 0 ? HoursPage.Whole(report) : null,
        };
    }

    private static string LinkTo(string url, ReportQuery span, string[] lines) =>
        Invariant($"{url.TrimEnd('/')}/report?from={span.From.UtcDateTime:s}Z&to={span.To.UtcDateTime:s}Z")
        + (lines is [var line] ? $"&line={Uri.EscapeDataString(line)}" : "");
}
