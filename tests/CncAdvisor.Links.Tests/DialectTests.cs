using System.Text;
using CncAdvisor.Links.Mqtt;
using CncAdvisor.Simulator.Faces;

namespace CncAdvisor.Links.Tests;

public class DialectTests
{
    private const string Native = """{ "type": "mqtt" }""",
        Telemetry = "cnc/lathe-1/telemetry",
        Agent = """{ "type": "mqtt", "dialect": "mtconnect", "topic": "agent/#", "profile": "okuma-lathe" }""";

    private const string Mapped =
            """
                { "type": "mqtt", "dialect": "mapped", "topic": "shop/+/data", "signals": {
                  "state": { "source": "$.run", "values": { "3": "running", "*": "ready" } }, "program": "$['nc.name']", "tool": { "topic": "shop/tool", "source": "$" },
                  "spindleLoadPct": { "source": "$.drives[1].nm", "unit": "nm", "ratedKw": 10 }, "spindleRpm": "$.drives[1].rpm", "feedMmRev": { "source": "$.ipm", "unit": "inchMin" },
                  "spindleOverridePct": { "source": "$.s", "scale": 100 }, "feedOverridePct": "$.f" } }
                """,
        MappedMessage =
            """{ "run": 3, "nc.name": "P7", "drives": [{}, { "nm": -47.7465, "rpm": -1000 }], "ipm": "10", "s": 1.2, "f": 90 }""";

    private readonly LoopBus bus = new();

    private static string Streams(int instance, params (string Name, int Sequence, string Value)[] items) =>
        $$"""{"MTConnectStreams":{"jsonVersion":2,"Header":{"instanceId":{{instance}}},"Streams":{"DeviceStream":[{"ComponentStream":[{"Samples":{"Any":[{{string.Join(',',
            items.Select(i => $$"""{"dataItemId":"x{{i.Name}}","name":"{{i.Name}}","sequence":{{i.Sequence}},"timestamp":"2026-01-01T00:00:{{i.Sequence:00}}Z","value":{{i.Value}}}"""))}}]} }]}]} } }""";

    [Fact]
    public async Task A_key_that_is_left_out_keeps_its_value_and_null_takes_it_away()
    {
        await using var link = new RunningLink(Native, bus);
        bus.Give(Telemetry, MqttFace.Payload(Examples.Cutting));
        bus.Give(Telemetry, """{ "tool": 2, "spindleLoadPct": 41.5, "feedLoadPct": null, "unknown": [1] }""");

        Assert.Equal(
            Examples.Cutting with
            {
                Time = link.Last!.Time,
                Tool = "2",
                SpindleLoadPct = 41.5,
                FeedLoadPct = null,
            },
            link.Last
        );
    }

    [Fact]
    public async Task Malformed_and_oversized_messages_are_counted_and_change_nothing()
    {
        await using var link = new RunningLink(Native, bus);
        foreach (
            var text in new[]
            {
                "",
                "[]",
                "{",
                """{ "spindleRpm": 5, "state": "flying" }""",
                """{ "spindleRpm": "fast" }""",
                $$"""{ "block": "{{new string('x', MqttLink.MostBytes)}}" }""",
            }
        )
            bus.Give(Telemetry, text);
        bus.Give(Telemetry, """{ "tool": "1" }""");

        Assert.Equal((5, 1), (link.Link.Malformed, link.Link.Oversized));
        Assert.Null(Assert.IsType<Sample>(Assert.Single(link.Posted)).SpindleRpm);
    }

    [Fact]
    public async Task An_edge_change_counts_even_if_its_wear_is_in_micrometres()
    {
        await using var link = new RunningLink(Native, bus);
        bus.Give("cnc/lathe-1/event", """{ "type": "wearMeasured", "tool": "1", "measuredWearMm": 0.2 }""");
        bus.Give("cnc/lathe-1/event", """{ "type": "edgeChanged", "tool": 1, "measuredWearMm": 370 }""");

        Assert.Equal(
            [new WearMeasured("1", 0.2), new EdgeChanged("1")],
            link.Posted.Select(input => input with { Time = default })
        );
        Assert.Equal(1, link.Link.Malformed);
    }

