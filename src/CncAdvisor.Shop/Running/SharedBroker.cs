using CncAdvisor.Links;
using CncAdvisor.Links.Mqtt;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Shop.Watching;

namespace CncAdvisor.Shop.Running;

/// <summary>The service's broker, if it has one, and what the service does there besides its lathes' links.</summary>
internal sealed class SharedBroker : IDisposable
{
    private readonly string name;
    private readonly ILogger log;
    private readonly List<Task> running = [];
    private bool hostsSparkplug;

    public SharedBroker(Plant plant, ILogger log)
    {
        this.log = log;
        name = plant.Service.NameOrHost();
        Settings = plant.Broker();
        Bus = Settings is null ? null : BusFor(Settings);
        Peers =
            Bus is OutsideBroker ? new Peers(Bus, new PeerService(name, plant.Service.Url), TimeProvider.System) : null;
    }

    public MqttSettings? Settings { get; private set; }
    public MqttBus? Bus { get; private set; }
    public Peers? Peers { get; }

    /// <summary>Ends once the broker has been left.</summary>
    public Task Running => Task.WhenAll([.. running]);

    public void Admit(IEnumerable<Lathe> lathes) => (Bus as EmbeddedBroker)?.Admit(lathes.Select(lathe => lathe.Link));

    public Task StartAsync(CancellationToken stop) => Bus is null ? Task.CompletedTask : RunAsync(Bus, stop);

    /// <summary>The first MQTT lathe of a plant that names no broker starts the embedded one, on loopback.</summary>
    public async Task StartIfNewlyNeededAsync(Plant next, CancellationToken stop)
    {
        if (Bus is not null || next.Broker() is not { } settings)
            return;
        var bus = BusFor(settings);
        try
        {
            await RunAsync(bus, stop);
        }
        catch (LinkException)
        {
            (bus as IDisposable)?.Dispose();
            throw;
        }
        Settings = settings;
        Bus = bus;
    }

    /// <summary>Only once we listen, since nodes answer it with their births.</summary>
    public void HostSparkplugIfNeeded(IEnumerable<Lathe> lathes, CancellationToken stop)
    {
        if (hostsSparkplug || Bus is not { Fault: null })
            return;
        hostsSparkplug = lathes.Any(lathe => lathe.Machine.Link.Dialect == Dialect.Sparkplug);
        if (hostsSparkplug)
            Keep(Bus.ActAsAsync(new SparkplugHost(Settings!.SparkplugHostId ?? name), stop));
    }

    public void Dispose() => (Bus as IDisposable)?.Dispose();

    private MqttBus BusFor(MqttSettings settings) => MqttBus.For(settings, $"cncadvisor/{name}/status", log);

    private async Task RunAsync(MqttBus bus, CancellationToken stop)
    {
        if (bus is EmbeddedBroker broker)
            await broker.StartAsync();
        Keep(bus.RunAsync(stop));
    }

    private void Keep(Task task)
    {
        lock (running)
            running.Add(task);
    }
}
