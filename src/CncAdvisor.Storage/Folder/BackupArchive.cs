using System.IO.Compression;
using System.IO.Hashing;
using CncAdvisor.Machining.Input;
using CncAdvisor.Storage.Files;
using CncAdvisor.Storage.Sessions;
using CncAdvisor.Storage.State;
using Microsoft.Data.Sqlite;

namespace CncAdvisor.Storage.Folder;

/// <summary>A backup: a zip file of the database and the folders that it needs.</summary>
public sealed class BackupArchive(string path)
{
    private const int BufferBytes = 1 << 16;

    private static readonly string[] AlwaysHeld =
    [
        DataFolder.Pki,
        DataFolder.Keys,
        DataFolder.Programs,
        DataFolder.Jobs,
    ];

    /// <summary>It gets its name only once it is whole. A damaged database is refused, so that it displaces no good backup.</summary>
    public void Write(DatabaseFile database, bool withSessions, CancellationToken stop)
    {
        var copy = $"{path}.db.part";
        var unfinished = $"{path}.part";
        CreatePrivate(copy).Dispose();
        try
        {
            if (database.FindDamage(thoroughly: false, stop) is { } damage)
                throw new InputException(damage.InWords());
            database.CopyTo(copy, stop);

            var folders = AlwaysHeld.Select(inner => Path.Combine(database.Folder, inner));
            var files = (withSessions ? folders.Append(Recording.FolderIn(database.Folder)) : folders)
                .SelectMany(folder => DataFolder.FilesIn(folder, "*"))
                .Select(file => (file, Path.GetRelativePath(database.Folder, file).Replace('\\', '/')));
            Pack(unfinished, files.Prepend((copy, Database.FileName)), stop);
            File.Move(unfinished, path, overwrite: true);
        }
        catch (SqliteException failure)
        {
            throw new IOException(
                $"{path}: cannot be written ({failure.Message.TrimEnd('.')}); free some disk space, or name another disk.",
                failure
            );
        }
        finally
        {
            File.Delete(copy);
            File.Delete(unfinished);
        }
    }

    /// <summary>Unpacks it into a new folder, and refuses it unless every file and the database are whole.</summary>
    public void Unpack(string folder)
    {
        using var stream = TextFile.Open(path, long.MaxValue);
        try
        {
            using var zip = new ZipArchive(stream);
            if (zip.GetEntry(Database.FileName) is not { Length: > 0 })
                throw new InvalidDataException("it holds no database");
            foreach (var entry in zip.Entries.Where(entry => entry.Name != ""))
                Extract(entry, Path.GetFullPath(folder));
            CheckDatabase(new(folder));
        }
        catch (InvalidDataException e)
        {
            throw new InputException(
                $"{path}: is not a whole CncAdvisor backup ({e.Message.TrimEnd('.')}); use another file that `cncadvisor backup` wrote."
            );
        }
    }

    private static void CheckDatabase(DatabaseFile database)
    {
        if (database.FindDamage(thoroughly: true, CancellationToken.None) is not null)
            throw new InvalidDataException("its database is damaged");
        using var connection = database.Connection(SqliteOpenMode.ReadWrite);
        connection.Open();
        database.VersionIn(connection);
    }

    /// <summary>The library does not hold an entry against its checksum.</summary>
    private static void Extract(ZipArchiveEntry entry, string folder)
    {
        var target = Path.GetFullPath(entry.FullName, folder);
        if (!target.StartsWith(folder + Path.DirectorySeparatorChar, StringComparison.Ordinal))
            throw new InvalidDataException($"{entry.FullName} lies outside the data folder");
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);

        var checksum = new Crc32();
        using (var source = entry.Open())
        using (var file = CreatePrivate(target))
        {
            Copy(source, file, checksum, CancellationToken.None);
            file.Flush(flushToDisk: true);
        }
        if (checksum.GetCurrentHashAsUInt32() != entry.Crc32)
            throw new InvalidDataException($"{entry.FullName} is damaged");

        // Recordings are pruned by this time.
        File.SetLastWriteTime(target, entry.LastWriteTime.DateTime);
    }

    /// <summary>The files may be written, or deleted, while they are read.</summary>
    private static void Pack(string target, IEnumerable<(string Path, string Name)> files, CancellationToken stop)
    {
        using var archive = CreatePrivate(target);
        using (var zip = new ZipArchive(archive, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var (file, name) in files.Where(file => File.Exists(file.Path)))
            {
                const FileShare Shared = FileShare.ReadWrite | FileShare.Delete;
                using var source = new FileStream(file, FileMode.Open, FileAccess.Read, Shared);
                using var entry = zip.CreateEntry(name, CompressionLevel.Fastest).Open();
                Copy(source, entry, checksum: null, stop);
            }
        }
        archive.Flush(flushToDisk: true);
    }

    private static void Copy(Stream source, Stream target, Crc32? checksum, CancellationToken stop)
    {
        var buffer = new byte[BufferBytes];
        for (int count; (count = source.Read(buffer)) > 0; stop.ThrowIfCancellationRequested())
        {
            checksum?.Append(buffer.AsSpan(0, count));
            target.Write(buffer, 0, count);
        }
    }

    private static FileStream CreatePrivate(string file)
    {
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        return new(file, options);
    }
}
