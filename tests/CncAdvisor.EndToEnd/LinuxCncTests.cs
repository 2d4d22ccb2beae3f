using System.Text.Json;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.EndToEnd;

/// <summary>Only one LinuxCNC can run on a host, and in real time, so each test follows one through several happenings.</summary>
public class LinuxCncTests
{
    private const string Lathe = """
        { "id": "lathe-1", "mode": "suggest", "link": { "type": "mqtt" }, "validForSeconds": 600, "learn": {
          "machine": { "powerKw": 11, "maxRpm": 4000 }, "material": "C45",
          "costs": { "machinePerMin": 1.5, "edge": 5, "toolChangeMin": 2 },
          "tools": [
            { "tool": "1", "duty": "roughing", "partsPerEdge": 400 },
            { "tool": "2", "duty": "finishing", "partsPerEdge": 900 },
            { "tool": "3", "duty": "roughing", "partsPerEdge": 400 } ] } }
        """;

    [Fact]
    public async Task A_program_is_learned_advised_and_followed_until_the_service_is_killed_in_mid_cut()
    {
        using var broker = await Daemon.Mosquitto().StartAsync();
        using var service = await new RunningService(RunningService.Plant(broker.Port, [Lathe])).StartAsync();
        using var bystander = await MqttPeer.ConnectAsync(broker.Port, "cnc/+/advice");
        using var listener = await MqttPeer.ConnectAsync(broker.Port, "cnc/lathe-1/telemetry");
        await using var control = new LinuxCnc(broker.Port);
        string Advice() =>
            string.Join(
                '\n',
                bystander.Advice("lathe-1").Select(advice => $"T{advice.Tool} {advice.Reason}").Distinct()
            );
        control.Order("make stud.ngc");

        var first = await control.UntilAsync(
            moment => moment is { Tool: 1, InMetal: true, FeedPct: > 100 },
            Advice,
            withinParts: 7
        );
        await control.UntilAsync(moment => moment.Part > first.Part);

        var advised = control.Moments.FindAll(moment =>
            moment is { Tool: 1, InMetal: true } && moment.Part == first.Part
        );
        var turning = advised.FindAll(moment => moment.ZMm is < -4 and > -14);
        Assert.Contains(bystander.Advice("lathe-1"), advice =>
            advice.Tool == "1" && advice.Overrides == new Advising.Guarding.Overrides(first.SpindlePct, first.FeedPct)
        );
        Assert.All(advised, moment => Assert.Equal(first.FeedPct, moment.FeedPct));
        Assert.Equal(0.25 * first.FeedPct / 100, Median(turning, moment => moment.FeedMmRev), 0.003);
        Assert.Equal(180.0 * first.SpindlePct / 100, Median(turning, moment => moment.SpeedMMin), 3.0);
        var offsets = listener
            .Texts("cnc/lathe-1/telemetry")
            .Select(text => JsonElement.Parse(text))
            .ToLookup(
                sample => sample.GetProperty("tool").GetString(),
                sample => sample.GetProperty("wearOffsetXMm").GetRawText()
            );
        Assert.Equal(["null", "-0.02"], offsets["1"].Concat(offsets["2"]).Distinct());
        var tools = (await service.GetAsync<LatheView>("/api/machines/lathe-1")).Tools;
        Assert.Equal(["1 Turning 0.2 0.25", "2 Turning 0.15"], tools.Take(2).Select(Describe));
        Assert.Equal(("3", OperationKind.Threading), (tools[2].Tool, tools[2].Kind));
        Assert.True(tools[0].Wear?.Value > 0);

        var cutting = await control.UntilAsync(moment => moment is { Tool: 1, InMetal: true, FeedPct: > 100 }, Advice);
        service.Child.Process.Kill();
        var released = await control.UntilAsync(moment => moment.IsAsProgrammed);
        var next = await control.UntilAsync(moment =>
            moment is { Tool: 1, InMetal: true } && moment.Part > cutting.Part
        );

        Assert.Equal((cutting.Part, 1), (released.Part, released.Tool));
        Assert.True(next.IsAsProgrammed);
        AssertThreadsRanAsProgrammed(control);
        await control.CloseAsync();
    }

