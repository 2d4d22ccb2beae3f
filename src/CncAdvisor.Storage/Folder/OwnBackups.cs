using CncAdvisor.Storage.State;
using static System.FormattableString;

namespace CncAdvisor.Storage.Folder;

/// <summary>The backups that the service makes by itself, inside its data folder.</summary>
public sealed class OwnBackups(string dataFolder)
{
    private const int DailyKept = 3;
    private const string Daily = "daily-";

    /// <summary>A backup needs room for a copy of the database and for its zip, and must leave the service some.</summary>
    private const int CopiesOfRoom = 2;
    private const long LeftFreeBytes = 8 << 20;

    private readonly string folder = Path.Combine(dataFolder, DataFolder.Backups);
    private readonly DatabaseFile database = new(dataFolder);

    /// <summary>Newest first.</summary>
    public List<string> All() => [.. DataFolder.FilesIn(folder, "*.zip").OrderByDescending(File.GetLastWriteTimeUtc)];

    /// <summary>Does nothing if that day has its backup.</summary>
    public void KeepDaily(DateTimeOffset now, CancellationToken stop)
    {
        var path = Path.Combine(folder, Invariant($"{Daily}{now.UtcDateTime:yyyy-MM-dd}.zip"));
        if (File.Exists(path))
            return;
        Write(path, stop);

        var others = DataFolder.FilesIn(folder, $"{Daily}*.zip").Where(other => other != path);
        foreach (var old in others.OrderDescending(StringComparer.Ordinal).Skip(DailyKept - 1))
            File.Delete(old);
    }

    /// <summary>An older release cannot open a migrated database, so this is the way back to it. It is never deleted.</summary>
    public void KeepBeforeMigration()
    {
        var name = Invariant($"before-version-{Schema.Migrations.Length}-{DateTime.UtcNow:yyyy-MM-dd}.zip");
        try
        {
            Write(Path.Combine(folder, name), CancellationToken.None);
        }
        catch (IOException failure)
        {
            throw new IOException(
                $"The database was not upgraded, since it could not be backed up first. {failure.Message}",
                failure
            );
        }
    }

    private void Write(string path, CancellationToken stop)
    {
        foreach (var unfinished in DataFolder.FilesIn(folder, "*.part*"))
            File.Delete(unfinished);

        var needed = CopiesOfRoom * database.Bytes + LeftFreeBytes;
        if (DiskSpace.FreeBytes(dataFolder) < needed)
            throw new IOException(
                $"{folder}: needs {needed >> 20} MB of free space for a backup; free some disk space."
            );
        Directory.CreateDirectory(folder);
        new BackupArchive(path).Write(database, withSessions: false, stop);
    }
}
