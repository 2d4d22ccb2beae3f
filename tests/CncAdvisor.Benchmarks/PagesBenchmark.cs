using System.Diagnostics;
using CncAdvisor.Advising;
using CncAdvisor.Advising.Savings;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Benchmarks;

/// <summary>What the real service spends on a page, against the same page with a tenth of the data.</summary>
internal static class PagesBenchmark
{
    private const int WarmUps = 20;
    private const int Loads = 40;

    private const int SavingsLathes = 20;
    private const int EdgesADay = 12;
    private const int Tools = 4;

    private const string Shifts = """
        "currency": "EUR",
        "shifts": [{ "name": "Day", "from": "06:00", "to": "18:00" }, { "name": "Night", "from": "18:00", "to": "06:00" }],
        """;

    public static async Task RunAsync()
    {
        Print("The floor page, 500 lathes against 50", await FloorAsync(500), await FloorAsync(50));
        Print("The savings page, 90 days against 9", await SavingsAsync(90), await SavingsAsync(9));
    }

    private static void Print(string what, Cost whole, Cost tenth) =>
        Console.WriteLine(
            $"{what}: {whole.CpuMs:0} ms of CPU against {tenth.CpuMs:0.0}, {whole.CpuMs / tenth.CpuMs:0.0} times; "
                + $"answered in {whole.WallMs:0} ms against {tenth.WallMs:0.0}, {whole.WallMs / tenth.WallMs:0.0} times; "
                + $"{whole.Kilobytes:0} kB against {tenth.Kilobytes:0}"
        );

    /// <summary>Every lathe has made three parts of a whole program, and so has wear and advice to show.</summary>
    private static async Task<Cost> FloorAsync(int lathes)
    {
        using var broker = await Daemon.Mosquitto().StartAsync();
        var machines = Enumerable
            .Range(0, lathes)
            .Select(i => RunningService.LearningMachine($"{i}", "\"silenceSeconds\": 3600,"));
        using var service = await new RunningService(RunningService.Plant(broker.Port, machines)).StartAsync();
        using var peer = await MqttPeer.ConnectAsync(broker.Port);
        var parts = Examples.WholeShafts(3);
        for (var i = 0; i < lathes; i++)
        {
            await peer.SendAsync($"{i}", parts);
            await Wait.UntilAsync(async () =>
                (await service.GetAsync<Dashboard.LatheView>($"/api/machines/{i}")).Counts.Samples == parts.Count
            );
        }
        return await CostAsync(service, "/", mustShow: "parts");
    }

    private static async Task<Cost> SavingsAsync(int days)
    {
        var machines = Enumerable.Range(0, SavingsLathes).Select(i => RunningService.LearningMachine($"{i}"));
        using var broker = await Daemon.Mosquitto().StartAsync();
        using var service = new RunningService(RunningService.Plant(broker.Port, machines, Shifts));
        using (var database = new Database(service.Data))
            database.InTransaction(() => Fill(new EdgeBook(database), days));
        return await CostAsync(await service.StartAsync(), "/savings", mustShow: "It has cost less");
    }

    /// <summary>Made-up edges of two hours each, a quarter of them at 100%.</summary>
    public static void Fill(EdgeBook book, int days)
    {
        var chance = new Machining.Chance(1);
        var edges =
            from lathe in Enumerable.Range(0, SavingsLathes)
            from edge in Enumerable.Range(0, days * EdgesADay)
            from tool in Enumerable.Range(1, Tools)
            select (lathe, edge, tool);
        foreach (var (lathe, edge, tool) in edges)
        {
            var endedAt = DateTimeOffset.UtcNow.AddDays((edge + 0.5) / EdgesADay - days);
            var isAdvised = edge % 4 != 0;
            var aQuarter = (int)chance.Between(10, 15);
            PartsAt[] made =
            [
                .. Enumerable.Range(-7, 8).Select(ago => new PartsAt(PartsAt.QuarterOf(endedAt) + ago, aQuarter)),
            ];
            var run = new EdgeRun
            {
                Program = "O2001",
                Tool = $"{tool}",
                EndedAt = endedAt,
                RanUnder = isAdvised ? RanUnder.Advice : RanUnder.Program,
                Parts = made.Length * aQuarter,
                Seconds = made.Length * aQuarter * (isAdvised ? 16 : 18),
                Made = made,
            };
            book.Add($"{lathe}", edge, run);
        }
    }

    /// <summary>The CPU that the service takes while it is left alone is taken off.</summary>
    private static async Task<Cost> CostAsync(RunningService service, string path, string mustShow)
    {
        var id = service.Child.Process.Id;
        var page = "";
        for (var i = 0; i < WarmUps; i++)
            page = await service.Http.GetStringAsync(path);
        if (!page.Contains(mustShow, StringComparison.Ordinal))
            throw new InvalidOperationException($"{path} does not show \"{mustShow}\".");

        var pause = TimeSpan.FromSeconds(5);
        await Task.Delay(pause);
        var start = Usage.CpuSeconds(id);
        await Task.Delay(pause);
        var before = Usage.CpuSeconds(id);
        var idleShare = (before - start) / pause.TotalSeconds;

        var clock = Stopwatch.StartNew();
        for (var i = 0; i < Loads; i++)
            await service.Http.GetByteArrayAsync(path);
        var wall = clock.Elapsed;
        var cpu = Usage.CpuSeconds(id) - before - idleShare * wall.TotalSeconds;
        return new(1000 * cpu / Loads, wall.TotalMilliseconds / Loads, page.Length / 1000.0);
    }

    private sealed record Cost(double CpuMs, double WallMs, double Kilobytes);
}