    [Fact]
    public async Task Events_carry_roughness_dates_and_corrections()
    {
        await using var link = new RunningLink(Native, bus);
        string[] events =
        [
            """{ "type": "roughnessMeasured", "tool": "2", "raUm": 1.1 }""",
            """{ "type": "edgeChanged", "tool": "1", "partsAgo": 4, "partUsed": true }""",
            """{ "type": "undo", "tool": "1" }""",
            """{ "type": "confirm", "tool": "1", "entry": 3 }""",
            """{ "type": "redate", "tool": "1", "entry": 2, "at": "2026-01-05T06:00:00Z" }""",
        ];

        Array.ForEach(events, text => bus.Give("cnc/lathe-1/event", text));

        Assert.Equal(
            [
                new RoughnessMeasured("2", 1.1),
                new EdgeChanged("1") { PartsAgo = 4, PartUsed = true },
                new EntryUndone("1"),
                new EntryConfirmed("1", 3),
                new EntryRedated("1", 2) { At = new(2026, 1, 5, 6, 0, 0, default) },
            ],
            link.Posted.Select(input => input with { Time = default })
        );
    }

    [Theory]
    [InlineData("""{ "type": "roughnessMeasured", "tool": "2" }""")]
    [InlineData("""{ "type": "roughnessMeasured", "tool": "2", "raUm": 63 }""")]
    [InlineData("""{ "type": "wearMeasured", "tool": "1", "measuredWearMm": 0.2, "partsAgo": -1 }""")]
    [InlineData("""{ "type": "undo", "tool": "1", "entry": "last" }""")]
    [InlineData("""{ "type": "redate", "tool": "1", "at": "yesterday" }""")]
    public async Task A_malformed_entry_is_counted_and_not_taken(string text)
    {
        await using var link = new RunningLink(Native, bus);

        bus.Give("cnc/lathe-1/event", text);

        Assert.Empty(link.Posted);
        Assert.Equal(1, link.Link.Malformed);
    }

    [Fact]
    public async Task A_mapping_takes_any_topics_paths_and_units()
    {
        await using var link = new RunningLink(Mapped, bus);
        bus.Give("shop/tool", "T04");
        bus.Give("shop/a/data", MappedMessage);
        var s = link.Last!;

        Assert.Equal(
            (RunState.Running, "P7", "4", 1000, 120, 90),
            (s.State, s.Program, s.Tool, s.SpindleRpm, s.SpindleOverridePct, s.FeedOverridePct)
        );
        Assert.Equal(50, s.SpindleLoadPct!.Value, 0.001);
        Assert.Equal(0.254, s.FeedMmRev!.Value, 1e-9);
    }

    [Fact]
    public async Task Mtconnect_goes_by_sequence_and_starts_over_with_a_new_agent()
    {
        await using var link = new RunningLink(Agent, bus);
        bus.Give("agent/Sample", Streams(1, ("S1load", 9, "25"), ("S1load", 7, "10"), ("pexecution", 8, "\"ACTIVE\"")));
        bus.Give("agent/Current", Streams(1, ("S1load", 7, "10")));
        Assert.Equal((RunState.Running, 25), (link.Last!.State, link.Last.SpindleLoadPct));

        bus.Give(
            "agent/Observations",
            """{ "dataItemId": "x", "name": "S1load", "sequence": 10, "result": "UNAVAILABLE" }"""
        );
        Assert.Null(link.Last.SpindleLoadPct);

        bus.Give("agent/Sample", Streams(2, ("S1load", 1, "3")));
        Assert.Equal((RunState.Unavailable, 3), (link.Last.State, link.Last.SpindleLoadPct));
    }

    [Theory, InlineData(Native, Telemetry), InlineData(Mapped, "shop/a/data"), InlineData(Agent, "agent/Sample")]
    public async Task Damaged_messages_give_plausible_samples_or_are_counted(string settings, string topic)
    {
        await using var link = new RunningLink(settings, bus);
        var good =
            settings == Native
                ? MqttFace.Payload(Examples.Cutting with { Time = DateTimeOffset.UnixEpoch })
                : Encoding.UTF8.GetBytes(
                    settings == Mapped ? MappedMessage : Streams(1, ("S1load", 1, "3"), ("S1speed", 2, "600"))
                );
        foreach (var bytes in Damage.Of(good, 3000))
            bus.Give(topic, bytes);

        Assert.InRange(link.Posted.Count + link.Link.Malformed, 3000, 6000);
        Assert.All(link.Posted.OfType<Sample>(), s =>
            Assert.True(s is { SpindleLoadPct: null or (>= 0 and <= 1000), FeedMmRev: null or (>= 0 and < 1e9) })
        );
    }
}
