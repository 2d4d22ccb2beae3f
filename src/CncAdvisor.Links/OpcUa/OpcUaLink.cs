using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Links.Signals;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Links.OpcUa;

/// <summary>One loop owns the session. Whenever it is lost or falls silent, session and subscription are built anew.</summary>
public sealed class OpcUaLink(LinkContext context, OpcUaConnector connector) : LatheLink(context)
{
    /// <summary>The server's own clock, which ticks where no heartbeat is mapped.</summary>
    private const string ServerTime = "i=2258";
    private const int PublishesInASilence = 3;
    private const int ShortestPollMs = 100;

    /// <summary>A server that publishes less often than this shows little of a short cut.</summary>
    private static readonly TimeSpan SlowPublishing = TimeSpan.FromSeconds(1);

    private readonly AdviceAhead ahead = new(context.Settings, context.Time);
    private volatile SuggestionWriter? writer;
    private volatile PublishReader? reader;
    private IReadOnlyList<string> checkedTools = [];

    public override TimeSpan LongestQuiet => reader?.LongestQuiet ?? Context.Silence;

    protected override async Task ListenAsync(CancellationToken stop)
    {
        var retry = Retry.Forever(Report);
        for (; ; CountReconnect())
        {
            var connection = await retry.ExecuteAsync(ConnectAsync, stop);
            await using var session = connection.Open.Session;
            Report(null);
            Report(await WatchAsync(connection, stop));
            writer = null;
            Context.Post(new Silence { Time = Context.Time.GetUtcNow() });
        }
    }

    protected override async Task DeliverAsync(Advice advice, CancellationToken stop)
    {
        if (writer is not { } open)
            return;
        foreach (var due in ahead.WritesFor(advice))
            await open.WriteAsync(due, stop);
    }

    /// <summary>Returns why the session is of no more use.</summary>
    private async Task<string> WatchAsync(Connection connection, CancellationToken stop)
    {
        var lost = connection.Open.Session.Lost;
        var polled = new SignalValue?[connection.PolledNodes.Length];
        var pause =
            polled.Length > 0
                ? TimeSpan.FromMilliseconds(Math.Max(Context.Settings.SamplingMs, ShortestPollMs))
                : Context.Silence / 4;
        while (!lost.IsCompleted && connection.Reader.IsBeating)
        {
            var now = Context.Time.GetUtcNow();
            NoteProblem("certificate", connection.Open.Expiries.MinBy(expiry => expiry.Ends)?.WarningAt(now));
            try
            {
                await PollAsync(connection, polled, stop);
                if (writer is { } open && !checkedTools.SequenceEqual(Context.Tools))
                    await CheckVariablesAsync(open.Twin(), stop);
            }
            catch (Exception e) when (!stop.IsCancellationRequested)
            {
                return Retry.Describe(e);
            }
            await Task.WhenAny(lost, Task.Delay(pause, Context.Time, stop));
            stop.ThrowIfCancellationRequested();
        }
        return lost.IsCompleted ? await lost : "the heartbeat stopped";
    }

    private async Task PollAsync(Connection connection, SignalValue?[] before, CancellationToken stop)
    {
        if (before.Length == 0)
            return;
        var readings = await connection.Open.Session.ReadAsync(connection.PolledNodes, stop);
        var now = Context.Time.GetUtcNow().ToUnixTimeMilliseconds();
        var changes = new List<Change>();
        foreach (var (item, reading) in readings.Index())
        {
            if (before[item] is null)
                NoteStatus(connection.Items[item], reading.Status);
            if (reading.Value != before[item])
                changes.Add(new(item, reading.Value, now));
            before[item] = reading.Value;
        }
        connection.Reader.Take(changes, TimeSpan.Zero);
    }

    private async ValueTask<Connection> ConnectAsync(CancellationToken stop)
    {
        var open = await connector.OpenWithWarningsAsync(Context.Settings, stop);
        try
        {
            Problems.Clear();
            NoteProblem("security", open.Weakness);
            var items = await ResolveAsync(open.Session, stop);
            string[] nodes = [.. items.Select(item => item.NodeId)];
            await PrepareWritingAsync(open.Session, items, stop);
            var fresh = reader = new PublishReader(Context, items, BuilderFor(Context.Settings.Signals), Post);
            var isSubscribed = await SubscribeAsync(open.Session, nodes, items, fresh, stop);
            fresh.StartWaiting();
            return new(open, fresh, items, isSubscribed ? [] : nodes);
        }
        catch
        {
            await open.Session.DisposeAsync();
            throw;
        }
    }

