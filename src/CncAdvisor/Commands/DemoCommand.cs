using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using CncAdvisor.Service;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Shop.SetUp;
using CncAdvisor.Shop.Watching;

namespace CncAdvisor.Commands;

internal static class DemoCommand
{
    /// <summary>The lathe whose operator reports nothing.</summary>
    private const string SilentLathe = "lathe-2";

    public static string PlantFile { get; } = Path.Combine(AppContext.BaseDirectory, "demo", "plant.json");

    public static Command Create()
    {
        var data = Options.Text("--data", "DIR", "Keep the demo's data here; by default it is thrown away");
        var speed = Options.Number("--speed", "N", "How much faster than real time the lathes run", 20, 0.1, 200);
        return new Command("demo", "Run the service with six simulated lathes")
        {
            Options.Urls,
            data,
            speed,
            Options.JsonLogs,
        }.Does(
            async (given, stop) =>
            {
                var folder = given.GetValue(data) ?? Directory.CreateTempSubdirectory("cncadvisor-demo").FullName;
                try
                {
                    await RunAsync(
                        new(given.GetValue(Options.Urls), folder, given.GetValue(Options.JsonLogs)),
                        given.GetValue(speed),
                        stop
                    );
                }
                finally
                {
                    if (given.GetValue(data) is null)
                        Directory.Delete(folder, recursive: true);
                }
            }
        );
    }

    private static async Task RunAsync(HostSettings host, double speed, CancellationToken stop)
    {
        var file = OnFreePorts(PlantText.Read(PlantFile, new()));
        var trust = new ServerTrust(host.DataFolder);
        using var simulated = new SimulatedPlant(file.Plant, host.DataFolder);
        Console.Error.WriteLine("Starting six simulated lathes…");
        foreach (var face in await simulated.StartServersAsync(stop))
            trust.TrustOwn(face.Certificate);
        await ServiceHost.RunAsync(
            file,
            null,
            host,
            (shop, stopped) =>
            {
                Console.Error.WriteLine(
                    $"The lathes run {speed} times faster than real ones. Ctrl-C stops everything."
                );
                return simulated.RunAsync(
                    (machine, index) =>
                    {
                        var live = (ILiveLathe)shop.Floor.Get(machine.Id);
                        TellOfNewEdges(live);
                        var lathe = SimulatedPlant.LatheFor(
                            machine,
                            (ulong)index + 1,
                            DateTimeOffset.UtcNow,
                            isSilent: machine.Id == SilentLathe
                        );
                        lathe.EdgeRemoved += (tool, wear) => Compare(live, tool, wear);
                        return lathe;
                    },
                    speed,
                    Microsoft.Extensions.Logging.Abstractions.NullLogger.Instance,
                    stopped
                );
            },
            stop
        );
    }

    private static PlantText OnFreePorts(PlantText file)
    {
        var links = file.Json["machines"]!.AsArray().Select(machine => machine!["link"]!);
        var servers = links.Where(link => link["endpoint"] is not null).ToList();
        var ports = FreePorts(servers.Count + 1);
        foreach (var (link, port) in servers.Zip(ports))
            link["endpoint"] = $"opc.tcp://127.0.0.1:{port}";
        file.Json["mqtt"]!["listen"] = $"127.0.0.1:{ports[^1]}";
        return PlantText.Of(PlantFile, file.Json.ToJsonString(), new());
    }

    /// <summary>The lathes start with new edges, and tell a service that remembers older ones. One that it refuses has never cut.</summary>
    private static void TellOfNewEdges(ILiveLathe lathe)
    {
        foreach (var tool in lathe.Snapshot().Tools.Select(tool => tool.Tool).Distinct())
        {
            try
            {
                lathe.Act(new Advising.EdgeChanged(tool), new("demo", null));
            }
            catch (Shop.RejectedException) { }
        }
    }

    /// <summary>The one place outside tests and studies where true wear is seen.</summary>
    private static void Compare(ILiveLathe lathe, string tool, double trueWearMm)
    {
        if (lathe.Snapshot().Tools.FirstOrDefault(view => view.Tool == tool)?.Wear is { } wear)
            Console.Error.WriteLine(
                $"{lathe.Id}: tool {tool} got a new edge. Estimated wear {wear.Value:0.00} mm ({wear.Low:0.00}-{wear.High:0.00}); the simulator's truth {trueWearMm:0.00} mm."
            );
    }

    private static int[] FreePorts(int count)
    {
        var listeners = Enumerable.Range(0, count).Select(_ => new TcpListener(IPAddress.Loopback, 0)).ToList();
        listeners.ForEach(listener => listener.Start());
        var ports = listeners.Select(listener => ((IPEndPoint)listener.LocalEndpoint).Port).ToArray();
        listeners.ForEach(listener => listener.Dispose());
        return ports;
    }
}
