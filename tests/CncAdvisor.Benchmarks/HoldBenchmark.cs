using System.Diagnostics;
using CncAdvisor.Advising;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Benchmarks;

/// <summary>
/// How long a hold takes while reports of a year are asked for back to back, against its time on an idle service. No hour has
/// been summed up, as just after an upgrade, so the reports are at their longest.
/// </summary>
internal static class HoldBenchmark
{
    private const int Lathes = 20;
    private const int Days = 365;
    private const int PartsADay = 144;
    private const int Holds = 200;
    private const int PauseMs = 50;

    private static readonly string[] Ids = [.. Enumerable.Range(0, Lathes).Select(i => $"{i}")];

    public static async Task RunAsync()
    {
        using var broker = await Daemon.Mosquitto().StartAsync();
        using var service = new RunningService(
            RunningService.Plant(
                broker.Port,
                Ids.Select(id => RunningService.LearningMachine(id)),
                $"\"historyDays\": {Days + 1},"
            )
        );
        service.Http.Timeout = TimeSpan.FromMinutes(10);
        using (var database = new Database(service.Data))
            Fill(database);
        Console.WriteLine(
            $"The database has {new FileInfo(Path.Combine(service.Data, Database.FileName)).Length / 1e6:0} MB."
        );
        await CompareAsync(service);
    }

    /// <summary>Every part repeats the passes of one simulated part, and every lathe has the savings benchmark's edges.</summary>
    private static void Fill(Database database)
    {
        var advisor = new Advisor(Examples.Learning);
        var events = Examples
            .WholeShafts(5)
            .SelectMany(advisor.Apply)
            .Where(happened => happened is Pass or Cycle)
            .ToList();
        var cycles = events.Index().Where(pair => pair.Item is Cycle).Select(pair => pair.Index).ToList();
        var part = events[(cycles[^2] + 1)..(cycles[^1] + 1)];
        var history = new History(database);
        var start = DateTimeOffset.UtcNow.AddDays(-Days);
        for (var day = 0; day < Days; day++)
        {
            var times = Enumerable.Range(0, PartsADay).Select(made => start.AddDays(day + (double)made / PartsADay));
            var rows = from at in times from id in Ids from happened in part select (id, at, happened);
            database.InTransaction(() => rows.ToList().ForEach(row => history.Add(row.id, row.at, row.happened)));
        }
        database.InTransaction(() => PagesBenchmark.Fill(new EdgeBook(database), Days));
    }

    private static async Task CompareAsync(RunningService service)
    {
        await service.StartAsync();
        await HoldsAsync(service);
        var idle = await HoldsAsync(service);
        Console.WriteLine($"Idle: {idle}");

        var span = $"from={DateTime.UtcNow.AddDays(-Days):O}&to={DateTime.UtcNow:O}";
        foreach (var report in new[] { "/api/shift", "/api/savings" })
        {
            var holding = HoldsAsync(service);
            var clock = Stopwatch.StartNew();
            var reports = 0;
            for (; !holding.IsCompleted; reports++)
                await service.Http.GetByteArrayAsync($"{report}?{span}");
            var busy = await holding;
            Console.WriteLine(
                $"  During {report}, which takes {clock.Elapsed.TotalSeconds / reports:0.00} s: {busy}; "
                    + $"{busy.MedianMs / idle.MedianMs:0.0} and {busy.P99Ms / idle.P99Ms:0.0} times idle"
            );
        }
        await service.StopAsync();
    }

    private static async Task<Times> HoldsAsync(RunningService service)
    {
        var times = new List<double>();
        for (var i = 0; i < Holds; i++)
        {
            await Task.Delay(PauseMs);
            var path = $"/api/machines/{Ids[i % Lathes]}";
            var clock = Stopwatch.StartNew();
            (await service.Http.PostAsync($"{path}/hold", null)).EnsureSuccessStatusCode();
            times.Add(clock.Elapsed.TotalMilliseconds);
            (await service.Http.PostAsync($"{path}/resume", null)).EnsureSuccessStatusCode();
        }
        times.Sort();
        return new(times[Holds / 2], times[Holds * 99 / 100 - 1]);
    }

    private sealed record Times(double MedianMs, double P99Ms)
    {
        public override string ToString() => $"median {MedianMs:0.0} ms, p99 {P99Ms:0.0} ms";
    }
}