    /// <summary>False if the server will have no subscription, so that it must be polled.</summary>
    private async Task<bool> SubscribeAsync(
        IOpcUaSession session,
        string[] nodes,
        List<MonitoredItem> items,
        PublishReader into,
        CancellationToken stop
    )
    {
        string[] statuses;
        try
        {
            statuses = await session.SubscribeAsync(nodes, Context.Settings.SamplingMs, into.Take, stop);
        }
        catch (LinkException e) when (e.Message.Contains("Bad", StringComparison.Ordinal))
        {
            statuses = [Refusals.StatusIn(e.Message)];
        }
        if (!statuses.Any(IsGood))
        {
            NoteProblem("subscription", $"the server refuses it ({statuses[0]}), so the signals are polled");
            return false;
        }
        foreach (var (item, status) in items.Zip(statuses))
            NoteStatus(item, status);
        FollowInterval(session.PublishingInterval, into);
        return true;
    }

    private void FollowInterval(TimeSpan interval, PublishReader into)
    {
        into.LongestQuiet = new[] { Context.Silence, PublishesInASilence * interval }.Max();
        if (interval <= SlowPublishing || interval.TotalMilliseconds <= Context.Settings.SamplingMs)
            return;
        Problems["publishing"] = FormattableString.Invariant(
            $"the server reports only every {interval.TotalSeconds:0.#} s, so short cuts may be missed, and silence shows after {into.LongestQuiet.TotalSeconds:0.#} s"
        );
    }

    private static bool IsGood(string status) => status.StartsWith("Good", StringComparison.Ordinal);

    /// <summary>A tool that the control does not know, or a server that keeps its tool data closed, is no fault of the link.</summary>
    private void NoteStatus(MonitoredItem item, string status)
    {
        if (!IsGood(status) && item.Tool is null)
            Problems[item.Signal.Key()] = status;
    }

    /// <summary>The heartbeat and the required signals come first, in case the server takes only so many.</summary>
    private async Task<List<MonitoredItem>> ResolveAsync(IOpcUaSession session, CancellationToken stop)
    {
        var addresses = new NodeAddress(session);
        var items = new List<MonitoredItem>();
        var sources = Context
            .Settings.Signals.Where(pair => pair.Value.Source is not null)
            .ToDictionary(pair => pair.Key, pair => pair.Value.Source!);
        sources.TryAdd(Signal.Heartbeat, ServerTime);
        foreach (var (signal, source) in sources.OrderBy(pair => pair.Key == Signal.Heartbeat ? -1 : (int)pair.Key))
        {
            try
            {
                foreach (var tool in SuggestionValues.IsPerTool(source) ? Context.Tools : (IEnumerable<string?>)[null])
                {
                    var address = SuggestionValues.TargetFor(source, tool ?? "");
                    items.Add(new(signal, await addresses.ResolveAsync(address, stop), tool));
                }
            }
            catch (NodeNotFoundException e)
            {
                Problems[signal.Key()] = e.Message;
            }
        }
        return items.Count > 0
            ? items
            : throw new LinkException("the server has none of the mapped signals; see `cncadvisor browse`");
    }

    private async Task PrepareWritingAsync(IOpcUaSession session, List<MonitoredItem> items, CancellationToken stop)
    {
        var ownNodes = items.Where(item => item.Signal != Signal.AcknowledgedId).Select(item => item.NodeId);
        var fresh = new SuggestionWriter(session, Context.Settings, [.. ownNodes]);
        await CheckVariablesAsync(fresh, stop);
        writer = fresh;
    }

    private async Task CheckVariablesAsync(SuggestionWriter of, CancellationToken stop)
    {
        checkedTools = Context.Tools;
        foreach (var field in Context.Settings.Suggestions.Keys)
            NoteProblem($"suggestions.{field.Key()}", await of.FaultOfAsync(field, checkedTools, stop));
    }

    private void Post(Sample sample)
    {
        ahead.After(sample).ForEach(Send);
        PostUnlessFrozen(sample);
    }

    /// <param name="PolledNodes">None where there is a subscription.</param>
    private sealed record Connection(
        OpenSession Open,
        PublishReader Reader,
        List<MonitoredItem> Items,
        string[] PolledNodes
    );
}
