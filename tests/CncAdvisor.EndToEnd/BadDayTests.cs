using System.Net;
using CncAdvisor.Storage.State;

namespace CncAdvisor.EndToEnd;

/// <summary>The real program, on a data folder to which something has happened.</summary>
public sealed class BadDayTests : IDisposable
{
    private readonly int brokerPort = Ports.Take();
    private RunningService service;
    private SmallDisk? disk;

    public BadDayTests() => service = new(Plant);

    private string Plant => RunningService.PlantWithBroker(brokerPort, RunningService.Machine("lathe-1"));
    private string DatabaseFile => Path.Combine(service.Data, Database.FileName);

    public void Dispose()
    {
        service.Dispose();
        disk?.Dispose();
    }

    private async Task OnSmallDiskAsync()
    {
        disk = await SmallDisk.MountAsync();
        service.Dispose();
        service = new(Plant) { Disk = disk };
    }

    private async Task MakePartsAsync(int count)
    {
        using var lathe = await MqttPeer.ConnectAsync(brokerPort);
        await service.FeedAsync(lathe, Examples.Parts(count));
    }

    private void Edit(string sql)
    {
        using var database = new Database(service.Data);
        database.Run(sql);
    }

    private Task UntilNoticeAsync(string words) =>
        Wait.UntilAsync(
            async () => (await service.GetAsync<string[]>("/api/notices")).Any(notice => notice.Contains(words)),
            () => service.Child.Errors
        );

    [Fact]
    public async Task An_emptied_database_is_refused_and_the_doctors_way_back_leaves_the_door_shut()
    {
        await service.SignInAsync();
        await (await service.StartAsync()).UntilBackedUpAsync();
        await service.StopAsync();
        Assert.Equal(0, (await service.CommandAsync("doctor")).ExitCode);
        File.WriteAllBytes(DatabaseFile, []);

        var refusal = await service.RefusalAsync();
        var doctor = await service.CommandAsync("doctor");

        Assert.Matches("cncadvisor.db: is damaged .*cncadvisor restore", refusal);
        Assert.Equal((1, 0), (doctor.ExitCode, new FileInfo(DatabaseFile).Length));
        File.Delete(DatabaseFile);
        Assert.Contains("is missing", await service.RefusalAsync());

        await service.FollowDoctorAsync(doctor);
        await service.StartAsync();
        Assert.Equal("lathe-1", (await service.LatheAsync()).Id);
        Assert.Equal(HttpStatusCode.Unauthorized, await service.AnonymousStatusAsync());
    }

    [Fact]
    public async Task A_damaged_row_a_cut_key_and_a_clock_years_ahead_are_each_named_and_cost_nothing_else()
    {
        await (await service.StartAsync()).UntilBackedUpAsync();
        await MakePartsAsync(3);
        await service.SendAsync("POST", "/api/machines/lathe-1/tools/1/edge-change");
        await service.StopAsync();
        var key = Directory.GetFiles(Path.Combine(service.Data, "keys")).Single();
        File.WriteAllBytes(key, File.ReadAllBytes(key)[..300]);
        const long ThreeYears = 1096L * 86_400_000;
        Edit(
            $"UPDATE edges SET json = '{{', summed_up = NULL; UPDATE passes SET at = at - {ThreeYears}; UPDATE clock SET believed = believed - {ThreeYears}"
        );
        var doctor = await service.CommandAsync("doctor");

        await service.StartAsync();

        Assert.Matches($"(?s)row 1 of the table edges .*{Path.GetFileName(key)}: is damaged.*2 fault", doctor.Output);
        await UntilNoticeAsync("set aside: row 1 of the table edges (lathe-1)");
        await UntilNoticeAsync(Path.GetFileName(key));
        await UntilNoticeAsync("jumped ahead by 1096 days");
        Assert.Contains("lathe-1", await service.Http.GetStringAsync("/"));
        Assert.Equal(
            201,
            (await service.SendAsync("POST", "/api/receivers", """{ "webhook": "http://127.0.0.1:9/x" }""")).Status
        );
        await service.StopAsync();
        Assert.Equal(0, service.Child.ExitCode);
        using var database = new Database(service.Data);
        Assert.Equal(3, new History(database).Latest<Pass>("lathe-1", null, 9).Count);
    }

    [Fact]
    public async Task A_page_that_is_zeroed_under_a_running_service_ends_its_readiness_and_its_next_start()
    {
        await service.StartAsync();
        await MakePartsAsync(3);
        await service.StopAsync();
        long page;
        using (var database = new Database(service.Data))
            page = database.Query(
                row => row.GetInt64(0),
                "SELECT rootpage FROM sqlite_schema WHERE name = 'measurements_by_time'"
            )[0];
        await service.StartAsync();

        using (var file = File.OpenHandle(DatabaseFile, FileMode.Open, FileAccess.Write, FileShare.ReadWrite))
            RandomAccess.Write(file, new byte[2048], 2048 * (page - 1));

        var answer = await service.SendAsync("GET", "/api/machines/lathe-1/measurements");
        var readiness = await service.SendAsync("GET", "/readyz");
        Assert.Equal((503, 503), (answer.Status, readiness.Status));
        Assert.Contains("cncadvisor doctor", readiness.Text);
        Assert.Equal(204, (await service.SendAsync("POST", "/api/hold")).Status);
        await service.StopAsync();
        Assert.Contains("cncadvisor.db: is damaged", await service.RefusalAsync());
    }

    [Fact]
    public async Task On_a_full_disk_a_hold_acts_and_says_so_the_service_starts_and_a_restore_changes_nothing()
    {
        await OnSmallDiskAsync();
        var backup = await (await service.StartAsync()).UntilBackedUpAsync();
        using var lathe = await MqttPeer.ConnectAsync(brokerPort, "cnc/lathe-1/advice");
        await service.FeedAsync(lathe, Examples.Parts(3));
        await Wait.UntilAsync(() => lathe.Advice("lathe-1") is [.., { Withdrawn: false }]);
        disk!.Fill();

        var hold = await service.SendAsync("POST", "/api/hold");

        Assert.Equal(507, hold.Status);
        Assert.Contains("in effect, but it is not stored", hold.Text);
        await Wait.UntilAsync(() => lathe.Advice("lathe-1") is [.., { Withdrawn: true }]);
        await service.UntilAsync(view => view.Alerts.Any(alert => alert.Kind == AlertKind.Storage));

        disk.Free();
        await Wait.UntilAsync(async () =>
            (await service.GetAsync<List<AuditEntry>>("/api/audit")).Exists(entry => entry.Action == "hold")
        );
        await service.StopAsync();
        disk.Fill(leftBytes: 20_000);
        string[] Files() =>
            [.. Directory.GetFileSystemEntries(disk.Outside(service.Data), "*", SearchOption.AllDirectories).Order()];
        var before = Files();

        var restore = await service.CommandAsync("restore", backup, "--replace");

        Assert.Contains("nothing was restored or changed", restore.Errors);
        Assert.Equal((1, string.Join(' ', before)), (restore.ExitCode, string.Join(' ', Files())));
        disk.Fill();
        Assert.True((await (await service.StartAsync()).LatheAsync()).Held);
    }

    [Fact]
    public async Task A_folder_that_is_read_only_is_refused_as_such()
    {
        await OnSmallDiskAsync();
        await (await service.StartAsync()).StopAsync();
        await disk!.MakeReadOnlyAsync();

        Assert.Matches("Read-only file system.*name a folder that can be written", await service.RefusalAsync());
        Assert.Contains("cannot be written by this user", (await service.CommandAsync("doctor")).Output);
    }
}
