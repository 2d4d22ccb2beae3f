using CncAdvisor.Advising.Alerts;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Advising.Passes;
using CncAdvisor.Advising.Tooling;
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
    private readonly AdviceUpdates advice;
    private readonly SampleFlow samples;
    private readonly UnreportedAdvice unreported;
    private readonly ToolNumbers toolNumbers;

    public Advisor(AdvisorSettings settings, AdvisorState? state = null)
    {
        Settings = settings;
        State = state ?? new AdvisorState();
        turret = new Turret(settings, State, events);
        advice = new AdviceUpdates(settings, State, turret, events);
        var recorder = new PassRecorder(settings, State, turret);
        samples = new SampleFlow(settings, State, turret, recorder, advice, events);
        unreported = new UnreportedAdvice(State, turret);
        toolNumbers = new ToolNumbers(settings);
        recorder.CheckJobs();
    }

    public AdvisorSettings Settings { get; }

    public AdvisorState State { get; }

    /// <summary>Samples that were dropped as repeated or late.</summary>
    public long LateSamples => samples.Late;

    /// <summary>Is shown the moments of each pass as it ends, for a plot. It must not keep the list, which serves the next pass.</summary>
    internal Action<Pass, List<Moment>>? Onlooker
    {
        init => samples.Onlooker = value;
    }

    public AdvisorEvent[] Apply(AdvisorInput input)
    {
        switch (input)
        {
            case Sample { State: RunState.Unavailable } or Silence:
                samples.CutOff();
                break;
            case Sample sample:
                samples.Accept(unreported.CountIn(WithStation(sample)));
                break;
            case ToolInput entry:
                Enter(entry);
                break;
            case Pooled { Tool: not null, Pairing: not null } pooled when turret.Has(pooled.Tool):
                turret.Touch(pooled.Tool).Take(pooled);
                break;
            case Approval approval:
                advice.Decide(approval);
                break;
            case Hold hold:
                advice.Change(lathe => lathe.Held = hold.On);
                break;
            case Suspension suspension:
                advice.Change(lathe => lathe.Suspended = suspension.Reason);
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

    /// <summary>What has been entered for a tool and can still be corrected, newest first.</summary>
    public List<EntryView> Entries(string toolName) =>
        State.Tools.GetValueOrDefault(NameOf(toolName))?.Ledger is { } ledger
            ? [.. Enumerable.Reverse(ledger.Entries).Select(ledger.View)]
            : [];

    /// <summary>The one measurement that would gain most for an operation; null if none would gain much.</summary>
    public MeasurementGain? BestMeasurement(string program, string toolName) =>
        State.Guard.Find(program, NameOf(toolName)) is { } slot ? advice.Adviser.BestMeasurement(slot) : null;

    /// <summary>An operation's job with the bounds that the rules set on its advice.</summary>
    internal Job? RuledJobFor(string program, string tool) =>
        State.Guard.Find(program, tool) is { } slot ? advice.Adviser.RuledJob(slot) : JobFor(program, tool);

    /// <summary>An operation's job, whether it was typed or learned.</summary>
    internal Job? JobFor(string program, string tool) => OperationFor(program, tool)?.Job;

    internal Operation? OperationFor(string program, string tool) => turret.OperationFor(program, tool);

    private string NameOf(string toolText) => toolNumbers.NameOf(Sample.ToolName(toolText));

    private Sample WithStation(Sample sample)
    {
        var name = sample.Tool is null ? null : toolNumbers.NameOf(sample.Tool);
        return name == sample.Tool ? sample : sample with { Tool = name };
    }

    private AdvisorEvent[] Drain()
    {
        if (turret.Touched.Count > 0)
            LatheAlerts.Review(turret.Touched, Settings, State, events);
        turret.Touched.Clear();
        AdvisorEvent[] result = [.. events];
        events.Clear();
        return result;
    }

    /// <summary>Takes what a person or the control says of a tool.</summary>
    private void Enter(ToolInput input)
    {
        var name = NameOf(input.Tool);
        if (!turret.Has(name))
        {
            events.Add(new Refusal($"This lathe has no tool {input.Tool}; name one that is listed or has cut."));
            return;
        }
        samples.BookUnseen();
        var isOfTheEdgeNow = input is EdgeChanged or WearMeasured && !input.IsDated;
        if (isOfTheEdgeNow)
            samples.EndPassForAnEntry(name);
        if (new EntryHandler(turret.Take(name), events).Take(input))
            advice.AdviseTool(name);
    }
}
