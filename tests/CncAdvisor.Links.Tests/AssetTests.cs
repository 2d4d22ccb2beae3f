using CncAdvisor.Links.Mtconnect;
using CncAdvisor.Storage.Files;
using CncAdvisor.Storage.Sessions;

namespace CncAdvisor.Links.Tests;

/// <summary>MTConnect's CuttingTool assets, as life counters.</summary>
public class AssetTests
{
    [Theory]
    [InlineData(
        """<ToolLife type="PART_COUNT" countDirection="UP">0</ToolLife><ToolLife type="MINUTES" countDirection="UP">16</ToolLife>""",
        16.0
    )]
    [InlineData("""<ToolLife type="PART_COUNT" countDirection="DOWN" initial="50">38</ToolLife>""", 12.0)]
    [InlineData("""<ToolLife type="WEAR" countDirection="UP">0.2</ToolLife>""", null)]
    [InlineData("""<ToolLife type="MINUTES" countDirection="UP">UNAVAILABLE</ToolLife>""", null)]
    [InlineData("""<ToolLife type="MINUTES">3""", null)]
    public void A_counter_is_read_as_what_has_been_used(string counters, double? used) =>
        Assert.Equal(used is null ? [] : [new("7", used.Value)], ToolLife.In(Asset(7, counters)));

    [Fact]
    public async Task An_adapters_assets_give_each_sample_the_counter_of_its_tool()
    {
        using var adapter = LineServer.Adapter(
            $"|@ASSET@|a|CuttingTool|{Minutes(1, 16)}\n"
                + $"|@ASSET@|b|CuttingTool|--multiline--A\n{Minutes(2, 5)}\n--multiline--A\n"
                + "|pexecution|ACTIVE|p1CurrentTool|2|S1load|2\n"
        );
        await using var link = new RunningLink(
            $$"""{ "type": "shdr", "endpoint": "{{adapter.Endpoint}}", "profile": "okuma-lathe" }"""
        );

        await link.UntilAsync(() => link.Last is { Tool: "2", ToolLifeUsed: 5 });
    }

    [Theory, InlineData(Streaming.Works), InlineData(Streaming.Refused)]
    public async Task An_agents_assets_are_read_again_whenever_it_names_one(Streaming streaming)
    {
        var device = AgentDevice.Mazak();
        device.Items.Add(new("changed", "Path path", "ASSET_CHANGED"));
        using var agent = new Agent([device]) { Streaming = streaming, Assets = Minutes(1, 16) + Minutes(2, 5) };
        agent.Buffer.Add(["2026-01-05T06:00:00Z|execution|READY|Tool_number|1|changed|a"]);
        await using var link = new RunningLink(
            $$"""{ "type": "mtconnect", "endpoint": "{{agent.Url}}", "profile": "mazak-lathe" }"""
        );
        await link.UntilAsync(() => link.Last?.ToolLifeUsed == 16);

        agent.Assets = Minutes(1, 0);
        agent.Buffer.Add(["2026-01-05T06:01:00Z|changed|b"]);

        await link.UntilAsync(() => link.Last?.ToolLifeUsed == 0);
        Assert.Equal(2, agent.Requests.Count(request => request.Contains("/assets")));
    }

    [Fact]
    public void A_counter_runs_on_when_all_assets_are_sent_again_unless_it_has_been_reset()
    {
        var lives = new ToolLives();
        double Next(double used, bool isSentAgain = false)
        {
            if (isSentAgain)
                lives.NoteAllRemoved();
            return lives.Continued(new("1", used)).Used;
        }

        Assert.Equal(
            [160, 160, 161, 0, 30, 1],
            [Next(160), Next(150, isSentAgain: true), Next(151), Next(0), Next(30), Next(1, isSentAgain: true)]
        );
    }

    [Fact]
    public void The_okumas_day_has_counters_and_they_show_no_edge_change()
    {
        using var session = new Session(Needs.Data("okuma-multus/20220808.txt"), JsonFile.ReadProfile("okuma-lathe"));
        var inputs = session.Inputs().ToList();
        var advisor = new Advisor(new());

        var events = inputs.SelectMany(advisor.Apply).ToList();

        Assert.Equal(
            8,
            inputs
                .OfType<Sample>()
                .Where(sample => sample.ToolLifeUsed is not null)
                .DistinctBy(sample => sample.Tool)
                .Count()
        );
        Assert.Empty(events.OfType<EdgeEnded>());
    }

    private static string Minutes(int tool, int used) =>
        Asset(tool, $"""<ToolLife type="MINUTES" countDirection="UP">{used}</ToolLife>""");

    private static string Asset(int tool, string counters) =>
        $"<CuttingTool><CuttingToolLifeCycle>{counters}<ProgramToolNumber>0{tool}</ProgramToolNumber></CuttingToolLifeCycle></CuttingTool>";
}
