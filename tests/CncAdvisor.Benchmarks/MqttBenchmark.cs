using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Dashboard;
using CncAdvisor.Links.Mqtt;
using CncAdvisor.Machining.Input;
using CncAdvisor.Simulator.Physics;
using CncAdvisor.Simulator.Programs;
using CncAdvisor.Storage.Sessions;
using MQTTnet;

namespace CncAdvisor.Benchmarks;

/// <summary>Lathes run whole programs at 10 Hz in closed loop. The service and the baseline hear the same messages at the same time.</summary>
internal sealed class MqttBenchmark(int count)
{
    private const int Hertz = 10,
        Connections = 10,
        WarmUpSeconds = 60;

    /// <summary>The three parts in turn, none of them known to the service but through `learn`.</summary>
    private readonly Lathe[] lathes =
    [
        .. Enumerable
            .Range(0, count)
            .Select(i => new Lathe(
                Workshop.For((Part)(i % 3), Examples.Learning.Learn, (ulong)i) with
                {
                    SampleSeconds = 1.0 / Hertz,
                }
            )),
    ];
    private readonly ConcurrentDictionary<(int Lathe, DateTime? Time), double> passEnds = [];
    private readonly ConcurrentBag<double> advised = [],
        echoed = [];
    private readonly Stopwatch clock = new();

    public static Task RunAsync(TimeSpan span, int count) =>
        new MqttBenchmark(count).MeasureAsync((int)span.TotalSeconds);

    private async Task MeasureAsync(int seconds)
    {
        using var broker = await Daemon.Mosquitto().StartAsync();
        using var service = await new RunningService(
            RunningService.Plant(
                broker.Port,
                Enumerable.Range(0, count).Select(i => RunningService.LearningMachine($"{i}").Replace("3600", "30"))
            )
        ).StartAsync();
        using var baseline = new Child(Environment.ProcessPath!, [MqttBaseline.Verb, $"{broker.Port}"]);
        using var listener = new MqttClientFactory().CreateMqttClient();
        listener.ApplicationMessageReceivedAsync += received => Hear(received.ApplicationMessage);
        listener.DisconnectedAsync += lost =>
            !clock.IsRunning
                ? Task.CompletedTask
                : Console.Out.WriteLineAsync(
                    $"The benchmark's listener lost the broker at {clock.Elapsed}, so latency is not valid: {lost.Reason} {lost.Exception?.Message}"
                );
        await listener.ConnectAsync(
            OutsideBroker.WithSteadySocket(
                new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", broker.Port).Build()
            )
        );
        await Task.WhenAll(
            listener.SubscribeAsync("cnc/+/advice"),
            listener.SubscribeAsync(MqttBaseline.Pong),
            Wait.UntilAsync(() => baseline.Output != "")
        );

        var ours = service.Child.Process.Id;
        var theirs = baseline.Process.Id;
        var memory = new List<double>();
        var sending = Task.Run(() => SendAsync(broker.Port, WarmUpSeconds + seconds));
        await Task.Delay(TimeSpan.FromSeconds(WarmUpSeconds));
        var cpu = Usage.CpuSeconds(ours);
        var baseCpu = Usage.CpuSeconds(theirs);
        for (; !sending.IsCompleted; await Task.WhenAny(sending, Task.Delay(TimeSpan.FromSeconds(seconds / 10.0))))
            memory.Add(Usage.Megabytes(ours));
        cpu = Usage.CpuSeconds(ours) - cpu;
        baseCpu = Usage.CpuSeconds(theirs) - baseCpu;

        await Task.Delay(3000);
        var views = await service.GetAsync<List<LatheView>>("/api/machines");
        var taken = views.Sum(view => view.Counts.Samples);
        var peak = Usage.PeakMegabytes(ours);
        Console.WriteLine(
            $"Lathes that follow advice on a learned operation: {views.Count(view => view.Tools.Any(tool => tool.Effective?.FeedOverridePct > 100))}"
        );
        clock.Stop();
        await service.StopAsync();
        Console.WriteLine(
            $"Samples: {await sending} sent, {taken} taken, {Recording.List(service.Data).Sum(Recorded)} recorded in {Recording.List(service.Data).Sum(file => file.Bytes) / 1e6:0} MB"
        );
        Console.WriteLine(
            $"CPU: {cpu / seconds:0.0%} of a core against {baseCpu / seconds:0.0%}, {cpu / baseCpu:0.00} times"
        );
        Console.WriteLine(
            $"Memory by tenths of the run: {string.Join(", ", memory.Select(mb => $"{mb:0}"))} MB; peak {peak:0} MB"
        );
        Console.WriteLine(
            $"End of pass to advice, {advised.Count} passes and {passEnds.Count} unanswered: p50 {At(advised, 0.5):0.0} ms, p99 {At(advised, 0.99):0.0} ms; echo p99 {At(echoed, 0.99):0.0} ms"
        );
    }

