using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Advising.Tooling;
using CncAdvisor.Dashboard.Components;
using CncAdvisor.Dashboard.Forms;
using CncAdvisor.Dashboard.Plots;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Machining.Reports;
using Microsoft.AspNetCore.Components;

namespace CncAdvisor.Dashboard.Pages;

public partial class LathePage
{
    private LatheView? lathe;
    private ToolView? tool;
    private Job? job;
    private string? load;
    private string? wear;
    private string? region;
    private SizeOutlook? size;
    private string? sizes;
    private EntryView[] entries = [];
    private MeasurementGain? gain;
    private string? shop;
    private Sheet? card;
    private Sheet advice = null!;

    [Parameter]
    public string Id { get; set; } = "";

    [SupplyParameterFromQuery(Name = "program")]
    public string? ChosenProgram { get; set; }

    [SupplyParameterFromQuery(Name = "tool")]
    public string? ChosenTool { get; set; }

    /// <summary>With no tool in its address, the page stays with the one that it first showed.</summary>
    protected override void OnParametersSet()
    {
        tool = null;
        job = null;
        card = null;
        base.OnParametersSet();
    }

    protected override bool Refresh()
    {
        if (Floor.Find(Id) is not { } own)
        {
            lathe = null;
            return true;
        }

        var before = tool;
        var jobBefore = job;
        lathe = own.View();
        tool = lathe.Tools.FirstOrDefault(IsShown) ?? lathe.Tools.FirstOrDefault(IsChosen) ?? Attention.Focus(lathe);

        // No law here covers a thread, a groove or a drill.
        job = tool?.Kind > OperationKind.Turning ? null : tool?.Job;
        load = LathePlots.Load(own.RecentLoad());
        advice = AdviceHistory.Of(Shop.History.Advice(Id, new(AdviceHistory.Searched)).Rows, tool, Visitor);
        entries = tool is null ? [] : own.Entries(tool.Tool);

        ShowSize(tool is null ? null : Live(Id)?.Size(tool.Program, tool.Tool));
        var jobChanged = job != jobBefore || before is null;
        var adviceChanged = jobChanged || tool?.Advice != before?.Advice;
        if (adviceChanged)
            gain = tool is null ? null : own.BestMeasurement(tool.Program, tool.Tool);
        if (adviceChanged || shop is null)
            shop = Live(Id)?.KindOfShop();
        if (adviceChanged || tool?.Wear != before?.Wear)
            Draw(jobChanged);
        return true;
    }

    /// <summary>The plot of several cuts is in overrides, and that of one cut in what they come to.</summary>
    private static Outcome? Advised(Job job, Advice? advice)
    {
        if (advice is not { Withdrawn: false, Rpm: { } rpm, FeedMmRev: { } feed })
            return null;
        var jobRpm = job.Cuts is null ? rpm : job.Cut.ProgrammedRpm!.Value * advice.SpindleOverridePct / 100;
        return Outcome.Of(job, jobRpm, feed, advice.PlanningWearMm ?? 0);
    }

    private static string SignOf(ToolView other) =>
        other switch
        {
            { Advice.ChangeTool: true } => " ▲",
            { Delivery: Delivery.AwaitsApproval } => " ?",
            _ => "",
        };

    private bool IsShown(ToolView other) => other.Tool == tool?.Tool && other.Program == tool.Program;

    private bool IsChosen(ToolView other) =>
        other.Tool == ChosenTool && (ChosenProgram is null || other.Program == ChosenProgram);

    private void Draw(bool jobChanged)
    {
        wear = tool is null ? null : new WearPlot(Shop.History, Id, tool, Units).ToSvg();
        region = job is null ? null : RegionPlot.OverWear(job, Advised(job, tool!.Advice), Units);
        if (jobChanged)
            card = job is null ? null : tool!.Planner?.Card()?.ToSheet(Units).InShopWords();
    }

    private void ShowSize(SizeOutlook? now)
    {
        var isAsDrawn =
            now is not null
            && size is not null
            && now.Parts.SequenceEqual(size.Parts)
            && now with { Parts = size.Parts } == size;
        if (isAsDrawn)
            return;
        size = now;
        sizes = now is null ? null : new SizePlot(now, Units).ToSvg();
    }

    private string NameOf(ToolView other)
    {
        var needsNoProgram = other.Program == "" || other.Program == lathe!.Program;
        return needsNoProgram ? $"Tool {other.Tool}" : $"Tool {other.Tool} in {other.Program}";
    }

    private Task ChooseAsync(string? program, string name) => Script.ChooseAsync(("program", program), ("tool", name));

    private Task<Answer> HoldAsync(bool on) =>
        Answers.After(
            () => Shop.Actions.Give(Who, Id, new Hold(on)),
            on ? "Advice is on hold, so the lathe runs as programmed until you resume." : "Advice is resumed."
        );

    private void Acknowledge(string alertId) => Shop.Actions.Acknowledge(Who, Id, alertId);

    private void Act((AdvisorInput Input, string Done) action) => Shop.Actions.Give(Who, Id, action.Input);
}
