using System.Runtime.CompilerServices;
using CncAdvisor.Shop.Replay;
using CncAdvisor.Shop.Reports;
using CncAdvisor.Shop.Watching;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Dashboard.Fronts;

/// <summary>Turns what the use cases answer into the released types, which must stay in this assembly.</summary>
internal static class Views
{
    /// <summary>Pages draw a tool anew only when its view is another, so each snapshot has one.</summary>
    private static readonly ConditionalWeakTable<ToolSnapshot, ToolView> OfTools = [];

    public static LatheView Of(LatheSnapshot lathe) =>
        new()
        {
            Id = lathe.Id,
            Link = lathe.Link,
            Status = (LatheStatus)lathe.Status,
            Program = lathe.Program,
            Tool = lathe.Tool,
            NextTool = lathe.NextTool,
            WearMm = lathe.WearMm,
            Advice = lathe.Advice,
            Effective = lathe.Effective,
            Line = lathe.Line,
            Mode = lathe.Mode,
            Held = lathe.Held,
            SecondsSinceData = lathe.SecondsSinceData,
            Problems = lathe.Problems,
            Counts = Of(lathe.Counts),
            Tools = [.. lathe.Tools.Select(tool => OfTools.GetValue(tool, Of))],
            Alerts = lathe.Alerts,
            Owner = lathe.Owner is { } owner ? new(owner.Name, owner.Url) : null,
        };

    public static ShiftReport Of(ProductionReport report) =>
        new(
            report.Query.From,
            report.Query.To,
            [.. report.Lathes.Select(row => Of(row.Lathe, row.Made))],
            Of("All", report.Total)
        )
        {
            Currency = report.Currency,
        };

    public static SessionEntry Of(RecordedSession session) =>
        new(session.Name, session.Machine, session.Started, session.Ended, session.Bytes);

    public static WhatIfResult Of(ReplayComparison result) =>
        new(result.Comparison, result.Fitted, result.Plots) { Finding = result.Finding, Context = result.Context };

    private static ShiftRow Of(string lathe, Production made) =>
        new(lathe, made.Parts, made.Edges, made.Spent, made.Programmed);

    private static Counts Of(LinkCounts counts) =>
        new(counts.Samples, counts.Late, counts.Malformed, counts.Oversized, counts.Flooded, counts.Reconnects);

    private static ToolView Of(ToolSnapshot tool) =>
        new()
        {
            Program = tool.Program,
            Tool = tool.Tool,
            Edge = tool.Edge,
            Insert = tool.Insert,
            Kind = tool.Kind,
            Cuts = tool.Cuts,
            WhyNoAdvice = tool.WhyNoAdvice,
            Job = tool.Job,
            Planner = tool.Planner,
            Notes = tool.Notes,
            Signal = tool.Signal,
            NetLoadPct = tool.NetLoadPct,
            Wear = tool.Wear,
            WearLimitMm = tool.WearLimitMm,
            PartsLeft = tool.PartsLeft,
            MinutesLeft = tool.MinutesLeft,
            DueInMinutes = tool.DueInMinutes,
            ProgrammedRpm = tool.ProgrammedRpm,
            ProgrammedFeedMmRev = tool.ProgrammedFeedMmRev,
            Advice = tool.Advice,
            Standing = tool.Standing,
            Delivery = tool.Delivery,
            Acknowledged = tool.Acknowledged,
            Effective = tool.Effective,
        };
}
