using CncAdvisor.Advising;
using CncAdvisor.Links.Signals;

namespace CncAdvisor.Links.OpcUa;

/// <summary>Turns one session's changes into samples, for as long as its heartbeat ticks.</summary>
/// <param name="items">Those of the session, in order.</param>
internal sealed class PublishReader(
    LinkContext context,
    List<MonitoredItem> items,
    SampleBuilder builder,
    Action<Sample> post
)
{
    /// <summary>Items are sampled apart, so a stamp may trail the last by up to this. Its value is news all the same.</summary>
    private static readonly TimeSpan MostTrailing = TimeSpan.FromSeconds(5);

    private long lastBeat = context.Time.GetTimestamp();
    private DateTimeOffset? newest;

    public TimeSpan LongestQuiet { get; set; } = context.Silence;

    public bool IsBeating => context.Time.GetElapsedTime(Volatile.Read(ref lastBeat)) < LongestQuiet;

    /// <summary>Setting up a subscription takes time, in which nothing could be heard.</summary>
    public void StartWaiting() => Volatile.Write(ref lastBeat, context.Time.GetTimestamp());

    /// <summary>
    /// One publish lists each item's queue in turn. On the machine's clock the values are put in order by their stamps.
    /// On ours the stamps decide nothing: each item's last value is the newest, and earlier ones are spread before it.
    /// </summary>
    public void Take(List<Change> changes, TimeSpan age)
    {
        var byStamp = context.Clock == SampleTime.Machine;
        var arrival = context.Time.GetUtcNow() - age;
        var before = newest;
        if (before is not null && changes is not [])
            context.Stamps.Note(SignalValue.Of(changes.Max(change => change.SourceUnixMs)).AsTime());
        var fromEnd = new int[items.Count];
        var ordered = new (long Order, int Position)[changes.Count];
        for (var i = changes.Count - 1; i >= 0; i--)
            ordered[i] = (byStamp ? changes[i].SourceUnixMs : -fromEnd[changes[i].Item]++, i);
        Array.Sort(ordered);
        var rounds = fromEnd.Max();
        for (var i = 0; i < ordered.Length; i++)
        {
            var order = ordered[i].Order;
            Set(changes[ordered[i].Position]);
            // The first publish holds every item's last change, however old; together they are one sample.
            var isLast = i + 1 == ordered.Length;
            var endsARound = before is not null && ordered.ElementAtOrDefault(i + 1).Order != order;
            if (!isLast && !endsARound)
                continue;
            if (!IsBeating)
                return;
            Post(
                byStamp
                    ? SignalValue.Of(order).AsTime() ?? newest ?? arrival
                    : arrival + (arrival - (before ?? arrival)) * order / rounds
            );
        }
    }

    private void Set(Change change)
    {
        var item = items[change.Item];
        if (item.Signal == Signal.Heartbeat && change.Value != default)
            Volatile.Write(ref lastBeat, context.Time.GetTimestamp());
        if (item.Tool is null)
            builder.Set(item.Signal, change.Value);
        else
            builder.Set(item.Signal, item.Tool, change.Value);
    }

    private void Post(DateTimeOffset time)
    {
        var trails = time < newest && newest - time < MostTrailing;
        newest = trails ? newest : time;
        post(builder.Build(newest!.Value));
    }
}
