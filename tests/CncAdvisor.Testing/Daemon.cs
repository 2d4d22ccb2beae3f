namespace CncAdvisor.Testing;

/// <summary>One of Debian's servers on a loopback port of its own, which it keeps when it is stopped and started again.</summary>
public sealed class Daemon : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly string program;
    private readonly string[] arguments;
    private Child? child;

    private Daemon(string name, Func<Scratch, int, string[]> arguments) =>
        (program, this.arguments) = (Needs.Program(name), arguments(scratch, Port));

    public int Port { get; } = Ports.Take();

    public static Daemon Mosquitto(string settings = "allow_anonymous true") =>
        new("mosquitto", (scratch, port) =>
            [
                "-c",
                scratch.Write(
                    "mosquitto.conf",
                    $"user {Environment.UserName}\nlog_dest none\nset_tcp_nodelay true\nmax_queued_messages 100000\nlistener {port} 127.0.0.1\n{settings}\n"
                ),
            ]
        );

    public static Daemon VictoriaMetrics() =>
        new("victoria-metrics", (scratch, port) =>
            [
                $"-httpListenAddr=127.0.0.1:{port}",
                $"-storageDataPath={scratch.At("data")}",
                "-retentionPeriod=100y",
                "-loggerLevel=ERROR",
                "-search.disableCache",
            ]
        );

    public async Task<Daemon> StartAsync()
    {
        child = new Child(program, arguments);
        await Wait.UntilAsync(() =>
            child.Process.HasExited
                ? throw new IOException($"{program} ended: {child.Errors}")
                : Ports.AnswersAsync(Port)
        );
        return this;
    }

    public async Task StopAsync()
    {
        await child!.SignalAsync("TERM");
        await child.EndedAsync();
    }

    public void Kill() => child?.Dispose();

    public void Dispose()
    {
        Kill();
        scratch.Dispose();
    }
}
