using CncAdvisor.Advising.Alerts;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Advising.Tools;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Advising;

/// <summary>
/// One lathe's advisor: inputs go in, events come out. It has no I/O, clock or unseeded randomness, so the live service
/// and a replay give the same advice.
/// </summary>
public sealed class Advisor
{
    private readonly List<AdvisorEvent> events = [];
    private readonly Turret turret;
    private readonly Guard guard;
    private readonly SampleFlow samples;
    private readonly ToolNumbers toolNumbers;

    public Advisor(AdvisorSettings settings, AdvisorState? state = null)
    {
        Settings = settings;
        State = state ?? new AdvisorState();
        turret = new Turret(settings, State, events);
        guard = new Guard(settings, State, turret, events);
        var books = new Bookkeeper(settings, State, turret);
        samples = new SampleFlow(settings, State, turret, books, guard, events);
        toolNumbers = new ToolNumbers(settings);
        books.CheckJobs();
    }

    public AdvisorSettings Settings { get; }

    public AdvisorState State { get; }

    /// <summary>Samples that were dropped as repeated or late.</summary>
    public long LateSamples => samples.Late;

    public AdvisorEvent[] Apply(AdvisorInput input)
    {
        switch (input)
        {
            case Sample { State: RunState.Unavailable } or Silence:
                samples.CutOff();
                break;
            case Sample sample:
                samples.Accept(WithStation(sample));
                break;
            case EdgeChanged change:
                Announce(change.Tool, change.MeasuredWearMm, tool => tool.ChangeEdge(change));
                break;
            case WearMeasured wear:
                Announce(wear.Tool, wear.MeasuredWearMm, tool => tool.Measure(wear.MeasuredWearMm));
                break;
            case Approval approval:
                guard.Decide(approval);
                break;
            case Hold hold:
                guard.Change(lathe => lathe.Held = hold.On);
                break;
            case Suspension suspension:
                guard.Change(lathe => lathe.Suspended = suspension.Reason);
                break;
        }
        return Drain();
    }

    /// <summary>Reports the pass and the cycle in which a recording ends.</summary>
    public AdvisorEvent[] Finish()
    {
        samples.Finish();
        return Drain();
    }

    /// <summary>A tool's wear and what is left of its edge in a program; null where no job supports a figure.</summary>
    public (Interval Wear, Interval? Parts, Interval? Minutes)? Outlook(string program, string toolName)
    {
        if (turret.Find(toolName) is not WearingTool tool)
            return null;
        var left = JobFor(program, toolName) is { } job ? tool.Left(program, job) : null;
        return (tool.Filter.Estimate(), left?.Parts, left?.Minutes);
    }

    /// <summary>An operation's job, whether it was typed or learned.</summary>
    internal Job? JobFor(string program, string tool) => OperationFor(program, tool)?.Job;

    internal Operation? OperationFor(string program, string tool) => turret.OperationFor(program, tool);

    private Sample WithStation(Sample sample)
    {
        var name = sample.Tool is null ? null : toolNumbers.NameOf(sample.Tool);
        return name == sample.Tool ? sample : sample with { Tool = name };
    }

    private AdvisorEvent[] Drain()
    {
        if (turret.Touched.Count > 0)
            LatheAlerts.Review(turret.Touched, State, events);
        turret.Touched.Clear();
        AdvisorEvent[] result = [.. events];
        events.Clear();
        return result;
    }

    /// <summary>Takes what a person or the control says of a tool's edge.</summary>
    private void Announce(string toolText, double? measuredMm, Action<TrackedTool> act)
    {
        var name = toolNumbers.NameOf(Sample.ToolName(toolText));
        var isTool = name != "" && turret.HasRoomFor(name);
        if (!isTool || measuredMm is not (null or (>= 0 and <= WearMeasured.MostMm)))
        {
            events.Add(
                new Refusal(
                    $"Name a tool of this lathe, and give wear in millimetres, from 0 to {WearMeasured.MostMm}."
                )
            );
            return;
        }
        if (State.Pass is { HasFed: true } open && open.Tool == name)
            samples.EndPass();
        act(turret.Take(name));
        guard.AdviseTool(name);
    }
}