    [Fact]
    public async Task The_link_gives_the_overrides_back_whenever_it_should()
    {
        using var broker = await Daemon.Mosquitto().StartAsync();
        await using var control = new LinuxCnc(broker.Port);
        await using var adviser = new StandInAdviser(broker.Port);
        static bool IsAdvised(ControlMoment moment) =>
            moment is { Tool: 1, InMetal: true, SpindlePct: 90, FeedPct: 60 };
        async Task EndsTheOverridesAsync(Func<Task> happening)
        {
            var cutting = await control.UntilAsync(IsAdvised);
            await happening();
            var released = await control.UntilAsync(moment => moment.IsAsProgrammed);
            Assert.Equal((cutting.Part, 1), (released.Part, released.Tool));
        }
        Task Order(string what) => Task.Run(() => control.Order(what));
        control.Order("make short.ngc");

        await EndsTheOverridesAsync(() => adviser.SayAsync(new() { Withdrawn = true }));
        await adviser.SayAsync(new());
        await EndsTheOverridesAsync(() => adviser.SayAsync(new() { ValidForSeconds = 0.5, IsRepeated = false }));
        await adviser.SayAsync(new());
        // The INI file allows 140%.
        await EndsTheOverridesAsync(() => adviser.SayAsync(new() { FeedOverridePct = 145 }));
        await adviser.SayAsync(new());
        await EndsTheOverridesAsync(() => Task.Run(broker.Kill));
        await broker.StartAsync();

        var overruled = await control.UntilAsync(IsAdvised);
        control.Order("feed-dial 130");
        await control.UntilAsync(moment => moment is { SpindlePct: 100, FeedPct: 130 });
        var later = await control.UntilAsync(moment =>
            moment is { Tool: 1, InMetal: true } && moment.Part > overruled.Part
        );
        Assert.Equal((100, 130), (later.SpindlePct, later.FeedPct));
        control.Order("feed-dial 100");

        await EndsTheOverridesAsync(() => Order("signal-link SIGTERM"));
        control.Order($"restart-link mqtt://127.0.0.1:{broker.Port}");
        await control.UntilAsync(IsAdvised);
        control.Order("signal-link SIGUSR1"); // The restarted link hangs on this signal.
        await control.UntilAsync(moment => moment.IsAsProgrammed);
        control.Order("signal-link SIGCONT");

        Assert.DoesNotContain(control.Moments, moment =>
            moment is { Tool: 3, InMetal: true } && moment.SpindlePct != 100
        );
        Assert.Contains("lie outside this link's band", control.Log);
        await control.CloseAsync();
    }

    private static void AssertThreadsRanAsProgrammed(LinuxCnc control)
    {
        var threading = control.Moments.FindAll(moment => moment is { Tool: 3, InMetal: true });
        Assert.All(threading, moment => Assert.True(moment.IsAsProgrammed));
        // Without a real-time kernel the slide hunts about the spindle's pace, so the lead is only roughly seen.
        Assert.Equal(1.5, Median(threading, moment => moment.FeedMmRev), 0.3);
    }

    private static double Median(List<ControlMoment> moments, Func<ControlMoment, double> of) =>
        moments.Select(of).Order().ElementAt(moments.Count / 2);

    private static string Describe(ToolView tool) =>
        FormattableString.Invariant(
            $"{tool.Tool} {tool.Kind} {string.Join(' ', tool.Cuts.Select(cut => Math.Round(cut.FeedMmRev, 2)).Distinct().Order())}"
        );

    private sealed record Saying
    {
        public double FeedOverridePct { get; init; } = 60;
        public double ValidForSeconds { get; init; } = 600;
        public bool Withdrawn { get; init; }
        public bool IsRepeated { get; init; } = true;
    }

    /// <summary>Gives the same advice to the turning tool and, wrongly, to the threading one.</summary>
    private sealed class StandInAdviser : IAsyncDisposable
    {
        private readonly PeriodicTimer timer = new(TimeSpan.FromSeconds(0.5));
        private readonly SemaphoreSlim turn = new(1);
        private readonly int port;
        private readonly Task repeating;
        private Saying saying = new();

        public StandInAdviser(int port)
        {
            this.port = port;
            repeating = RepeatAsync();
        }

        public Task SayAsync(Saying next) => SendAsync(next);

        public async ValueTask DisposeAsync()
        {
            timer.Dispose();
            await repeating;
            turn.Dispose();
        }

        private async Task RepeatAsync()
        {
            while (await timer.WaitForNextTickAsync())
                await SendAsync(null).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        private async Task SendAsync(Saying? next)
        {
            await turn.WaitAsync();
            try
            {
                saying = next ?? saying;
                using var peer = await MqttPeer.ConnectAsync(port);
                foreach (var tool in next is not null || saying.IsRepeated ? new[] { "1", "3" } : [])
                {
                    var advice = new
                    {
                        id = "1",
                        program = "short.ngc",
                        tool,
                        spindleOverridePct = 90,
                        saying.FeedOverridePct,
                        saying.ValidForSeconds,
                        saying.Withdrawn,
                    };
                    await peer.SendAsync(
                        "cnc/lathe-1/advice",
                        JsonSerializer.Serialize(advice, JsonSerializerOptions.Web)
                    );
                }
            }
            finally
            {
                turn.Release();
            }
        }
    }
}
