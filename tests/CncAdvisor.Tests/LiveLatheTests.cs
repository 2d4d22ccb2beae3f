using CncAdvisor.Advising;
using CncAdvisor.Advising.Tooling.Pooling;
using CncAdvisor.Dashboard.Access;
using CncAdvisor.Dashboard.Fronts;
using CncAdvisor.Links;
using CncAdvisor.Links.Mqtt;
using CncAdvisor.Machining.Input;
using CncAdvisor.Shop;
using CncAdvisor.Shop.Access;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Shop.Running;
using CncAdvisor.Storage.Sessions;
using CncAdvisor.Storage.State;
using Microsoft.Extensions.Logging.Abstractions;

namespace CncAdvisor.Tests;

public sealed class LiveLatheTests : IDisposable
{
    private static readonly Caller Someone = new("someone", null);
    private static readonly List<AdvisorInput> Shafts = Examples.WholeShafts(6);
    private static readonly int Half = Examples.WholeShafts(3).Count;
    private static readonly PlantMachine Entry = new()
    {
        Id = "lathe-1",
        Link = new() { Type = LinkType.Mqtt },
        Mode = AdviceMode.Suggest,
        Learn = Examples.Learning.Learn,
    };

    private readonly Scratch scratch = new();
    private readonly Database database;
    private readonly History history;
    private Lathe lathe;

    public LiveLatheTests()
    {
        database = new(scratch.Folder);
        history = new(database);
        lathe = Started();
        Feed(Shafts[..Half]);
    }

    public void Dispose()
    {
        database.Dispose();
        scratch.Dispose();
    }

    private Lathe Started()
    {
        var bus = MqttBus.For(new(), null, NullLogger.Instance);
        var recordings = new RecordingWriter(scratch.Folder, new() { Enabled = false }, TimeProvider.System);
        return new(
            Entry,
            new(
                history,
                new Pool(),
                recordings,
                null,
                context => LatheLink.For(context, bus, null!),
                TimeProvider.System,
                NullLogger.Instance,
                _ => { }
            )
        );
    }

    /// <summary>A question to the advisor would not wait for the queue, so the last word is one that does.</summary>
    private void Feed(List<AdvisorInput> inputs)
    {
        inputs.ForEach(lathe.Post);
        Assert.Throws<RejectedException>(() => lathe.Acknowledge("none", Someone));
    }

    private int PassesOf(string tool) => history.Latest<Pass>("lathe-1", tool, 100).Count;

    [Fact]
    public void An_entry_that_throws_in_the_advisor_is_an_error_and_the_lathe_goes_on_with_its_hold()
    {
        lathe.Act(new Hold(true), Someone);

        var denial = Denial.Of(() => lathe.Act(new EdgeChanged(null!), Someone));
        Feed([new WearMeasured(null!, 0.1), .. Shafts[Half..]]);

        Assert.Equal(500, denial!.Status);
        Assert.Equal((6, true), (PassesOf("1"), lathe.IsHeld));
        Assert.Contains(lathe.Snapshot().Alerts, alert => alert.Kind == AlertKind.EntryRefused);
        Assert.Equal(Rejection.Failed, Assert.Throws<RejectedException>(() => lathe.Entries(null!)).Kind);
    }

    [Theory]
    [InlineData("UPDATE cuttings SET json = 'x' WHERE tool = '1' AND position = 1", "tool 1", 0)]
    [InlineData("DELETE FROM cuttings WHERE tool = '1' AND position = 1", "tool 1", 0)]
    [InlineData("UPDATE snapshots SET deflated = substr(deflated, 1, 99) WHERE tool = '1'", "tool 1", 0)]
    [InlineData("UPDATE state_parts SET deflated = 'x' WHERE kind = 'lathe'", "its holds and confirmations", 1)]
    public async Task A_damaged_state_costs_only_its_own_part_and_holds_advice_until_someone_has_looked(
        string damage,
        string lost,
        int edgesKept
    )
    {
        var before = lathe.Snapshot().Tools;
        await lathe.StopAsync("done");
        var lastId = long.Parse(history.Advice("lathe-1", 1)[0].Advice.Id, null);
        database.Run(damage);

        await Started().StopAsync("done");
        lathe = Started();

        var after = lathe.Snapshot();
        Assert.True(after.Held);
        Assert.Contains(lost, Assert.Single(after.Alerts, alert => alert.Kind == AlertKind.DataLost).Message);
        Assert.Equal(before[1].Wear, after.Tools.Single(tool => tool.Tool == "2").Wear);
        Assert.Equal(edgesKept, after.Tools.Count(tool => tool is { Tool: "1", Wear: not null }));
        Assert.NotEmpty(database.SetAsideRows(DateTimeOffset.MinValue));

        lathe.Act(new Hold(false), Someone);
        Feed(Shafts[Half..]);
        Assert.Equal(6, PassesOf("1"));
        Assert.All(lathe.Snapshot().Tools.Where(tool => tool.Advice is not null), tool =>
            Assert.True(long.Parse(tool.Advice!.Id, null) > lastId)
        );
    }

    [Fact]
    public async Task New_settings_in_mid_cut_lose_no_pass_and_give_the_wear_that_they_would_always_have_given()
    {
        var corrected = Entry with
        {
            Learn = Entry.Learn! with { Tools = [Examples.Rougher with { PartsPerEdge = 20 }] },
        };
        var always = new Advisor(corrected);
        Shafts.ForEach(input => always.Apply(input));
        var midCut = Shafts.FindIndex(Half, input => input is Sample { Tool: "1", IsFeeding: true }) + 5;
        var link = lathe.Link;

        Feed(Shafts[Half..midCut]);
        await lathe.ChangeAsync(corrected, CancellationToken.None);
        Feed(Shafts[midCut..]);

        Assert.Same(link, lathe.Link);
        Assert.Equal(6, history.Latest<Cycle>("lathe-1", null, 100).Count(cycle => cycle.Event.Complete));
        Assert.Equal(always.Outlook("O2001", "1")!.Value.Wear.Value, lathe.Snapshot().Tools[0].Wear!.Value, 0.005);
    }

    [Fact]
    public async Task New_costs_and_a_tool_that_is_switched_off_show_before_the_next_pass()
    {
        var learn = Entry.Learn!;
        lathe.Act(new Hold(true), Someone);
        Assert.NotNull(lathe.Snapshot().Tools[1].Job);

        await lathe.ChangeAsync(
            Entry with
            {
                Learn = learn with { Costs = learn.Costs with { Edge = 77 }, Tools = [Examples.Rougher] },
            },
            CancellationToken.None
        );

        Assert.Equal([77, null], lathe.Snapshot().Tools.Take(2).Select(tool => tool.Job?.Costs?.Edge));
        Assert.True(history.LoadState("lathe-1")!.Guard.Held);
    }

    [Fact]
    public void The_released_view_of_a_lathe_shows_all_that_its_snapshot_has()
    {
        var snapshot = lathe.Snapshot() with
        {
            Owner = new("b", "http://127.0.0.1"),
            NextTool = "2",
            Line = "A",
            Held = true,
        };

        Assert.Equal(Json.ToNode(snapshot)!.ToJsonString(), Json.ToNode(Views.Of(snapshot))!.ToJsonString());
        Assert.Equal(Enum.GetNames<Shop.Watching.Activity>(), Enum.GetNames<Dashboard.LatheStatus>());
    }
}
