using CncAdvisor.Storage.Files;
using CncAdvisor.Storage.Sessions;

namespace CncAdvisor.Storage.Tests;

public class MtconnectLogTests
{
    /// <summary>Two cycles: one through a hold and an asset record, and one through a dropout whose clock is behind.</summary>
    public const string Log = """
        2026-01-01T10:00:00Z|pexecution|READY|pprogram|O1001|p1CurrentTool|1|S1load|0|S1speed|0|p1Fract|0|pFovr|100|S1ovr|100
        2026-01-01T10:00:05Z|pexecution|ACTIVE|S1speed|620|p1Fract|0.28|S1load|30
        2026-01-01T10:00:20Z|pexecution|FEED_HOLD
        2026-01-01T10:00:21Z|@ASSET@|1|CuttingTool|--multiline--A
        2026-01-01T10:00:22Z|pexecution|READY
        --multiline--A
        2026-01-01T10:00:30Z|pexecution|ACTIVE
        2026-01-01T10:00:50Z|pexecution|READY
        2026-01-01T10:01:00Z|pexecution|ACTIVE
        2026-01-01T09:59:30Z|pexecution|UNAVAILABLE|S1load|UNAVAILABLE
        2026-01-01T10:01:30Z|pexecution|ACTIVE|S1load|31
        2026-01-01T10:01:45Z|pexecution|READY
        """;

    private static List<AdvisorEvent> Replay(string path, string profile)
    {
        using var session = new Session(path, JsonFile.ReadProfile(profile));
        var advisor = new Advisor(new());
        return [.. session.Inputs().SelectMany(advisor.Apply), .. advisor.Finish()];
    }

    [Fact]
    public void A_cycle_runs_through_a_hold_and_one_with_a_dropout_is_incomplete()
    {
        using var scratch = new Scratch();

        Assert.Equal(
            [(45, true), (45, false)],
            Replay(scratch.Write("log.txt", Log), "okuma-lathe")
                .OfType<Cycle>()
                .Select(cycle => (cycle.Seconds, cycle.Complete))
        );
    }

    [Theory, InlineData("20181206.txt", 14), InlineData("20181210.txt", 16)]
    public void The_mazak_has_its_cycles_a_weak_signal_and_no_alert(string day, int cycles)
    {
        var events = Replay(Needs.Data($"mazak-quickturn/{day}"), "mazak-lathe");

        Assert.Equal(cycles, events.Count(happened => happened is Cycle { Complete: true, Seconds: >= 60 }));
        Assert.Equal([SignalVerdict.Weak], events.OfType<Pass>().Select(pass => pass.Signal).Distinct());
        Assert.DoesNotContain(events, happened => happened is Alert { Kind: not AlertKind.DataLost });
    }

    [Fact]
    public void The_okuma_cuts_air_without_an_alert()
    {
        var events = Replay(Needs.Data("okuma-multus/20220808.txt"), "okuma-lathe");

        Assert.Equal([SignalVerdict.Weak], events.OfType<Pass>().Select(pass => pass.Signal).Distinct());
        Assert.Empty(events.OfType<Alert>());
    }
}
