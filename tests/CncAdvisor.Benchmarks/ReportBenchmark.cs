using System.Diagnostics;
using CncAdvisor.Links.Signals;
using CncAdvisor.Shop.Hours;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Simulator.Programs;
using CncAdvisor.Storage.Files;
using CncAdvisor.Storage.Sessions;

namespace CncAdvisor.Benchmarks;

/// <summary>What a report costs against the parsing of its files, and the command's memory, over a month and a year.</summary>
internal static class ReportBenchmark
{
    private static readonly string[] MazakDays = ["20160511", "20161031", "20170426", "20181206", "20181210"];

    public static async Task RunAsync()
    {
        foreach (var days in new[] { 30, 365 })
        {
            await MeasureAsync($"{days} days of Mazak logs", JsonFile.ReadProfile("mazak-lathe"), files =>
                WriteLogs(files, days)
            );
            await MeasureAsync($"{days} days of tables at 1 Hz", profile: null, files => WriteTables(files, days));
        }
    }

    /// <summary>The real days over and over, each under a new date.</summary>
    private static void WriteLogs(Scratch files, int days)
    {
        foreach (var (index, day) in Dates(days).Index())
        {
            var real = MazakDays[index % MazakDays.Length];
            var text = File.ReadAllText(Needs.Data($"mazak-quickturn/{real}.txt"));
            files.Write(
                $"{day:yyyyMMdd}.txt",
                text.Replace($"{real[..4]}-{real[4..6]}-{real[6..]}T", $"{day:yyyy-MM-dd}T")
            );
        }
    }

    /// <summary>One shift a day, and each third day another program.</summary>
    private static void WriteTables(Scratch files, int days)
    {
        var shifts = Enum.GetValues<Part>()
            .Select(part => new PlantedShop(part, planted: null, seed: 1, parts: 1000).Samples().Take(28_000).ToList())
            .ToList();
        foreach (var (index, day) in Dates(days).Index())
        {
            var (shift, program) = (shifts[index / 3 % shifts.Count], $"O{index / 3}");
            var later = day - shift[0].Time.UtcDateTime.Date;
            using var table = File.CreateText(files.At($"{day:yyyyMMdd}.csv"));
            SessionTable.Write(
                shift.Select(sample => sample with { Time = sample.Time + later, Program = program }),
                table
            );
        }
    }

    private static IEnumerable<DateTime> Dates(int count) =>
        Enumerable.Range(0, count).Select(day => new DateTime(2025, 1, 1).AddDays(day));

    private static async Task MeasureAsync(string name, Profile? profile, Action<Scratch> write)
    {
        using var files = new Scratch();
        write(files);
        var parsing = LeastCpuSeconds(() =>
        {
            foreach (var path in Directory.GetFiles(files.Folder))
            {
                using var session = new Session(path, profile);
                _ = session.Inputs().Count();
            }
        });
        var report = LeastCpuSeconds(() =>
        {
            var session = SessionFiles.In([files.Folder], profile, Console.WriteLine)[0];
            HoursPage.Whole(new HoursStudy(BookTerms.Usual).Of([new(Machine: null, session, new())]));
        });
        var (seconds, megabytes) = await Usage.OfCommandAsync("report", files.Folder, "--json");
        Console.WriteLine(
            $"{name}: parsing {parsing:0.00} s of CPU, the report {report:0.00} s, {report / parsing:0.00} times; the command {seconds:0.0} s and {megabytes:0} MB"
        );
    }

    private static double LeastCpuSeconds(Action work) =>
        Enumerable
            .Range(0, 3)
            .Min(_ =>
            {
                var before = Process.GetCurrentProcess().TotalProcessorTime;
                work();
                return (Process.GetCurrentProcess().TotalProcessorTime - before).TotalSeconds;
            });
}
