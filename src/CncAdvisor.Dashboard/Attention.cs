using CncAdvisor.Advising;
using CncAdvisor.Shop.Watching;

namespace CncAdvisor.Dashboard;

/// <summary>What a lathe asks of a supervisor. Each has a word and a sign, so that colour is never alone.</summary>
public sealed record Attention(int Rank, string Style, string Sign, string Words)
{
    public bool NeedsSomeone => Rank < (int)Urgency.OnHold;

    public static Attention Of(LatheView lathe)
    {
        if (lathe.Status is LatheStatus.Offline or LatheStatus.Unavailable)
            return Ranked(Urgency.NoData, "stale", "✕", "No data");
        if (Focus(lathe) is { Advice.ChangeTool: true } worn)
            return Ranked(Urgency.WornEdge, "urgent", "▲", $"Change T{worn.Tool}");
        if (lathe.Alerts.FirstOrDefault(alert => alert.Kind != AlertKind.Wear) is { } alert)
            return Ranked(Urgency.Alert, "warn", "!", Title(alert.Kind));
        if (lathe.Tools.Any(tool => tool.Delivery == Delivery.AwaitsApproval))
            return Ranked(Urgency.Approval, "warn", "?", "Approve advice");
        if (lathe.Held)
            return Ranked(Urgency.OnHold, "quiet", "‖", "On hold");
        return lathe.Status == LatheStatus.Running
            ? Ranked(Urgency.None, "fine", "●", "Running")
            : Ranked(Urgency.None, "quiet", "○", lathe.Status.ToString());
    }

    /// <summary>The tool that a tile shows: the one that asks for something, or else the most worn of those that are advised.</summary>
    public static ToolView? Focus(LatheView lathe) =>
        lathe.Tools.MaxBy(tool =>
            (
                IsAdvised(tool),
                tool.Advice?.ChangeTool == true,
                tool.Delivery == Delivery.AwaitsApproval,
                tool.Program.Equals(lathe.Program, StringComparison.OrdinalIgnoreCase),
                tool.Wear?.Value / tool.WearLimitMm ?? -1
            )
        );

    internal static bool IsAdvised(ToolView tool) => tool.Advice is not null || tool.Wear is not null;

    public static string Title(AlertKind kind) => AlertTitles.Of(kind);

    private static Attention Ranked(Urgency urgency, string style, string sign, string words) =>
        new((int)urgency, style, sign, words);

    /// <summary>The most urgent first.</summary>
    private enum Urgency
    {
        WornEdge,
        Alert,
        Approval,
        NoData,
        OnHold,
        None,
    }
}
