using CncAdvisor.Advising.Guarding;
using CncAdvisor.Advising.Operations;
using CncAdvisor.Advising.Questions;
using CncAdvisor.Advising.Tooling;
using CncAdvisor.Links;
using CncAdvisor.Links.Signals;

namespace CncAdvisor.Dashboard;

/// <summary>What this service's own lathes show beyond <see cref="ILathe"/>.</summary>
internal interface ILatheInsight
{
    LinkSettings LinkSettings { get; }

    /// <summary>What has been learned of each, by program and tool.</summary>
    IReadOnlyList<OperationSummary> Operations();

    IReadOnlyList<SignalView> Signals();

    /// <summary>What waits for a yes. It is read without waiting for the lathe.</summary>
    IReadOnlyList<Question> Questions { get; }

    /// <summary>The kind of shop that has been found, for the running program; null while no tool is switched on.</summary>
    ShopFinding? Shop();

    /// <summary>Null for a tool that has no size in that program.</summary>
    SizeOutlook? Size(string program, string tool);

    /// <summary>Of each call of the tool in a cycle, in their order.</summary>
    IReadOnlyList<LoadCourse> LoadCourses(string program, string tool);
}

/// <summary>One signal as it stands now.</summary>
/// <param name="Problem">Null while it comes, or is not needed.</param>
internal sealed record SignalView(Signal Signal, string? Value, string? Problem, string? Source)
{
    public bool IsRequired => Profile.Required.Contains(Signal);
}

/// <summary>The spindle load along one call of a tool, at even steps of its feeding.</summary>
internal sealed record LoadCourse(double TravelMm, IReadOnlyList<LoadStep> Steps);

/// <param name="LoadPct">In the newest pass.</param>
/// <param name="Usual">What most of the passes before it showed here; null until there have been a few.</param>
internal readonly record struct LoadStep(double ProgrammedFeedMmRev, double LoadPct, (double Low, double High)? Usual);
