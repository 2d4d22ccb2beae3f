using CncAdvisor.Storage.Sessions;
using Microsoft.Extensions.Time.Testing;

namespace CncAdvisor.Storage.Tests;

public sealed class RecordingTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>Flushes after every ten inputs, and returns the first file.</summary>
    public static string Record(string folder, List<AdvisorInput> inputs, RecordingSettings? settings = null)
    {
        var (writer, advisor) = (
            new RecordingWriter(folder, settings ?? new(), TimeProvider.System),
            new Advisor(Examples.Settings)
        );
        using (var recorder = writer.Open("lathe-1"))
        {
            foreach (var (i, input) in inputs.Index())
            {
                recorder.Add(input, advisor, input.Time);
                advisor.Apply(input);
                if (i % 10 == 9)
                    writer.Flush();
            }
        }
        return Recording.List(folder)[0].Path;
    }

    private static List<AdvisorInput> Inputs(string path)
    {
        using var session = new Session(path);
        return [.. session.Inputs()];
    }

    [Fact]
    public void Recording_at_two_samples_a_second_writes_under_three_times_what_it_keeps()
    {
        static long Written() =>
            long.Parse(
                File.ReadLines("/proc/thread-self/io")
                    .Single(line => line.StartsWith("write_bytes", StringComparison.Ordinal))[13..],
                null
            );
        var (writer, advisor) = (
            new RecordingWriter(scratch.Folder, new(), TimeProvider.System),
            new Advisor(Examples.Settings)
        );
        using var recorder = writer.Open("lathe-1");
        var before = Written();

        foreach (var (second, pair) in Examples.Parts(6).Chunk(2).Index())
        {
            Array.ForEach(pair, input => recorder.Add(input, advisor, input.Time));
            writer.FlushAt(second);
        }

        var written = Written() - before;
        Assert.SkipWhen(written == 0, "The temporary folder is in memory, where no write is counted.");
        Assert.InRange((double)written / Recording.List(scratch.Folder).Single().Bytes, 1, 3);
    }

    [Fact]
    public void A_torn_tail_loses_only_itself()
    {
        var inputs = Examples.Parts(2)[..80];
        var bytes = File.ReadAllBytes(Record(scratch.Folder, inputs));
        var lastMember = bytes.AsSpan().LastIndexOf((byte[])[0x1F, 0x8B, 8]);

        for (var length = lastMember; length < bytes.Length; length += Needs.Rounds(5, 1))
        {
            foreach (var zeros in new[] { 0, 512 })
            {
                var read = Inputs(scratch.Write("torn", [.. bytes[..length], .. new byte[zeros]]));
                Assert.InRange(read.Count, 70, 80);
                Assert.Equal(inputs[..read.Count], read);
            }
        }
    }

    [Fact]
    public void Each_rotated_file_starts_from_the_state_in_which_the_last_one_ended()
    {
        var inputs = Examples.Parts(8);
        Record(scratch.Folder, inputs, new() { RotateHours = 0.02 });
        var files = Recording.List(scratch.Folder);
        static IEnumerable<(string, double?, double)> Advice(Advisor advisor, IEnumerable<AdvisorInput> given) =>
            given
                .SelectMany(advisor.Apply)
                .OfType<AdviceIssued>()
                .Select(issued => (issued.Advice.Id, issued.Advice.WearMm, issued.Advice.FeedOverridePct));

        Assert.True(files.Count > 3);
        Assert.Equal(
            Advice(new(Examples.Settings), inputs),
            files.SelectMany(file =>
            {
                using var session = new Session(file.Path);
                return Advice(new(session.Header!.Settings, session.Header.State), session.Inputs()).ToList();
            })
        );
    }

    [Fact]
    public void The_oldest_files_go_by_size_and_by_age()
    {
        Record(scratch.Folder, Examples.Parts(8), new() { RotateHours = 0.02 });
        var (files, clock) = (Recording.List(scratch.Folder), new FakeTimeProvider(DateTimeOffset.UtcNow));

        new RecordingWriter(
            scratch.Folder,
            new() { MaxTotalMb = (files[^1].Bytes + files[^2].Bytes + 1) / 1e6 },
            clock
        ).Prune();
        Assert.Equal(files[^2..], Recording.List(scratch.Folder));

        clock.Advance(TimeSpan.FromDays(31));
        new RecordingWriter(scratch.Folder, new(), clock).Prune();
        Assert.Empty(Recording.List(scratch.Folder));
    }

    [Fact]
    public void A_disk_that_cannot_be_written_stops_recording_until_it_can()
    {
        var (obstacle, clock, advisor) = (
            scratch.Write("sessions", "in the way"),
            new FakeTimeProvider(DateTimeOffset.UtcNow),
            new Advisor(new())
        );
        var writer = new RecordingWriter(scratch.Folder, new(), clock);
        using var recorder = writer.Open("lathe-1");
        recorder.Add(new Hold(true), advisor, clock.GetUtcNow());
        writer.Flush();
        Assert.NotNull(recorder.Fault);

        File.Delete(obstacle);
        clock.Advance(TimeSpan.FromMinutes(1));
        recorder.Add(new Hold(false), advisor, clock.GetUtcNow());
        writer.Flush();

        Assert.Null(recorder.Fault);
        Assert.Equal([new Hold(false)], Inputs(Recording.List(scratch.Folder).Single().Path));
    }
}
