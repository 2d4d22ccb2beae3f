using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Advising.Operations;
using CncAdvisor.Advising.Questions;
using CncAdvisor.Advising.Tooling;
using CncAdvisor.Advising.Tooling.Pooling;
using CncAdvisor.Dashboard;
using CncAdvisor.Links;
using CncAdvisor.Plants;
using CncAdvisor.Storage.Sessions;

namespace CncAdvisor.Service;

/// <summary>
/// One live lathe. Inputs wait in a bounded queue and are taken one at a time: recorded, given to the advisor, stored,
/// and only then sent. A sample that may change advice is taken at once; the rest wait for the floor's next tick.
/// </summary>
internal sealed partial class Lathe : ILathe, ILatheInsight, IThreadPoolWorkItem
{
    /// <summary>Stands in the audit log for whoever sent an entry over the link.</summary>
    private const string ByLink = "machine";

    private readonly InputQueue queue = new();
    private readonly LoadCourses courses = new();
    private readonly Lock gate = new();
    private readonly Facilities shared;
    private readonly Recorder recorder;
    private readonly Journal journal;
    private readonly LatheDisplay display;
    private readonly AdviceRepeater repeater;
    private readonly InsertPool pool;
    private Advisor advisor;
    private volatile List<Question> questions;
    private Task running = Task.CompletedTask;
    private long samples;
    private long lastData;
    private int scheduled;
    private bool silent = true;
    private bool stopped;

    public Lathe(PlantMachine machine, Facilities shared)
    {
        Machine = machine;
        this.shared = shared;
        advisor = StoredAdvisor();
        questions = advisor.Questions();
        recorder = shared.Recordings.Open(machine.Id);
        journal = new Journal(machine.Id, shared.History, shared.Time, alert => shared.Notify(machine, alert));
        recorder.Rotate();
        Link = shared.Connect(machine.ContextFor(Post, shared.Time, shared.Log));
        display = new LatheDisplay(machine, journal);
        repeater = new AdviceRepeater(machine, Link, shared.Time);
        pool = new InsertPool(shared.Pool, machine.Id);
        pool.Give(advisor);
        // Whatever stood when the service last ran is withdrawn, and the time since counts as a gap.
        if (advisor.State.Last is not null)
            Take(new Silence { Time = shared.Time.GetUtcNow() }, null);
        if (advisor.State.Guard.Suspended is not null)
            Take(new Suspension(null) { Time = shared.Time.GetUtcNow() }, null);
        display.Rebuild(advisor);
    }

    public PlantMachine Machine { get; }

    public LatheLink Link { get; }

    public AdvisorSettings Settings => Machine;
    public LinkSettings LinkSettings => Machine.Link;

    public IReadOnlyList<Question> Questions => questions;

    public void Start(CancellationToken abort) => running = Link.RunAsync(abort);

    public void Post(AdvisorInput input)
    {
        var isUrgent = queue.Add(input, shared.Time.GetTimestamp());
        if (isUrgent && Interlocked.Exchange(ref scheduled, 1) == 0)
            ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
    }

    void IThreadPoolWorkItem.Execute()
    {
        lock (gate)
        {
            Volatile.Write(ref scheduled, 0);
            Drain();
        }
    }

    /// <summary>A lathe that is busy is passed over, so that it cannot hold up the others' ticks.</summary>
    public void Tick()
    {
        if (!gate.TryEnter())
            return;
        try
        {
            Drain();
            if (!silent && shared.Time.GetElapsedTime(lastData) >= Link.LongestQuiet)
                Take(new Silence { Time = shared.Time.GetUtcNow() }, null);
            if (!silent && !stopped)
                repeater.RepeatIfDue(advisor.State);
            var storage = recorder.Fault is { } fault
                ? $"Recording has stopped ({fault}). Advice goes on; free some disk space."
                : journal.Fault;
            if (journal.Watch(AlertKind.Storage, storage))
                LogStorage(shared.Log, Machine.Id, storage!);
        }
        finally
        {
            gate.Exit();
        }
    }

    public string? Act(AdvisorInput input, string who)
    {
        lock (gate)
        {
            Drain();
            return stopped
                ? "The lathe is being restarted; try again."
                : Take(input with { Time = shared.Time.GetUtcNow() }, who);
        }
    }

    public string? Acknowledge(string alertId, string who)
    {
        lock (gate)
            return journal.Acknowledge(alertId, who);
    }

    public EntryView[] Entries(string tool)
    {
        lock (gate)
            return [.. advisor.Entries(tool)];
    }

    public MeasurementGain? BestMeasurement(string program, string tool)
    {
        lock (gate)
            return advisor.BestMeasurement(program, tool);
    }

    /// <summary>Stops advice while another service claims this lathe too; null when none does.</summary>
    public void SetRival(string? service)
    {
        var reason = service is null ? null : $"the service {service} also claims this lathe";
        if (advisor.State.Guard.Suspended == reason)
            return;
        lock (gate)
        {
            Take(new Suspension(reason) { Time = shared.Time.GetUtcNow() }, "service");
            journal.Watch(
                AlertKind.Conflict,
                service is null
                    ? null
                    : $"The service {service} also claims this lathe, so neither advises it. Take it out of one plant file."
            );
        }
    }

    /// <summary>Withdraws advice, and waits for that to go out.</summary>
    public Task StopAsync(string reason)
    {
        lock (gate)
        {
            Drain();
            if (advisor.State.Last is not null)
                Take(new Suspension(reason) { Time = shared.Time.GetUtcNow() }, null);
            stopped = true;
            pool.Leave();
        }
        Link.Close();
        return running;
    }

