using System.Globalization;

namespace CncAdvisor.Storage.Influx;

/// <summary>Batches of lines on disk, oldest first, within a bound. A file's name is its number and its count of lines.</summary>
internal sealed class Outbox
{
    private const int MostBatchesAtOnce = 100;
    private const int MostRefusedKept = 100;

    private readonly string folder;
    private readonly string refused;
    private readonly long mostBytes;
    private readonly LinkedList<Batch> batches = [];
    private long bytes;
    private long lastNumber;

    public Outbox(string dataFolder, long mostBytes)
    {
        this.mostBytes = mostBytes;
        folder = Path.Combine(dataFolder, "outbox");
        refused = Path.Combine(folder, "refused");
        Directory.CreateDirectory(refused);
        foreach (var path in Directory.GetFiles(folder, "*.lp").Order(StringComparer.Ordinal))
            TakeUp(new FileInfo(path));
    }

    public long Queued { get; private set; }

    /// <summary>Returns how many of the oldest lines had to go to make room.</summary>
    public long Add(IReadOnlyCollection<string> lines)
    {
        var path = Path.Combine(
            folder,
            string.Create(CultureInfo.InvariantCulture, $"{++lastNumber:D14}-{lines.Count}.lp")
        );
        using (var file = new FileStream(Path.Combine(folder, "next.part"), FileMode.Create))
        {
            file.Write(System.Text.Encoding.UTF8.GetBytes(string.Join('\n', lines)));
            file.Flush(flushToDisk: true);
        }
        File.Move(Path.Combine(folder, "next.part"), path, overwrite: true);
        lock (batches)
        {
            Hold(new(path, lines.Count, new FileInfo(path).Length));
            var dropped = 0L;
            while (bytes > mostBytes && batches.First?.Value is { } oldest)
                dropped += Remove(oldest, setAside: false);
            return dropped;
        }
    }

    /// <summary>The oldest batches, up to about the given number of lines, so that a backlog drains faster than it grew.</summary>
    public List<(Batch Batch, string Text)> Oldest(int lines)
    {
        lock (batches)
        {
            var oldest = new List<(Batch, string)>();
            var taken = 0;
            foreach (var batch in batches.Take(MostBatchesAtOnce))
            {
                taken += batch.Lines;
                if (taken > lines && oldest.Count > 0)
                    break;
                oldest.Add((batch, File.Exists(batch.Path) ? File.ReadAllText(batch.Path) : ""));
            }
            return oldest;
        }
    }

    /// <summary>Returns its lines, or 0 if it had already gone to make room.</summary>
    public int Remove(Batch batch, bool setAside)
    {
        lock (batches)
        {
            if (!batches.Remove(batch))
                return 0;
            bytes -= batch.Bytes;
            Queued -= batch.Lines;
            if (setAside && File.Exists(batch.Path))
                SetAside(batch);
            File.Delete(batch.Path);
            return batch.Lines;
        }
    }

    private void SetAside(Batch batch)
    {
        File.Move(batch.Path, Path.Combine(refused, Guid.CreateVersion7() + ".lp"));
        foreach (var old in Directory.GetFiles(refused).OrderDescending(StringComparer.Ordinal).Skip(MostRefusedKept))
            File.Delete(old);
    }

    /// <summary>A file with another kind of name is not ours, and is left alone.</summary>
    private void TakeUp(FileInfo file)
    {
        if (file.Name.Split('-', '.') is not [var number, var count, _])
            return;
        if (!long.TryParse(number, out var parsed) || !int.TryParse(count, out var lines))
            return;
        Hold(new(file.FullName, lines, file.Length));
        lastNumber = parsed;
    }

    private void Hold(Batch batch)
    {
        batches.AddLast(batch);
        bytes += batch.Bytes;
        Queued += batch.Lines;
    }

    internal sealed record Batch(string Path, int Lines, long Bytes);
}
