using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Dashboard.Access;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Dashboard.Components;

/// <summary>A tool's newest advice, and what became of each.</summary>
internal static class AdviceHistory
{
    /// <summary>So many of a lathe's records are searched for those of one tool.</summary>
    public const int Searched = 100;

    private const int Shown = 8;

    public static Sheet Of(List<AdviceRecord> records, ToolView? tool, Visitor visitor)
    {
        var wear = $"Wear, {visitor.Units().Length}";
        var own = records.Where(record => record.Advice.Tool == tool?.Tool).Take(Shown);
        return new(
            "Advice history",
            ["Number", "Speed, %", "Feed, %", wear, "Note", "Suggested", "Acknowledged", "In effect"],
            [.. own.Select(record => RowOf(record, tool?.Advice, visitor))]
        );
    }

    private static object?[] RowOf(AdviceRecord record, Advice? newest, Visitor visitor)
    {
        var advice = record.Advice;
        var units = visitor.Units();
        string Clock(DateTimeOffset? time) => time is null ? "–" : visitor.Clock(time.Value);
        var suggested = record.Delivery switch
        {
            Delivery.Sent => Clock(record.At),
            Delivery.Monitored => "not sent",
            _ => advice.Id == newest?.Id ? "awaits approval" : "not approved",
        };
        return
        [
            advice.Id,
            advice.SpindleOverridePct,
            advice.FeedOverridePct,
            advice.WearMm is { } mm ? Math.Round(units.OfMm(mm), units.Inch ? 4 : 2) : null,
            Words.Join(advice.ChangeTool ? "change the edge" : null, advice.Withdrawn ? "as programmed" : null),
            suggested,
            Clock(record.Acknowledged),
            Clock(record.InEffect),
        ];
    }
}
