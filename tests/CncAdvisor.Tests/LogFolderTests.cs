using System.IO.Compression;
using System.Text;
using System.Text.Json;
using CncAdvisor.Shop.Hours;
using CncAdvisor.Shop.Replay;
using CncAdvisor.Storage.Sessions;

namespace CncAdvisor.Tests;

/// <summary>Folders of logs as a shop keeps them.</summary>
public sealed class LogFolderTests : IDisposable
{
    private const string Snapshot =
        "|execution|READY|program|31|Tool_number|1|S2load|0|S2rpm|0|Fact|0|Fovr|100|Sovr|100|mode|AUTOMATIC";

    private readonly Scratch scratch = new();

    private string Folder => scratch.At("logs");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Stubs_overlaps_stale_stamps_gzip_and_a_readme_leave_the_true_hours_and_are_named()
    {
        WriteAWeekAsItIsKept();

        using var run = await RunningService.RunAsync(
            "report",
            Folder,
            "--rate",
            "2,5",
            "--json",
            "--html",
            scratch.At("r.html")
        );

        Assert.True(run.ExitCode == 0, run.Errors);
        var report = JsonDocument.Parse(run.Output).RootElement;
        var (program, first) = (report.GetProperty("programs")[0], report.GetProperty("opportunities")[0]);
        Assert.Equal(3 * 40 * 50 / 3600.0, report.GetProperty("hours").GetProperty("running").GetDouble(), 0.002);
        Assert.StartsWith("2026-01-05T08:00", report.GetProperty("from").GetString());
        Assert.Equal("31 120 50 40", Texts(program, "program", "cycles", "medianRunningSeconds", "medianWaitSeconds"));
        Assert.Equal("1 50 50", Texts(program.GetProperty("tools")[0], "tool", "seconds", "feedingSeconds"));
        Assert.Equal("waiting 31  4.5 675", Texts(first, "kind", "program", "tool", "hours", "money"));
        Assert.All(
            ["README.md", "empty.txt", "stub.txt", "photo.jpg", "copy of 05.txt", "torn.txt.gz", "07.txt: line 22"],
            name =>
                Assert.True(run.Errors.Contains(name) && File.ReadAllText(scratch.At("r.html")).Contains(name), name)
        );
    }

    [Fact]
    public async Task Learn_and_replay_take_such_a_folder_too()
    {
        WriteAWeekAsItIsKept();

        using var learn = await RunningService.RunAsync("learn", Folder, "--profile", "mazak-lathe", "--json");
        using var replay = await RunningService.RunAsync("replay", Folder);

        Assert.Equal(
            "31 1 120",
            Texts(
                JsonDocument.Parse(learn.Output).RootElement.GetProperty("operations")[0],
                "program",
                "tool",
                "cycles"
            )
        );
        Assert.Matches(@"turning\W+120\W+100\W", replay.Output);
        Assert.Contains("README.md", replay.Errors);
    }

    [Fact]
    public async Task A_folder_with_nothing_to_read_is_refused_with_the_reason_for_each_file()
    {
        scratch.Write("logs/other.txt", "2026-01-05T08:00:00Z|state|ACTIVE|speed|100\n");

        using var run = await RunningService.RunAsync("report", Folder, scratch.At("typo"));

        Assert.Equal(2, run.ExitCode);
        Assert.Matches("(?s)other.txt: is an MTConnect log.*--profile.*typo: there is no such file", run.Errors);
    }

    [Fact]
    public async Task A_page_with_no_name_of_its_own_is_not_written_over_the_first_log()
    {
        string[] logs =
        [
            scratch.Write("5.txt", string.Join('\n', Day(5))),
            scratch.Write("6.txt", string.Join('\n', Day(6))),
        ];

        using var run = await RunningService.RunAsync(["report", "--html", .. logs]);

        Assert.Equal(2, run.ExitCode);
        Assert.Equal(Day(5), File.ReadAllLines(logs[0]));
    }

    [Fact]
    public void A_gzipped_table_is_read_as_the_plain_one()
    {
        using var text = new StringWriter();
        SessionTable.Write(Examples.Parts(2).OfType<Advising.Sample>(), text);
        using var plain = new Session(scratch.Write("day.csv", text.ToString()));
        using var packed = new Session(scratch.Write("day.csv.gz", Gzip(text.ToString())));

        Assert.NotEmpty(plain.Inputs());
        Assert.Equal(plain.Inputs(), packed.Inputs());
    }

    /// <summary>A row is torn at the given seconds, as by a power cut, and the next goes on in the same line.</summary>
    [Theory]
    [InlineData(new[] { 5, 900 }, 3599, "line 7: .* Such rows were passed over")]
    [InlineData(new[] { 1800, 1810 }, 1809, "(?s)line 1802: .* passed over.*line 1811: .* It was read up to there")]
    public void Lone_torn_rows_of_a_table_lose_no_hours_but_many_end_its_reading(int[] torn, int seconds, string told)
    {
        var rows = Enumerable
            .Range(0, 3600)
            .Select(second => (second, Row: $"{new DateTime(2026, 1, 5).AddSeconds(second):s}Z,running,1,30,600,0.2"))
            .Select(each => torn.Contains(each.second) ? each.Row[..26] : each.Row + "\n");
        var table = scratch.Write(
            "month.csv",
            "time,state,tool,spindleLoadPct,spindleRpm,feedMmRev\n" + string.Concat(rows)
        );

        var report = HoursReportTests.ReportOn(table);

        Assert.Equal(seconds / 3600.0, report.Hours.Running, 0.001);
        Assert.Matches(told, string.Join('\n', report.Warnings));
    }

