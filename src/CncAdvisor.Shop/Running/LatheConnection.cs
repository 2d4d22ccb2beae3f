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
        var sharesBroker = link is MqttLink && next is MqttLink;
        var started = sharesBroker ? next.RunAsync(abort) : null;
        await CloseAsync().WaitAsync(TimeToWithdraw, abort).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // The broker's own count of reconnects is in the new link's too.
        earlier = sharesBroker ? Counts with { Reconnects = earlier.Reconnects } : Counts;
        link = next;
        running = started ?? next.RunAsync(abort);
    }

    /// <summary>Ends once the advice that is queued has gone out.</summary>
    public Task CloseAsync()
    {
        link.Close();
        return running;
    }

    private LatheLink LinkFor(PlantMachine machine)
    {
        LatheLink? made = null;
        return made = shared.Connect(machine.ContextFor(PostIfCurrent, shared.Time, shared.Log));

        void PostIfCurrent(AdvisorInput input)
        {
            if (made == link)
                post(input);
        }
    }
}
