using CncAdvisor.Links;
using CncAdvisor.Links.OpcUa;
using CncAdvisor.Simulator.Faces;
using CncAdvisor.Storage.Files;
using Microsoft.Extensions.Logging.Abstractions;

namespace CncAdvisor.Benchmarks;

/// <summary>Memory in both processes through many reconnects and a long outage.</summary>
internal static class ReconnectBenchmark
{
    public static async Task RunAsync(int count)
    {
        using var files = new Scratch();
        using var servers = new OpcUaServers();
        using var driver = new NodeDriver();
        using var stop = new CancellationTokenSource();
        var (options, certificates) = (
            new ServerOptions(files.At("server")) { Port = Ports.Take() },
            new Certificates(files.At("data"))
        );
        var face = await servers.StartAsync(options);
        certificates.Trust(face.Certificate);
        var settings = new LinkSettings
        {
            Type = LinkType.Opcua,
            Endpoint = face.Endpoint,
            Signals = JsonFile.ReadProfile("simulator").Signals,
        };
        var link = LatheLink.For(
            new(
                "lathe-1",
                settings,
                SampleTime.Arrival,
                TimeSpan.FromHours(1),
                _ => { },
                TimeProvider.System,
                NullLogger.Instance
            ),
            null,
            new OpcUaConnector(driver, certificates)
        );
        var running = link.RunAsync(stop.Token);

        async Task ReportAsync(string when) =>
            Console.WriteLine(
                $"{when}: heap {GC.GetTotalMemory(forceFullCollection: true) / 1e6:0.0} MB here and {await driver.HeapBytesAsync(default) / 1e6:0.0} MB in the driver; sessions and subscriptions {await face.LoadAsync()}"
            );
        for (var round = 0; round <= count; round++)
        {
            await Wait.UntilAsync(() => link.Fault is null && link.Reconnects >= round);
            if (round % Math.Max(1, count / 4) == 0)
                await ReportAsync($"After {round} reconnects");
            await (round < count ? face.BounceAsync() : face.StopAsync());
        }

        await Task.Delay(TimeSpan.FromSeconds(count));
        face = await servers.StartAsync(options);
        await Wait.UntilAsync(() => link.Fault is null);
        await ReportAsync($"After an outage of {count} s");
        await stop.CancelAsync();
        await running;
    }
}
