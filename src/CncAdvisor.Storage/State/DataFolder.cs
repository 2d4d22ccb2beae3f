using System.IO.Compression;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Storage.State;

/// <summary>The folder that holds all that a service keeps.</summary>
public static class DataFolder
{
    /// <summary>The folder of the keys of cookies and stored secrets.</summary>
    internal const string Keys = "keys";

    /// <summary>The folder of part programs that were dropped in.</summary>
    internal const string Programs = "programs";

    private const string LockName = "service.lock";
    private static readonly string[] AlwaysBackedUp = ["pki", Keys, Programs];

    /// <summary>It holds keys and password hashes, so only its owner may enter a new one.</summary>
    public static string Create(string folder)
    {
        try
        {
            return (
                OperatingSystem.IsWindows()
                    ? Directory.CreateDirectory(folder)
                    : Directory.CreateDirectory(
                        folder,
                        UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute
                    )
            ).FullName;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"{folder}: cannot be the data folder ({e.Message.TrimEnd('.')}); name a folder that can be written with --data."
            );
        }
    }

    /// <summary>The system releases the lock when the process ends, however it ends.</summary>
    public static IDisposable Lock(string folder)
    {
        try
        {
            return new FileStream(
                Path.Combine(Create(folder), LockName),
                FileMode.OpenOrCreate,
                FileAccess.ReadWrite,
                FileShare.None
            );
        }
        catch (IOException e)
        {
            throw new IOException(
                $"{folder}: is in use by another CncAdvisor service; stop that one, or give this one its own --data folder.",
                e
            );
        }
    }

    /// <summary>Safe while the service runs: the database is copied as of one moment.</summary>
    public static void Backup(string folder, string archive, bool withSessions)
    {
        if (!File.Exists(Path.Combine(folder, Database.FileName)))
            throw new InputException($"{folder}: holds no CncAdvisor database; name the service's folder with --data.");
        if (File.Exists(archive))
            throw new InputException($"{archive}: exists already; name a new file.");
        var scratch = Directory.CreateTempSubdirectory("cncadvisor-backup").FullName;
        try
        {
            using (var database = new Database(folder))
                database.Run("VACUUM INTO $1", Path.Combine(scratch, Database.FileName));
            using (var zip = new ZipArchive(CreatePrivate(archive + ".part"), ZipArchiveMode.Create))
            {
                zip.CreateEntryFromFile(Path.Combine(scratch, Database.FileName), Database.FileName);
                foreach (var inner in withSessions ? [.. AlwaysBackedUp, "sessions"] : AlwaysBackedUp)
                    AddFolder(zip, folder, inner);
            }
            File.Move(archive + ".part", archive);
        }
        finally
        {
            Directory.Delete(scratch, recursive: true);
        }
    }

    /// <summary>Only into a folder without a database, so that a restore never destroys one.</summary>
    public static void Restore(string archive, string folder)
    {
        using var stream = Files.TextFile.Open(archive, long.MaxValue);
        using var held = Lock(folder);
        if (File.Exists(Path.Combine(folder, Database.FileName)))
            throw new InputException(
                $"{folder}: holds a database already; move it aside, or restore into a new --data folder."
            );
        try
        {
            using var zip = new ZipArchive(stream);
            if (zip.GetEntry(Database.FileName) is null)
                throw new InvalidDataException("it holds no database");
            zip.ExtractToDirectory(folder, overwriteFiles: true);
        }
        catch (InvalidDataException e)
        {
            throw new InputException(
                $"{archive}: is not a whole CncAdvisor backup ({e.Message.TrimEnd('.')}); use a file that `cncadvisor backup` wrote."
            );
        }
        new Database(folder).Dispose();
    }

    private static FileStream CreatePrivate(string path)
    {
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        return new(path, options);
    }

    /// <summary>Its files may be written, or deleted, while they are read.</summary>
    private static void AddFolder(ZipArchive zip, string root, string inner)
    {
        if (!Directory.Exists(Path.Combine(root, inner)))
            return;
        foreach (var file in Directory.GetFiles(Path.Combine(root, inner), "*", SearchOption.AllDirectories))
        {
            using var source = new FileStream(
                file,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            );
            using var target = zip.CreateEntry(Path.GetRelativePath(root, file).Replace('\\', '/')).Open();
            source.CopyTo(target);
        }
    }
}