    public LatheView View() =>
        display.View(
            advisor.State,
            silent,
            lastData == 0 ? null : shared.Time.GetElapsedTime(lastData),
            Link,
            new(samples, advisor.LateSamples, Link.Malformed, Link.Oversized, queue.Flooded, Link.Reconnects)
        );

    public IReadOnlyList<LoadPoint> RecentLoad() => display.RecentLoad();

    public IReadOnlyList<OperationSummary> Operations()
    {
        lock (gate)
            return SetUpSheet.Operations(advisor.State, Machine);
    }

    public ShopFinding? Shop()
    {
        lock (gate)
            return advisor.Shop(advisor.State.Last?.Program);
    }

    public SizeOutlook? Size(string program, string tool)
    {
        lock (gate)
            return advisor.SizeOutlook(program, tool);
    }

    public IReadOnlyList<SignalView> Signals() => SignalViews.Of(Machine.Link, Link, silent ? null : display.Newest);

    public IReadOnlyList<LoadCourse> LoadCourses(string program, string tool) => courses.Of(program, tool);

    private Advisor StoredAdvisor() => new(Machine, shared.History.LoadState(Machine.Id)) { Onlooker = courses.Add };

    private void Drain()
    {
        for (var left = queue.Count; left > 0 && queue.TryTake(out var next); left--)
        {
            var before = advisor.State.Last;
            Take(next.Input, next.Input is ToolInput ? ByLink : null, next.Arrived);
            if (next.Input is not Sample sample)
                continue;
            samples++;
            // A repeated or late sample is no sign of life.
            if (ReferenceEquals(advisor.State.Last, before) && sample.State != RunState.Unavailable)
                continue;
            lastData = next.Arrived;
            silent = false;
            shared.Influx?.Add(Machine.Id, sample.Time, sample);
            // The advisor keeps the sample with its tool named by its station.
            display.Note(sample.State == RunState.Unavailable ? sample : advisor.State.Last!, advisor, shared.Time);
            if (Machine.TimedBy == SampleTime.Machine)
                repeater.RepeatIfDue(advisor.State);
        }
    }

    /// <summary>Returns the reason if the advisor refused the input. <paramref name="who"/> puts it in the audit log.</summary>
    private string? Take(AdvisorInput input, string? who, long arrived = 0)
    {
        if (stopped)
            return null;
        silent |= input is Silence;
        recorder.Add(input, advisor, shared.Time.GetUtcNow());
        var events = ApplySafely(input);
        var refusal = input is Sample ? null : events.OfType<Refusal>().FirstOrDefault()?.Reason;
        // A link cannot be answered, so what it sent in vain is shown to the supervisors.
        if (refusal is not null && who == ByLink)
            events =
            [
                .. events,
                new Alert(AlertKind.EntryRefused, null, $"An entry from the lathe was refused. {refusal}"),
            ];
        if (events is [Refusal])
            return refusal;
        var isUneventful = events.Length == 0 && input is Sample or Pooled;
        if (!isUneventful)
            ReviewQuestions();
        if (!isUneventful || journal.WantsCheckpoint(advisor.State))
            journal.Store(advisor.State, events, who is null ? null : (who, input));
        if (!isUneventful)
            PassOn(input, events, arrived);
        if (pool.After(advisor, events) is { } pooled)
            Take(pooled, null);
        return refusal;
    }

    /// <summary>A new one is told of in the transaction that stores its cause, so once.</summary>
    private void ReviewQuestions()
    {
        var known = questions.Select(question => question.Key);
        questions = advisor.Questions();
        foreach (var question in questions.ExceptBy(known, question => question.Key))
            journal.WithNextCommit(() => shared.Ask(Machine, question));
    }

    private void PassOn(AdvisorInput input, AdvisorEvent[] events, long arrived)
    {
        foreach (var happened in events)
        {
            if (happened is AdviceIssued { Delivery: Delivery.Sent } issued)
                Link.Send(issued.Advice);
            if (happened is Pass pass)
                display.Mark(pass);
            if (happened is Pass or AdviceIssued)
                shared.Influx?.Add(Machine.Id, advisor.State.Last?.Time ?? input.Time, happened);
        }
        if (arrived != 0)
            shared.NoteLag(shared.Time.GetElapsedTime(arrived).TotalSeconds);
        display.Rebuild(advisor);
    }

    /// <summary>A fault in the advisor must cost one lathe its advice, not the plant its service.</summary>
    private AdvisorEvent[] ApplySafely(AdvisorInput input)
    {
        try
        {
            return advisor.Apply(input);
        }
        catch (Exception e) when (e is not OutOfMemoryException && input is not Silence)
        {
            LogFault(shared.Log, e, Machine.Id);
            advisor = StoredAdvisor();
            advisor.State.Pass = null;
            recorder.Rotate();
            return advisor.Apply(new Silence());
        }
    }

    [LoggerMessage(
        4,
        LogLevel.Error,
        "{Lathe}: the advisor failed; its advice is withdrawn and it resumes from its stored state"
    )]
    private static partial void LogFault(ILogger log, Exception fault, string lathe);

    [LoggerMessage(6, LogLevel.Warning, "{Lathe}: {Fault}")]
    private static partial void LogStorage(ILogger log, string lathe, string fault);
}
