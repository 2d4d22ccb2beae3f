using System.Buffers;
using System.Globalization;
using System.IO.Compression;
using System.Text.Json;
using CncAdvisor.Advising;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Storage.Sessions;

/// <summary>Records one lathe. Its loop only adds to a buffer; <see cref="RecordingWriter"/> takes that to disk.</summary>
public sealed class Recorder(string folder, string machine, RecordingSettings settings, TimeProvider time) : IDisposable
{
    private const int MostBufferedBytes = 32 << 20;
    private const int MostWaitingFiles = 100;

    /// <summary>A buffer that has grown further, as in a pause of the disk, is not kept for the next second.</summary>
    private const int MostSpareBytes = 16 << 10;
    private static readonly TimeSpan PauseAfterFault = TimeSpan.FromSeconds(30);

    /// <summary>A clock that goes back further has been set, and the files are named by it again.</summary>
    private static readonly TimeSpan LongestStepBack = TimeSpan.FromSeconds(1);

    private readonly Lock gate = new();
    private readonly Lock disk = new();
    private readonly Utf8JsonWriter json = new(Stream.Null, new JsonWriterOptions { SkipValidation = true });
    private readonly List<(string Path, ArrayBufferWriter<byte> Bytes)> waiting = [];
    private ArrayBufferWriter<byte>? spare;
    private string? path;
    private FileStream? file;
    private DateTimeOffset started;
    private DateTimeOffset resumeAt;
    private long written;
    private bool isUnsynced;

    /// <summary>Why nothing is being recorded, if so.</summary>
    public string? Fault { get; private set; }

    internal string? OpenPath => path;

    /// <summary>Call before the advisor takes the input, since a new file starts with its state.</summary>
    public void Add(AdvisorInput input, Advisor advisor, DateTimeOffset now)
    {
        lock (gate)
        {
            if (!settings.Enabled || (now < resumeAt && resumeAt - now <= PauseAfterFault))
                return;
            if (path is null || IsFull(now))
                BeginFile(advisor, now);
            Append(input);
            if (waiting[^1].Bytes.WrittenCount > MostBufferedBytes || waiting.Count > MostWaitingFiles)
                Fail("the disk cannot keep up");
        }
    }

    /// <summary>The next input starts a file, as it must when the jobs in force change.</summary>
    public void Rotate()
    {
        lock (gate)
            path = null;
    }

    /// <summary>Appends what is waiting as one gzip member. True if anything was written.</summary>
    internal bool Flush(bool sync)
    {
        lock (disk)
        {
            (string Path, ArrayBufferWriter<byte> Bytes)[] taken;
            lock (gate)
            {
                taken = [.. waiting];
                waiting.Clear();
            }
            try
            {
                foreach (var (target, bytes) in taken)
                    Write(target, bytes);
                if (sync)
                    Sync();
            }
            catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
            {
                lock (gate)
                    Fail(e.Message);
                file?.Dispose();
                file = null;
            }
            return taken.Length > 0;
        }
    }

    public void Dispose()
    {
        Flush(sync: true);
        lock (disk)
            file?.Dispose();
        json.Dispose();
    }

    private bool IsFull(DateTimeOffset now) =>
        (now - started).Duration().TotalHours >= settings.RotateHours || written >= settings.RotateMb * 1e6;

    private void BeginFile(Advisor advisor, DateTimeOffset now)
    {
        // A file is named by its millisecond, and no two may share one.
        var earliest = started.AddMilliseconds(1);
        started = now > earliest || now < earliest - LongestStepBack ? now : earliest;
        written = 0;
        var name = started.UtcDateTime.ToString(Recording.NameFormat, CultureInfo.InvariantCulture);
        path = Path.Combine(folder, name + Recording.Extension);
        Append(
            new RecordingHeader(
                Recording.Format,
                Recording.Version,
                machine,
                now,
                advisor.Settings.Alone(),
                advisor.State
            )
        );
    }

    private void Write(string target, ArrayBufferWriter<byte> bytes)
    {
        if (file?.Name != target)
        {
            Sync();
            file?.Dispose();
            Directory.CreateDirectory(folder);
            file = new FileStream(
                target,
                FileMode.Append,
                FileAccess.Write,
                FileShare.Read | FileShare.Delete,
                bufferSize: 0
            );
        }
        using var member = new MemoryStream(1024);
        using (var gzip = new GZipStream(member, CompressionLevel.Fastest, leaveOpen: true))
            gzip.Write(bytes.WrittenSpan);
        member.WriteTo(file);
        isUnsynced = true;
        bytes.ResetWrittenCount();
        lock (gate)
        {
            written += target == path ? member.Length : 0;
            spare = bytes.Capacity <= MostSpareBytes ? bytes : null;
            Fault = null;
        }
    }

    private void Sync()
    {
        if (isUnsynced)
            file?.Flush(flushToDisk: true);
        isUnsynced = false;
    }

    private void Append<T>(T line)
    {
        if (waiting is not [.., var last] || last.Path != path)
        {
            waiting.Add((path!, spare ?? new ArrayBufferWriter<byte>(8192)));
            spare = null;
        }
        json.Reset(waiting[^1].Bytes);
        if (line is Sample sample)
            SampleLine.Write(json, sample);
        else
            JsonSerializer.Serialize(json, line, Json.Compact);
        waiting[^1].Bytes.Write("\n"u8);
    }

    /// <summary>A file with a hole in it would replay wrongly, so recording resumes in a new one.</summary>
    private void Fail(string why)
    {
        Fault = why;
        path = null;
        resumeAt = time.GetUtcNow() + PauseAfterFault;
        waiting.Clear();
    }
}
