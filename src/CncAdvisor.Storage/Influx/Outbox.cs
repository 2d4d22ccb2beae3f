using System.Globalization;

namespace CncAdvisor.Storage.Influx;

/// <summary>Batches of lines on disk, oldest first, within a bound. A file's name is its number and its count of lines.</summary>
internal sealed class Outbox
{
    private readonly string folder,
        refused;
    private readonly long mostBytes;
    private readonly LinkedList<Batch> batches = [];
    private long bytes,
        lastNumber;

    public Outbox(string dataFolder, long mostBytes)
    {
        (folder, refused, this.mostBytes) = (
            Path.Combine(dataFolder, "outbox"),
            Path.Combine(dataFolder, "outbox", "refused"),
            mostBytes
        );
        foreach (
            var file in Directory
                .CreateDirectory(refused)
                .Parent!.GetFiles("*.lp")
                .OrderBy(file => file.Name, StringComparer.Ordinal)
        )
        {
            if (
                file.Name.Split('-', '.') is [var number, var count, _]
                && long.TryParse(number, out var parsed)
                && int.TryParse(count, out var lines)
            )
            {
                Hold(new(file.FullName, lines, file.Length));
                lastNumber = parsed;
            }
        }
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
            var taken = 0;
            return
            [
                .. batches
                    .TakeWhile(batch => (taken += batch.Lines) <= lines || taken == batch.Lines)
                    .Take(100)
                    .Select(batch => (batch, File.Exists(batch.Path) ? File.ReadAllText(batch.Path) : "")),
            ];
        }
    }

    /// <summary>Returns its lines, or 0 if it had already gone to make room.</summary>
    public int Remove(Batch batch, bool setAside)
    {
        lock (batches)
        {
            if (!batches.Remove(batch))
                return 0;
            (bytes, Queued) = (bytes - batch.Bytes, Queued - batch.Lines);
            if (setAside && File.Exists(batch.Path))
                File.Move(batch.Path, Path.Combine(refused, Guid.CreateVersion7() + ".lp"));
            File.Delete(batch.Path);
            foreach (
                var old in setAside ? Directory.GetFiles(refused).OrderDescending(StringComparer.Ordinal).Skip(100) : []
            )
                File.Delete(old);
            return batch.Lines;
        }
    }

    private void Hold(Batch batch)
    {
        batches.AddLast(batch);
        (bytes, Queued) = (bytes + batch.Bytes, Queued + batch.Lines);
    }

    internal sealed record Batch(string Path, int Lines, long Bytes);
}
