using CncAdvisor.Advising;
using CncAdvisor.Links;
using CncAdvisor.Links.Mqtt;
using CncAdvisor.Links.OpcUa;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Shop.Watching;
using Microsoft.Extensions.Logging.Abstractions;

namespace CncAdvisor.Shop.SetUp;

/// <summary>Listens to one lathe, and reports on each of its signals.</summary>
internal sealed class LatheProbe
{
    private readonly PlantMachine machine;
    private volatile Sample? latest;

    public LatheProbe(PlantMachine machine, MqttBus? bus, OpcUaConnector connector)
    {
        this.machine = machine;
        var context = machine.ContextFor(Hear, TimeProvider.System, NullLogger.Instance);
        Link = LatheLink.For(context, bus, connector);
    }

    public LatheLink Link { get; }

    public bool IsWhole => Link.Fault is null && HasEverySignal(latest);

    public bool CanBeAdvised => !Link.Problems.Keys.Any(key => key.StartsWith("suggestions", StringComparison.Ordinal));

    public Sheet ToSheet()
    {
        var sample = latest;

        // Of a link that has never connected, every signal would be missing for that one reason.
        var signals = sample is null && Link.Fault is not null ? [] : SignalViews.Of(machine.Link, Link, sample);
        var otherProblems = Link
            .Problems.Where(problem => !signals.Exists(view => view.Signal.Key() == problem.Key))
            .Select(problem => $"{problem.Key}: {problem.Value}");
        var connection = Link.Fault ?? (sample is null ? "connected, but no sample has come" : "connected");
        return new($"{machine.Id}: {connection}", ["Signal", "Value", "Status", "Source"], signals.ConvertAll(Row))
        {
            Notes = [.. otherProblems, .. Unmatched(sample)],
        };
    }

    private static bool HasEverySignal(Sample? sample) =>
        sample is { State: not RunState.Unavailable } && sample.MissingSignal() is null;

    private static object?[] Row(SignalView view)
    {
        var ifAbsent = view.IsRequired ? "MISSING" : "missing (optional)";
        return [view.Signal.Key(), view.Value, view.Problem ?? (view.Value is null ? ifAbsent : "ok"), view.Source];
    }

    private void Hear(AdvisorInput input) => latest = input as Sample ?? latest;

    /// <summary>Says so if the tool that is in place now is none of those in the plant file.</summary>
    private IEnumerable<string> Unmatched(Sample? sample)
    {
        if (sample is not { Tool: { Length: > 0 } reported, Program: { } program } || !machine.Listed().Any())
            yield break;
        var tool = new ToolNumbers(machine).NameOf(reported);
        if (machine.OperationFor(program, tool) is not null || machine.Learn?.EntryFor(program, tool) is not null)
            yield break;
        var listed = machine.Listed().Select(entry => $"tool {entry.Tool} in {entry.Program ?? "any program"}");
        yield return $"The lathe runs tool {tool} in {program}, which matches none of: {string.Join(", ", listed)}.";
    }
}
