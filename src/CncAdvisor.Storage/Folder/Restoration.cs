using CncAdvisor.Machining.Input;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Storage.Folder;

/// <summary>
/// Restores a backup, wholly or not at all. It is unpacked and checked beside the data, and only then moved into place. The old
/// database leaves first and the new one comes last, so a restore that is killed leaves a folder that no service starts on.
/// </summary>
public sealed class Restoration(string folder)
{
    private readonly DatabaseFile database = new(folder);
    private readonly Stack<(string From, string To)> moved = [];

    private string Unpacked => Path.Combine(database.Folder, DataFolder.Restoring);

    /// <summary>Returns the folder that holds what was replaced; null if nothing was.</summary>
    /// <param name="replaces">A database that is there is set aside. Without this, it is a reason to refuse.</param>
    public string? From(string archive, bool replaces)
    {
        Files.TextFile.Open(archive, long.MaxValue).Dispose();
        using var held = DataFolder.Lock(folder);
        if (database.Bytes > 0 && !replaces)
            throw new InputException(
                $"{folder}: holds a database already; add --replace to set it aside, or restore into a new --data folder."
            );

        var setAside = DataFolder.NewSetAsideFolder(database.Folder);
        try
        {
            RemoveUnpacked();
            new BackupArchive(archive).Unpack(Unpacked);
            MoveIntoPlace(setAside);
        }
        catch (Exception failure) when (failure is IOException or Microsoft.Data.Sqlite.SqliteException)
        {
            throw new IOException(
                $"{folder}: nothing was restored or changed ({failure.Message.TrimEnd('.')}); free some disk space, or restore into a --data folder on another disk.",
                failure
            );
        }
        finally
        {
            MoveBack();
            RemoveUnpacked();
        }
        return Directory.Exists(setAside) ? setAside : null;
    }

    private static bool HaveSameBytes(string first, string second) =>
        new FileInfo(first).Length == new FileInfo(second).Length
        && File.ReadAllBytes(first).AsSpan().SequenceEqual(File.ReadAllBytes(second));

    private void MoveIntoPlace(string setAside)
    {
        // A log that is left from another database would be played into the restored one.
        foreach (var part in database.Parts.Where(File.Exists))
            Move(part, Path.Combine(setAside, Path.GetFileName(part)));

        var names = DataFolder.FilesIn(Unpacked, "*").Select(file => Path.GetRelativePath(Unpacked, file));
        foreach (var name in names.OrderBy(name => name == Database.FileName))
        {
            var source = Path.Combine(Unpacked, name);
            var target = Path.Combine(database.Folder, name);
            if (File.Exists(target) && HaveSameBytes(source, target))
                continue;
            if (File.Exists(target))
                Move(target, Path.Combine(setAside, name));
            Move(source, target);
        }
        moved.Clear();
    }

    private void Move(string from, string to)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(to)!);
        File.Move(from, to);
        moved.Push((from, to));
    }

    private void MoveBack()
    {
        while (moved.TryPop(out var move))
            File.Move(move.To, move.From);
    }

    private void RemoveUnpacked()
    {
        if (Directory.Exists(Unpacked))
            Directory.Delete(Unpacked, recursive: true);
    }
}
