namespace CncAdvisor.EndToEnd;

/// <summary>Five recorded days of a Mazak, which report no edge change and whose load shows no cut, in a row into one service.</summary>
public class RealDaysServiceTests
{
    private const double WearLimitMm = 0.4;

    private static readonly string[] Days = ["20160511", "20161031", "20170426", "20181206", "20181210"];

    [Fact]
    public async Task With_three_parts_an_edge_every_turning_tool_is_advised_and_none_is_slowed_or_overworn()
    {
        var tools = Enumerable
            .Range(1, 12)
            .Select(tool => $$"""{ "tool": "{{tool}}", "duty": "roughing", "partsPerEdge": 3 }""");
        var machine = $$"""
            { "id": "lathe-1", "mode": "suggest", "clock": "machine", "validForSeconds": 3600, "link": { "type": "mqtt" },
              "learn": { "material": "C45", "costs": { "machinePerMin": 1.5, "edge": 5, "toolChangeMin": 2 },
                "tools": [{{string.Join(',', tools)}}] } }
            """;
        var samples = Days.SelectMany(Examples.MazakDay).ToList();
        using var broker = await Daemon.Mosquitto().StartAsync();
        using var service = await new RunningService(RunningService.Plant(broker.Port, [machine])).StartAsync();
        using var lathe = await MqttPeer.ConnectAsync(broker.Port);

        await service.FeedAsync(lathe, samples);

        var advice = (
            await service.GetAsync<List<Storage.State.AdviceRecord>>("/api/machines/lathe-1/advice?count=10000")
        ).ConvertAll(record => record.Advice);
        var turning = (await service.LatheAsync())
            .Tools.Where(tool =>
                tool.Kind == Machining.Jobs.OperationKind.Turning && tool.Cuts.All(cut => cut.Cycles >= 2)
            )
            .ToList();
        Assert.InRange(turning.Count, 8, 10);
        Assert.All(turning, tool => Assert.NotNull(tool.Wear));
        Assert.All(turning, tool =>
            Assert.Contains(advice, each =>
                (each.Program, each.Tool, each.Withdrawn) == (tool.Program, tool.Tool, false)
            )
        );
        Assert.All(await service.PassesAsync(), pass => Assert.InRange(pass.WearHighMm ?? 0, 0, 2 * WearLimitMm));
        Assert.All(advice, each => Assert.InRange(each.SpindleOverridePct * each.FeedOverridePct / 100, 100, 200));
    }
}
