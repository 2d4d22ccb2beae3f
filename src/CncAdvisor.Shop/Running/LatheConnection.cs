using CncAdvisor.Advising;
using CncAdvisor.Links;
using CncAdvisor.Links.Mqtt;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Shop.Watching;

namespace CncAdvisor.Shop.Running;

/// <summary>A lathe's link, and its replacement when the link's own settings change. The counts go on from one to the next.</summary>
internal sealed class LatheConnection
{
    private static readonly TimeSpan TimeToWithdraw = TimeSpan.FromSeconds(4);

    private readonly Facilities shared;
    private readonly Action<AdvisorInput> post;
    private volatile LatheLink link;
    private LinkCounts earlier = new();
    private Task running = Task.CompletedTask;

    public LatheConnection(PlantMachine machine, Facilities shared, Action<AdvisorInput> post)
    {
        this.shared = shared;
        this.post = post;
        link = LinkFor(machine);
    }

    public LatheLink Link => link;

    public LinkCounts Counts =>
        new(
            Malformed: earlier.Malformed + link.Malformed,
            Oversized: earlier.Oversized + link.Oversized,
            Reconnects: earlier.Reconnects + link.Reconnects
        );

    public void Start(CancellationToken abort) => running = link.RunAsync(abort);

    public void Follow(PlantMachine machine) => link.Follow(machine.ContextFor(post, shared.Time, shared.Log));

    /// <summary>
    /// A control may have room for one session only, so the old link ends first. On a broker the new one listens first, so
    /// that no event falls between them.
    /// </summary>
    public async Task ReplaceAsync(PlantMachine machine, CancellationToken abort)
    {
        var next = LinkFor(machine);
        var started = TakeOverOnBroker(next, abort);
        await CloseAsync().WaitAsync(TimeToWithdraw, abort).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // The broker's own count of reconnects is in the new link's too.
        earlier = started is null ? Counts : Counts with { Reconnects = earlier.Reconnects };
        link = next;
        running = started ?? next.RunAsync(abort);
    }

    /// <summary>Ends once the advice that is queued has gone out.</summary>
    public Task CloseAsync()
    {
        link.Close();
        return running;
    }

    /// <summary>Null unless both links are on the broker.</summary>
    private Task? TakeOverOnBroker(LatheLink next, CancellationToken abort)
    {
        if ((link, next) is not (MqttLink before, MqttLink after))
            return null;
        after.Succeed(before);
        return after.RunAsync(abort);
    }

    private LatheLink LinkFor(PlantMachine machine)
    {
        LatheLink? made = null;
        return made = shared.Connect(machine.ContextFor(PostIfCurrent, shared.Time, shared.Log));

        void PostIfCurrent(AdvisorInput input)
        {
            var isEventOnBroker = made is MqttLink && input is ToolInput;
            if (made == link || isEventOnBroker)
                post(input);
        }
    }
}
