using System.Collections.Concurrent;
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

    /// <summary>Where all tools share one set of variables, they must hold the advice of the tool in the cut.</summary>
    private readonly bool sharesVariables = !context.Settings.Suggestions.Values.Any(target =>
        target.Contains(SuggestionValues.ToolMark, StringComparison.Ordinal)
    );
    private readonly ConcurrentDictionary<string, (Advice Advice, long Sent)> latest = [];
    private volatile SuggestionWriter? writer;
    private volatile Sample? last;
    private long lastBeat;

    protected override async Task ListenAsync(CancellationToken stop)
    {
        var retry = Retry.Forever(Report);
        for (; ; CountReconnect())
        {
            await using var session = await retry.ExecuteAsync(ConnectAsync, stop);
            Report(null);
            while (
                !session.Lost.IsCompleted && Context.Time.GetElapsedTime(Volatile.Read(ref lastBeat)) < Context.Silence
            )
            {
                await Task.WhenAny(session.Lost, Task.Delay(Context.Silence / 4, Context.Time, stop));
                stop.ThrowIfCancellationRequested();
            }
            Report(session.Lost.IsCompleted ? await session.Lost : "the heartbeat stopped");
            writer = null;
            latest.Clear();
            Context.Post(new Silence { Time = Context.Time.GetUtcNow() });
        }
    }

    protected override async Task DeliverAsync(Advice advice, CancellationToken stop)
    {
        if (writer is not { } open)
            return;
        // Advice that only came round again for a tool change must not displace newer advice.
        if (
            latest.TryGetValue(advice.Tool, out var newer)
            && newer.Advice.Program == advice.Program
            && (newer.Advice.Id.Length, newer.Advice.Id).CompareTo((advice.Id.Length, advice.Id)) > 0
        )
            return;
        if (sharesVariables)
            latest[advice.Tool] = (advice, Context.Time.GetTimestamp());
        else if (
            last?.Program is { } running
            && !running.Equals(advice.Program, StringComparison.OrdinalIgnoreCase)
            && !advice.Withdrawn
        )
            return;
        await open.WriteAsync(advice, stop);
        if (ForActiveTool() is { } active && active.Tool != advice.Tool)
            await open.WriteAsync(active with { Heartbeat = advice.Heartbeat }, stop);
    }

    /// <summary>Advice names a tool by its station where the control reports an offset too.</summary>
    private Advice? ForActiveTool()
    {
        if (last is not { Tool: { } tool } now)
            return null;
        var isAdvised =
            latest.TryGetValue(tool, out var entry)
            || latest.TryGetValue(ToolNumbers.StationOf(tool) ?? tool, out entry);
        if (!isAdvised || !entry.Advice.Program.Equals(now.Program, StringComparison.OrdinalIgnoreCase))
            return null;
        return Context.Time.GetElapsedTime(entry.Sent).TotalSeconds < entry.Advice.ValidForSeconds / 2
            ? entry.Advice
            : null;
    }

    private async ValueTask<IOpcUaSession> ConnectAsync(CancellationToken stop)
    {
        var session = await connector.OpenAsync(Context.Settings, stop);
        try
        {
            Problems.Clear();
            var items = await ResolveAsync(session, stop);
            var builder = new SampleBuilder(Context.Settings.Signals);
            var signals = items.ConvertAll(item => item.Signal);
            last = null;
            lastBeat = Context.Time.GetTimestamp();
            var statuses = await session.SubscribeAsync(
                [.. items.Select(item => item.NodeId)],
                Context.Settings.SamplingMs,
                (changes, age) => Take(changes, age, signals, builder),
                stop
            );
            foreach (
                var (signal, status) in signals
                    .Zip(statuses)
                    .Where(item => !item.Second.StartsWith("Good", StringComparison.Ordinal))
            )
                Problems[signal.Key()] = status;
            writer = new SuggestionWriter(
                session,
                Context.Settings,
                [.. items.Where(item => item.Signal != Signal.AcknowledgedId).Select(item => item.NodeId)]
            );
            await CheckSuggestionsAsync(writer, stop);
            return session;
        }
        catch
        {
            await session.DisposeAsync();
            throw;
        }
    }

    /// <summary>The heartbeat and the required signals come first, in case the server takes only so many.</summary>
    private async Task<List<(Signal Signal, string NodeId)>> ResolveAsync(IOpcUaSession session, CancellationToken stop)
    {
        var addresses = new NodeAddress(session);
        var items = new List<(Signal, string)>();
        var sources = Context.Settings.Signals.ToDictionary(pair => pair.Key, pair => pair.Value.Source!);
        sources.TryAdd(Signal.Heartbeat, ServerTime);
        foreach (var (signal, source) in sources.OrderBy(pair => pair.Key == Signal.Heartbeat ? -1 : (int)pair.Key))
        {
            try
            {
                items.Add((signal, await addresses.ResolveAsync(source, stop)));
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

    private async Task CheckSuggestionsAsync(SuggestionWriter open, CancellationToken stop)
    {
        foreach (
            var (field, target) in Context.Settings.Suggestions.Where(pair =>
                !pair.Value.Contains(SuggestionValues.ToolMark, StringComparison.Ordinal)
            )
        )
        {
            try
            {
                await open.TargetAsync(field, target, stop);
            }
            catch (Exception e) when (e is NodeNotFoundException or LinkException)
            {
                Problems[$"suggestions.{field.Key()}"] = e.Message;
            }
        }
    }

    /// <summary>
    /// One publish lists each item's queue in turn. On the machine's clock the values are put in order by their stamps.
    /// On ours the stamps are not read at all: each item's last value is the newest, and earlier ones are spread before it.
    /// </summary>
    private void Take(List<Change> changes, TimeSpan age, List<Signal> signals, SampleBuilder builder)
    {
        var byStamp = Context.Clock == SampleTime.Machine;
        var arrival = Context.Time.GetUtcNow() - age;
        var before = last?.Time;
        var fromEnd = new int[signals.Count];
        var ordered = new (long Order, int Position)[changes.Count];
        for (var i = changes.Count - 1; i >= 0; i--)
            ordered[i] = (byStamp ? changes[i].SourceUnixMs : -fromEnd[changes[i].Item]++, i);
        Array.Sort(ordered);
        var rounds = fromEnd.Max();
        for (var i = 0; i < ordered.Length; i++)
        {
            var order = ordered[i].Order;
            var change = changes[ordered[i].Position];
            if (signals[change.Item] == Signal.Heartbeat && change.Value != default)
                Volatile.Write(ref lastBeat, Context.Time.GetTimestamp());
            builder.Set(signals[change.Item], change.Value);
            // The first publish holds every item's last change, however old; together they are one sample.
            if (i + 1 < ordered.Length && (ordered[i + 1].Order == order || before is null))
                continue;
            if (Context.Time.GetElapsedTime(Volatile.Read(ref lastBeat)) >= Context.Silence)
                return;
            Post(
                builder.Build(
                    byStamp
                        ? Later(SignalValue.Of(order).AsTime() ?? last?.Time ?? arrival)
                        : Later(arrival + (arrival - (before ?? arrival)) * order / rounds)
                )
            );
        }
    }

    /// <summary>Items are sampled apart, so a stamp may trail the last by a little. Its value is news all the same.</summary>
    private DateTimeOffset Later(DateTimeOffset time) =>
        last?.Time is { } newest && time < newest && newest - time < TimeSpan.FromSeconds(5) ? newest : time;

    private void Post(Sample sample)
    {
        var toolChanged = sample.Tool != last?.Tool;
        last = sample;
        Context.Post(sample);
        if (toolChanged && ForActiveTool() is { } advice)
            Send(advice);
    }
}