    [Theory, InlineData("runni,1,30,600,0.2"), InlineData("ready,1,30,6x0,0.2")]
    public void A_row_that_is_passed_over_leaves_no_value_behind_in_a_table_of_changes(string damaged)
    {
        var table = scratch.Write(
            "day.csv",
            $"""
            time,state,tool,spindleLoadPct,spindleRpm,feedMmRev
            2026-01-05T06:00:00Z,running,1,30,600,0.2
            2026-01-05T06:01:00Z,{damaged}
            2026-01-05T06:02:00Z,,,31,,
            2026-01-05T06:03:00Z,ready,,0,0,0

            """
        );

        var report = HoursReportTests.ReportOn(table);

        Assert.Equal(3 / 60.0, report.Hours.Running, 0.001);
        Assert.Matches("line 3: .* Such rows were passed over", Assert.Single(report.Warnings));
    }

    [Fact]
    public void The_progress_of_a_report_and_of_a_replay_rises_through_the_whole_folder()
    {
        foreach (var day in Enumerable.Range(5, 4))
        {
            var rows = Enumerable
                .Range(0, 20_000)
                .Select(second => $"{new DateTime(2026, 1, day).AddSeconds(second):s}Z,ready,1,0,0,0\n");
            scratch.Write(
                $"logs/{day}.csv",
                "time,state,tool,spindleLoadPct,spindleRpm,feedMmRev\n" + string.Concat(rows)
            );
        }
        var files = SessionFiles.In([Folder], profile: null, Assert.Fail)[0];
        List<double> ofReport = [];
        List<double> ofReplay = [];
        var study = new HoursStudy(new(Currency: null, TimeZoneInfo.Utc, [])) { Progress = ofReport.Add };

        study.Of([new(Machine: null, files, new())]);
        _ = new Replayer(files) { Progress = ofReplay.Add }
            .Events()
            .Count();

        Assert.All([ofReport, ofReplay], shares =>
        {
            Assert.Equal(shares.Order(), shares);
            Assert.InRange(shares[0], 0.001, 0.3);
            Assert.InRange(shares[^1], 0.8, 1);
        });
    }

    private static string Texts(JsonElement json, params string[] keys) =>
        string.Join(' ', keys.Select(key => json.GetProperty(key)));

    /// <summary>Only changes are written. Forty cycles of 50 s, 40 s apart, but ten minutes more before every fourth.</summary>
    private static List<string> Day(int day)
    {
        var time = new DateTime(2026, 1, day, 8, 0, 0);
        List<string> lines = [$"{time:s}Z{Snapshot}"];
        for (var cycle = 0; cycle < 40; cycle++)
        {
            time = time.AddSeconds(cycle > 0 && cycle % 4 == 0 ? 640 : 40);
            lines.Add($"{time:s}Z|execution|ACTIVE|S2rpm|600|Fact|3|S2load|30");
            time = time.AddSeconds(50);
            lines.Add($"{time:s}Z|execution|READY|S2rpm|0|Fact|0|S2load|0");
        }
        return lines;
    }

    private static byte[] Gzip(string text)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(Encoding.UTF8.GetBytes(text));
        return packed.ToArray();
    }

    private void WriteAWeekAsItIsKept()
    {
        static string Text(IEnumerable<string> lines) => string.Concat(lines.Select(line => line + "\n"));
        scratch.Write("logs/05.txt", Text([$"2025-12-31T10:00:00Z{Snapshot}", .. Day(5)]));
        scratch.Write("logs/copy of 05.txt", Text(Day(5)));

        // The second half starts with no snapshot, some cycles before the first ends. Its name sorts first.
        scratch.Write("logs/january/06-b.txt.gz", Gzip(Text(Day(6)[..51])));
        scratch.Write("logs/january/06-a.txt", Text(Day(6)[39..]));
        scratch.Write(
            "logs/07.txt",
            Text([.. Day(7)[..21], "2026-01-07T08:2026-01-07|execution|READY", .. Day(7)[21..]])
        );
        scratch.Write("logs/stub.txt", "2026-01-08T05:00:00Z|execution|UNAVAILABLE\n");
        scratch.Write("logs/empty.txt", "");
        scratch.Write("logs/README.md", "# Logs of the Mazak\n\nOne file a day, mostly.\n");
        scratch.Write("logs/photo.jpg", [0xFF, 0xD8, 0xFF, 0xE0, 0, 0x10, 0, 0, 1, 0, 0, 7]);
        scratch.Write("logs/torn.txt.gz", Gzip(Text(Day(8)))[..12]);
    }
}
