using System.Net;
using System.Text.Json.Nodes;
using CncAdvisor.Machining;
using CncAdvisor.Storage.State;

namespace CncAdvisor.EndToEnd;

/// <summary>
/// Kills the real program at random moments, and fills its disk, or cuts short, damages or deletes one of its files. What it had
/// answered for must then be whole, or it must say what is not, and it must never let a stranger in.
/// </summary>
public sealed class FolderFaultTests(ITestOutputHelper output) : IDisposable
{
    private const int SectorBytes = 512;
    private const int RoundsAFolder = 6;

    private static readonly string[] Routes = ["", "/passes", "/edges", "/advice", "/operations", "/tools/1/entries"];

    private readonly int brokerPort = Ports.Take();
    private readonly Queue<AdvisorInput> inputs = new(Examples.Parts(40));
    private Chance chance = null!;
    private RunningService service = null!;
    private SmallDisk? disk;
    private string removedToken = "";

    /// <summary>The rows that the service has shown, or answered for, since its last restore.</summary>
    private HashSet<string> promised = [];

    private enum Fault
    {
        None,
        Fill,
        Truncate,
        Zero,
        Garble,
        Delete,
    }

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, Needs.Rounds(1, 60))];

    public void Dispose()
    {
        service?.Dispose();
        disk?.Dispose();
    }

    [Theory, MemberData(nameof(Seeds))]
    public async Task After_any_fault_the_data_is_whole_or_the_loss_is_named_and_the_door_is_shut(int seed)
    {
        chance = new((ulong)seed);
        await SetUpAsync();
        for (var round = 0; round < RoundsAFolder; round++)
        {
            var fault = (Fault)((seed + round) % RoundsAFolder);
            await WorkAndKillAsync(fills: fault == Fault.Fill);
            output.WriteLine($"{fault} {Harm(fault)}");

            if (await StartsAsync())
                await AssertWholeOrNamedAsync(mayLose: fault > Fault.Fill);
            else
                await RestoreAsync(mayRefuse: fault > Fault.Fill);
            Assert.NotEqual(HttpStatusCode.NoContent, await service.AnonymousStatusAsync());
            Assert.NotEqual(HttpStatusCode.NoContent, await service.AnonymousStatusAsync(removedToken));
            disk?.Free();
        }
    }

    private string Seen(string path) => disk?.Outside(path) ?? path;

    private async Task SetUpAsync()
    {
        disk = await SmallDisk.TryMountAsync();
        service = new(RunningService.PlantWithBroker(brokerPort, RunningService.Machine("lathe-1"))) { Disk = disk };
        await service.SignInAsync();
        removedToken = await service.TokenAsync("gone", Role.Engineer);
        await service.CommandAsync("users", "remove", "gone");
        await (await service.StartAsync()).UntilBackedUpAsync();
        await service.SendAsync(
            "POST",
            "/api/receivers",
            """{ "webhook": "http://127.0.0.1:9/x", "kinds": ["conflict"] }"""
        );
        await service.SendAsync("GET", "/api/certificate.der");
    }

    private async Task<HashSet<string>> RowsAsync()
    {
        var passes = await service.GetAsync<JsonArray>("/api/machines/lathe-1/passes?count=10000");
        var audit = await service.GetAsync<List<AuditEntry>>("/api/audit?count=10000");
        return
        [
            .. passes.Select(pass => $"{pass!["event"]!["start"]} {pass["event"]!["seconds"]}"),
            .. audit.Select(entry => $"{entry.Action} {entry.Detail}"),
        ];
    }

    private async Task WorkAndKillAsync(bool fills)
    {
        AdvisorInput[] Next(int count) => [.. Enumerable.Range(0, count).Select(_ => inputs.Dequeue())];
        using var lathe = await MqttPeer.ConnectAsync(brokerPort);
        await service.FeedAsync(lathe, Next(60 + chance.Below(60)));
        promised = await RowsAsync();
        if (fills)
            disk?.Fill(leftBytes: chance.Below(3) * 30_000);

        await lathe.SendAsync("lathe-1", Next(chance.Below(100)));
        var load = 51 + chance.Below(49);
        var change = await service.SendAsync(
            "PATCH",
            "/api/machines/lathe-1/settings",
            $$"""{ "maxLoadPct": {{load}}.5 }"""
        );
        Assert.Contains(change.Status, fills ? new[] { 204, 503 } : [204, 400]);
        if (change.Status == 204)
            promised.Add($"change set-up the load limit: {load}.5");
        await Task.Delay(chance.Below(20)); // The random moment.
        service.Child.Dispose();
    }

    /// <summary>Half the faults meet the database or its log. The one backup is spared, so that there is a way back.</summary>
    private string? Harm(Fault fault)
    {
        if (fault <= Fault.Fill)
            return null;
        var files = Directory
            .GetFiles(Seen(service.Data), chance.Below(2) == 0 ? "cncadvisor.db*" : "*", SearchOption.AllDirectories)
            .Where(file => !file.Contains("/backups/") && !file.Contains("/set-aside/"))
            .Order(StringComparer.Ordinal)
            .ToList();
        var path = files[chance.Below(files.Count)];
        var bytes = File.ReadAllBytes(path);
        var at = chance.Below(bytes.Length + 1);
        var sector = bytes.AsSpan(at / SectorBytes * SectorBytes);
        foreach (ref var value in sector[..Math.Min(SectorBytes, sector.Length)])
            value = fault switch
            {
                Fault.Zero => 0,
                Fault.Garble => (byte)chance.Below(256),
                _ => value,
            };
        if (fault == Fault.Delete)
            File.Delete(path);
        else
            File.WriteAllBytes(path, fault == Fault.Truncate ? bytes[..at] : bytes);
        return $"{Path.GetFileName(path)} at {at} of {bytes.Length}";
    }

    private async Task<bool> StartsAsync()
    {
        try
        {
            await service.StartAsync(ready: false);
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }

    private async Task AssertWholeOrNamedAsync(bool mayLose)
    {
        foreach (
            var path in Routes
                .Select(route => $"/api/machines/lathe-1{route}")
                .Concat(["/", "/setup", "/api/shift", "/readyz"])
        )
        {
            var answer = await service.SendAsync("GET", path);
            Assert.True(answer.Status == 200, $"{path}: {answer.Status} {answer.Text}\n{service.Child.Errors}");
        }
        if (promised.Except(await RowsAsync()).ToList() is not [var lost, ..])
            return;
        Assert.True(mayLose, $"Lost: {lost}");
        await Wait.UntilAsync(
            () => service.Child.Errors.Contains("Damaged data was set aside"),
            () => $"Lost without a word: {lost}"
        );
        output.WriteLine("  named");
    }

    private async Task RestoreAsync(bool mayRefuse)
    {
        await service.Child.EndedAsync();
        var refusal = service.Child.Errors;
        Assert.True(mayRefuse && service.Child.ExitCode != 0, refusal);
        Assert.Matches(@"\A[^\n]*cncadvisor\.db[^\n]*cncadvisor (restore|doctor)[^\n]*\n\z", refusal);
        output.WriteLine("  refused");

        await service.FollowDoctorAsync(await service.CommandAsync("doctor"));
        await service.StartAsync();
        promised = [];
        await AssertWholeOrNamedAsync(mayLose: false);
    }
}