    /// <summary>The lathes are spread over their cycle, and over each tenth of a second.</summary>
    private async Task<long> SendAsync(int port, int seconds)
    {
        var peers = await Task.WhenAll(Enumerable.Range(0, Connections).Select(_ => MqttPeer.ConnectAsync(port)));
        var inputs = lathes.Select((lathe, i) => lathe.Run().Skip(i * 7 % 900).GetEnumerator()).ToArray();
        var feeding = new string?[count];
        var total = (long)seconds * count * Hertz;
        clock.Start();
        for (long n = 0; n < total; n++)
        {
            var earlyMs = 1000.0 * n / (count * Hertz) - clock.Elapsed.TotalMilliseconds;
            if (n % Connections == 0 && earlyMs >= 1)
                await Task.Delay((int)earlyMs);
            var i = (int)(n % count);
            var peer = peers[n % Connections];
            while (inputs[i].MoveNext() && inputs[i].Current is not Sample)
            {
                await peer.SendAsync($"{i}", [inputs[i].Current]);
                feeding[i] = (inputs[i].Current as EdgeChanged)?.Tool == feeding[i] ? null : feeding[i];
            }

            var sample = (Sample)inputs[i].Current;
            var now = clock.Elapsed.TotalMilliseconds;
            var endsPass = feeding[i] is { } tool && EndsPassOf(tool, sample);
            var isWarm = now > 1000 * WarmUpSeconds;
            var timed = endsPass && isWarm && IsAnswered(feeding[i]);
            feeding[i] =
                sample.IsFeeding ? sample.Tool
                : endsPass ? null
                : feeding[i];
            if (timed)
                passEnds[(i, sample.Time.UtcDateTime)] = now;
            await peer.SendAsync($"{i}", [sample]);
            if (timed)
                await peer.SendAsync(MqttBaseline.Ping, $"{now}");
        }
        await Task.WhenAll(peers.Select(peer => peer.Client.DisconnectAsync()));
        return total;
    }

    private static bool EndsPassOf(string tool, Sample sample)
    {
        var callsAnother = sample.Tool != "" && sample.Tool != tool;
        return sample.State == RunState.Ready || callsAnother;
    }

    private static bool IsAnswered(string? tool) => Examples.Learning.Learn!.Tools.Any(listed => listed.Tool == tool);

    private Task Hear(MqttApplicationMessage message)
    {
        var now = clock.Elapsed.TotalMilliseconds;
        if (message.Topic == MqttBaseline.Pong)
        {
            echoed.Add(now - double.Parse(message.ConvertPayloadToString(), CultureInfo.InvariantCulture));
            return Task.CompletedTask;
        }
        var i = int.Parse(message.Topic.Split('/')[1], CultureInfo.InvariantCulture);
        var advice = JsonSerializer.Deserialize<Advice>(message.ConvertPayloadToString(), Json.Options)!;
        lathes[i].Receive(advice);
        if (passEnds.TryRemove((i, advice.BasedOn), out var ended))
            advised.Add(now - ended);
        return Task.CompletedTask;
    }

    private static long Recorded(RecordingFile file)
    {
        using var session = new Session(file.Path);
        return session.Inputs().Count(input => input is Sample);
    }

    private static double At(ConcurrentBag<double> values, double share) =>
        values.Order().ElementAt((int)(share * (values.Count - 1)));
}
