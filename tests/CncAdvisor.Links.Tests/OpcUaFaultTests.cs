using System.Diagnostics;
using CncAdvisor.Links.OpcUa;
using CncAdvisor.Simulator.Faces;

namespace CncAdvisor.Links.Tests;

public class OpcUaFaultTests(OpcUaRig rig) : IClassFixture<OpcUaRig>
{
    [Fact]
    public async Task Two_clients_that_start_before_the_server_get_fresh_samples_after_each_restart()
    {
        var options = rig.Options;
        await using RunningLink one = rig.Connect(options.Port),
            two = rig.Connect(options.Port);
        await one.UntilAsync(() => one.Link.Fault?.Contains("nothing answers") == true);

        for (var round = 1; round <= Needs.Rounds(3, 20); round++)
        {
            var server = await rig.ServeAsync(options, load: round);
            await Task.WhenAll(one.SeesLoadAsync(round), two.SeesLoadAsync(round));
            await server.StopAsync();
        }
        Assert.Contains(one.Posted, input => input is Silence);
    }

    [Fact]
    public async Task A_constant_load_is_live_while_the_heartbeat_ticks_and_stale_when_it_stops()
    {
        var server = await rig.ServeAsync();
        await using var link = rig.Connect(server.Port, signals: "", silenceSeconds: 8);
        await link.SeesLoadAsync(30);
        await Wait.UntilAsync(async () =>
        {
            await server.ShowAsync(Examples.Cutting);
            return link.Last!.Time - link.Posted.First().Time > TimeSpan.FromSeconds(9);
        });
        Assert.Equal(0, link.Link.Reconnects);

        await link.UntilAsync(() => link.Link.Reconnects > 0);
        Assert.Contains(link.Posted, input => input is Silence);
        await server.ShowAsync(Examples.Cutting with { SpindleLoadPct = 44 });
        await link.SeesLoadAsync(44);
    }

    [Fact]
    public async Task Reads_and_writes_follow_the_uri_when_a_decoy_takes_the_old_index()
    {
        var options = rig.Options;
        var before = await rig.ServeAsync(options);
        await using var link = rig.Connect(options.Port, OpcUaRig.Suggestions);
        await link.SeesLoadAsync(30);
        await before.StopAsync();

        var decoys = AddressSpaces
            .Of("simulator")
            .ConvertAll(v => new Variable(v.Address.Replace("cncadvisor:simulator", "decoy"), v.Type));
        var server = await rig.ServeAsync(
            options with
            {
                Namespaces = ["urn:decoy"],
            },
            [.. decoys, .. AddressSpaces.Of("simulator")],
            load: 31
        );
        await link.SeesLoadAsync(31);
        link.Link.Send(RunningLink.Advice);

        await link.UntilAsync(() =>
            server.Written.GetValueOrDefault(AddressSpaces.AddressOf(Suggestion.Id)).Number == 7
        );
        Assert.DoesNotContain(server.Written.Keys, address => address.Contains("decoy"));
    }

    [Fact]
    public async Task An_advertised_address_is_not_followed()
    {
        await using var link = rig.Connect(
            (await rig.ServeAsync(rig.Options with { AdvertisedHost = "127.0.0.9" })).Port
        );

        await link.SeesLoadAsync(30);
        Assert.Equal(0, link.Link.Reconnects);
    }

    [Fact]
    public async Task Frozen_absent_backward_and_early_stamps_change_no_samples_time()
    {
        var (server, now) = (await rig.ServeAsync(), DateTimeOffset.UtcNow);
        await using var link = rig.Connect(server.Port);
        foreach (
            var (load, stamp) in new[]
            {
                now,
                now,
                DateTimeOffset.FromFileTime(0),
                now.AddMinutes(-5),
                now.AddHours(1),
            }.Index()
        )
        {
            await server.ShowAsync(Examples.Cutting with { SpindleLoadPct = load }, stamp);
            await link.SeesLoadAsync(load);
        }

        var times = link.Posted.Select(sample => sample.Time).ToList();
        Assert.Equal(times.Order(), times);
        Assert.All(times, time => Assert.InRange(time, now.AddSeconds(-1), DateTimeOffset.UtcNow));
    }

    [Fact]
    public async Task Items_that_a_server_refuses_are_named_and_count_as_missing()
    {
        await using var link = rig.Connect((await rig.ServeAsync(rig.Options with { MaxMonitoredItems = 5 })).Port);
        await link.SeesLoadAsync(30);

        Assert.Equal("BadTooManyMonitoredItems", link.Link.Problems["spindleRpm"]);
        Assert.Equal("spindleRpm", link.Last!.MissingSignal());
    }

    [Fact]
    public async Task Bad_quality_and_a_node_that_is_gone_after_a_restart_count_as_missing()
    {
        var options = rig.Options;
        var before = await rig.ServeAsync(options);
        await using var link = rig.Connect(options.Port);
        await link.SeesLoadAsync(30);
        await before.ShowAsync(Examples.Cutting with { FeedMmRev = null });
        await link.UntilAsync(() => link.Last!.MissingSignal() == "feedMmRev");

        await before.StopAsync();
        await rig.ServeAsync(
            options,
            AddressSpaces.Of("simulator").FindAll(v => !v.Address.EndsWith("spindleLoadPct", StringComparison.Ordinal))
        );
        await link.UntilAsync(() => link.Link.Fault is null && link.Last!.MissingSignal() == "spindleLoadPct");
        Assert.Equal("BadNodeIdUnknown", link.Link.Problems["spindleLoadPct"]);
    }

    [Fact]
    public async Task Reconnecting_leaves_no_session_or_subscription_behind()
    {
        var server = await rig.ServeAsync();
        await using var link = rig.Connect(server.Port);
        for (var round = 1; round <= 4; round++)
        {
            await link.UntilAsync(() => link.Link.Fault is null && link.Link.Reconnects == round - 1);
            await server.BounceAsync();
        }
        await server.ShowAsync(Examples.Cutting with { SpindleLoadPct = 50 });
        await link.SeesLoadAsync(50);

        Assert.Equal((1, 1), await server.LoadAsync());
    }

    [Fact]
    public async Task A_driver_that_is_killed_is_started_again()
    {
        var server = await rig.ServeAsync();
        await using var link = rig.Connect(server.Port);
        await link.SeesLoadAsync(30);
        var killed = rig.Driver.ProcessId!.Value;

        Process.GetProcessById(killed).Kill();
        await server.ShowAsync(Examples.Cutting with { SpindleLoadPct = 31 });

        await link.UntilAsync(() =>
            link.Link.Reconnects > 0 && link.Link.Fault is null && link.Last!.SpindleLoadPct == 31
        );
        Assert.NotEqual(killed, rig.Driver.ProcessId);
    }

    [Fact]
    public async Task An_older_node_is_refused_in_plain_words()
    {
        var older = rig.Files.Write(
            "older.cjs",
            "Object.defineProperty(process.versions, 'node', { value: '20.0.0' });"
        );
        using var driver = await new Child(
            NodeProcess.Runtime(),
            ["--require", older, Path.Combine(NodeProcess.Folder, "driver.mjs")]
        ).EndedAsync();

        Assert.Contains("needs Node 22.13 or later", driver.Errors);
    }
}
