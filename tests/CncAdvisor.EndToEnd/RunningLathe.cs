using CncAdvisor.Simulator.Faces;
using CncAdvisor.Simulator.Physics;
using Microsoft.Extensions.Logging.Abstractions;

namespace CncAdvisor.EndToEnd;

/// <summary>A simulated lathe that runs until it is disposed of.</summary>
internal sealed class RunningLathe : IAsyncDisposable
{
    private const double Speed = 60;
    private readonly CancellationTokenSource stop = new();
    private readonly Task running;

    public RunningLathe(Lathe lathe, int brokerPort, string id = "lathe-1") =>
        running = Task.Run(() =>
            MqttFace.RunAsync(
                lathe,
                id,
                new() { Broker = $"mqtt://127.0.0.1:{brokerPort}" },
                Speed,
                NullLogger.Instance,
                stop.Token
            )
        );

    public RunningLathe(Lathe lathe, OpcUaFace face) =>
        running = Task.Run(() => face.RunAsync(lathe, Speed, stop.Token));

    public static Lathe Shafts() =>
        new(LatheSpec.For(Examples.Settings, 3) with { LifeScatter = 0, Start = DateTimeOffset.UtcNow });

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
