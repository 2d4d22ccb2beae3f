using System.Collections.Concurrent;
using CncAdvisor.Advising;
using CncAdvisor.Advising.Questions;
using CncAdvisor.Dashboard;
using CncAdvisor.Dashboard.SetUp;
using CncAdvisor.Plants;
using CncAdvisor.Service;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Notices;

/// <summary>
/// Tells people of alerts. A lathe only adds a row to the transaction that stores its alert; each receiver has a courier of
/// its own for the rest, so a dead one delays neither advice nor another receiver.
/// </summary>
internal sealed partial class NoticeOffice(History history, Warnings warnings, TimeProvider time, ILogger log)
    : BackgroundService
{
    private const string TestKind = "test";
    private static readonly TimeSpan PollTime = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan TimeToFinish = TimeSpan.FromSeconds(3);

    /// <summary>Outlasts a long weekend. Anything older is no news.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromDays(4);

    private readonly NoticeQueue queue = new(history.Database);
    private readonly ConcurrentDictionary<string, Courier> couriers = [];
    private volatile Route[] routes = [];
    private List<string> faults = [];

    private IEnumerable<IReceiver> Receivers =>
        routes.Select(route => route.Receiver).DistinctBy(receiver => receiver.Key);

    public void Follow(Plant plant)
    {
        routes = [.. plant.Notify.SelectMany(entry => entry.Receivers(plant.Mail).Select(to => new Route(entry, to)))];
        foreach (var courier in couriers.Values)
            courier.TryAtOnce();
    }

    /// <summary>Belongs inside the transaction that stores the alert.</summary>
    public void Post(PlantMachine machine, OpenAlert alert) => Post(machine, alert, ReceiversOf(alert.Kind, machine));

    /// <summary>Belongs inside the transaction that stores its cause. Whoever gets an alert for that cause is not told twice.</summary>
    public void Post(PlantMachine machine, Question question)
    {
        var id = Guid.CreateVersion7().ToString("N");
        var message = $"{question.Happened} {question.Allows}";
        var alerted = question.AlsoAlerts is { } kind ? ReceiversOf(kind, machine) : [];
        Post(
            machine,
            new(id, time.GetUtcNow(), AlertKind.NeedsEngineer, question.Tool, message),
            ReceiversOf(AlertKind.NeedsEngineer, machine).Except(alerted)
        );
    }

    /// <summary>Returns the receiver's name.</summary>
    public string SendTest(string key, string who)
    {
        var receiver = Receivers.FirstOrDefault(known => known.Key == key)
            ?? throw new InputException("That receiver has been removed.");
        var id = Guid.CreateVersion7().ToString("N");
        var message = $"{who} has sent this to see that notices arrive.";
        queue.Add(key, new(id, time.GetUtcNow(), "CncAdvisor", Line: null, Tool: null, TestKind, message));
        CourierOf(receiver).TryAtOnce();
        return receiver.Name;
    }

    public ReceiverView ViewOf(IReceiver receiver, NotifySettings entry, Place? place)
    {
        var kinds = entry.Kinds is [] ? "Every alert" : string.Join(", ", entry.Kinds.Select(Attention.Title));
        var lines = entry.Lines is [] ? "every lathe" : string.Join(", ", entry.Lines);
        var fault = CourierOf(receiver).Fault;
        return new(receiver.Key, receiver.Name, $"{kinds} of {lines}", queue.Waiting(receiver.Key), fault, place);
    }

    public void GiveUpOnOld()
    {
        if (queue.GiveUpOlderThan(time.GetUtcNow() - LongestWait) is > 0 and var count)
        {
            var detail = $"{count} could not be delivered in {LongestWait.Days} days";
            history.Audit(new(time.GetUtcNow(), "service", null, "give up notices", detail));
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            foreach (var receiver in Receivers)
                CourierOf(receiver).SetOutIfDue(receiver, stoppingToken);
            ReportFaults();
            await Task.Delay(PollTime, time, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        await Task.WhenAll(couriers.Values.Select(courier => courier.Round))
            .WaitAsync(TimeToFinish, time, CancellationToken.None)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private IEnumerable<string> ReceiversOf(AlertKind kind, PlantMachine machine) =>
        routes.Where(route => route.Entry.Takes(kind, machine.Line)).Select(route => route.Receiver.Key);

    private void Post(PlantMachine machine, OpenAlert alert, IEnumerable<string> receivers)
    {
        var notice = new Notice(
            alert.Id,
            alert.At,
            machine.Id,
            machine.Line,
            alert.Tool,
            alert.Kind.Key(),
            alert.Message
        );
        foreach (var receiver in receivers)
            queue.Add(receiver, notice);
    }

    private Courier CourierOf(IReceiver receiver) => couriers.GetOrAdd(receiver.Key, _ => new(queue, time));

    private void ReportFaults()
    {
        var now = Receivers
            .Where(receiver => CourierOf(receiver).Fault is not null)
            .Select(receiver => $"Notices for {receiver.Name} wait, and are tried again: {CourierOf(receiver).Fault}")
            .ToList();
        foreach (var fault in now.Except(faults))
            LogFault(log, fault);
        faults = now;
        warnings.Set("notices", now);
    }

    [LoggerMessage(8, LogLevel.Warning, "{Fault}")]
    private static partial void LogFault(ILogger log, string fault);

    private sealed record Route(NotifySettings Entry, IReceiver Receiver);
}
