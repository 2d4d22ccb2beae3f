using System.Collections.Concurrent;
using CncAdvisor.Advising;
using CncAdvisor.Advising.Questions;
using CncAdvisor.Links;
using CncAdvisor.Links.Direct;
using CncAdvisor.Shop.Access;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Shop.Running;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.Notices;

/// <summary>
/// Tells people of alerts. A lathe only adds a row to the transaction that stores its alert; each receiver has a courier of
/// its own for the rest, so a dead one delays neither advice nor another receiver.
/// </summary>
internal sealed class NoticeOffice(Database database, AuditTrail audit, Warnings warnings, TimeProvider time)
{
    private const string TestKind = "test";
    private static readonly TimeSpan PollTime = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan TimeToFinish = TimeSpan.FromSeconds(3);

    /// <summary>Outlasts a long weekend. Anything older is no news.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromDays(4);

    private readonly WaitingNotices queue = new(database);
    private readonly ConcurrentDictionary<string, Courier> couriers = [];
    private volatile Route[] routes = [];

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

    /// <summary>Returns once the receiver has taken it. Someone waits for the answer, so a test is not queued or tried again.</summary>
    public async Task SendTestAsync(IReceiver receiver, string who)
    {
        var id = Guid.CreateVersion7().ToString("N");
        var message = $"{who} has sent this to see that notices arrive.";
        var notice = new Notice(id, time.GetUtcNow(), "CncAdvisor", Line: null, Tool: null, TestKind, message);
        try
        {
            await Retry.Deadline.ExecuteAsync(async giveUp => await receiver.SendAsync(notice, giveUp));
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            throw new RejectedException(
                Rejection.Unavailable,
                $"The test did not reach {receiver.Name}: {DirectLink.Cause(failure).TrimEnd('.')}."
            );
        }
        CourierOf(receiver).TryAtOnce();
    }

    /// <summary>How many notices wait, and why the last try failed, if it did.</summary>
    public (int Count, string? Fault) WaitingFor(IReceiver receiver) =>
        (queue.Waiting(receiver.Key), CourierOf(receiver).Fault);

    public void GiveUpOnOld(DateTimeOffset now)
    {
        if (queue.GiveUpOlderThan(now - LongestWait) is > 0 and var count)
            audit.Write(
                AuditTrail.Service,
                "",
                "give up notices",
                $"{count} could not be delivered in {LongestWait.Days} days"
            );
    }

    public async Task RunAsync(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            foreach (var receiver in Receivers)
                CourierOf(receiver).SetOutIfDue(receiver, stop);
            ReportFaults();
            await Task.Delay(PollTime, time, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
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
        var faults = Receivers
            .Where(receiver => CourierOf(receiver).Fault is not null)
            .Select(receiver => $"Notices for {receiver.Name} wait, and are tried again: {CourierOf(receiver).Fault}");
        warnings.Set("notices", faults);
    }

    private sealed record Route(NotifySettings Entry, IReceiver Receiver);
}
