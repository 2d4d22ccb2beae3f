using CncAdvisor.Machining.Input;
using CncAdvisor.Storage.State;
using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace CncAdvisor.Storage.Folder;

/// <param name="Fault">Follows the file's name in a sentence.</param>
/// <param name="Remedy">Another way on than a restore, if there is one.</param>
public sealed record DatabaseFault(string File, string Fault, string? Remedy = null)
{
    public string InWords() =>
        $"{File}: {Fault} {Remedy}".TrimEnd()
        + $" To go back, restore a backup with `cncadvisor restore`; `cncadvisor doctor --data \"{Path.GetDirectoryName(File)}\"` names the newest that is whole.";
}

/// <summary>The database as a file of a folder: making it, checking it and copying it, none of which migrates it.</summary>
public sealed class DatabaseFile(string folder)
{
    /// <summary>
    /// A commit writes whole pages, and a pass changes one small row in each of a dozen, so half of SQLite's usual size
    /// writes far less. A file keeps the size that it was made with.
    /// </summary>
    private const int PageBytes = 2048;
    private const int BusySeconds = 5;

    /// <summary>A path stands here once for each use in this process.</summary>
    private static readonly List<string> InUse = [];

    public string Folder { get; } = System.IO.Path.GetFullPath(folder);

    public string Path => System.IO.Path.Combine(Folder, Database.FileName);

    /// <summary>The file, its write-ahead log and that log's index. They belong together.</summary>
    public string[] Parts => [Path, $"{Path}-wal", $"{Path}-shm"];

    public long Bytes => new FileInfo(Path) is { Exists: true } found ? found.Length : 0;

    public static bool ShowsDamage(SqliteException failure) =>
        failure.SqliteErrorCode is SQLITE_CORRUPT or SQLITE_NOTADB;

    public SqliteConnection Connection(SqliteOpenMode mode) => ConnectionTo(Path, mode);

    /// <summary>Makes the file in a new folder, and refuses one that has been lost or cut short.</summary>
    public IDisposable BeginUse()
    {
        lock (InUse)
        {
            if (!File.Exists(Path) && !DataFolder.HasHadDatabase(Folder))
                Create();

            // Closing any handle on the log's index would drop the locks that this process has on it.
            if (!InUse.Contains(Path) && FindLoss() is { } loss)
                throw new InputException(loss.InWords());
            InUse.Add(Path);
            return new Use(Path);
        }
    }

    /// <summary>What SQLite would take for a new or an older database, without a word.</summary>
    public DatabaseFault? FindLoss()
    {
        if (!File.Exists(Path))
            return new(
                Path,
                "is missing, though this folder has had a database.",
                "To start afresh, name a new --data folder."
            );
        if (Bytes == 0)
            return Damaged("it is empty");
        return WriteAheadLog.HasLostCommits(Path)
            ? new(
                $"{Path}-wal",
                "is missing, cut short or damaged, so the newest changes are lost.",
                $"To go on without them, delete {Path}-shm."
            )
            : null;
    }

    /// <param name="thoroughly">Also holds each index against its table, which takes several times as long.</param>
    public DatabaseFault? FindDamage(bool thoroughly, CancellationToken stop)
    {
        if (Bytes == 0)
            return FindLoss();
        try
        {
            var verdict = Ask($"PRAGMA {(thoroughly ? "integrity_check" : "quick_check")}(1)", stop) as string;
            return verdict == "ok" ? null : Damaged(verdict?.Split('\n')[^1] ?? "it cannot be checked");
        }
        catch (SqliteException failure) when (ShowsDamage(failure))
        {
            return Damaged(failure.Message.TrimEnd('.'));
        }
    }

    /// <summary>As of one moment, while others write.</summary>
    public void CopyTo(string emptyFile, CancellationToken stop) =>
        Ask($"VACUUM INTO '{emptyFile.Replace("'", "''", StringComparison.Ordinal)}'", stop);

    /// <summary>Refuses a version that this release cannot take up.</summary>
    public int VersionIn(SqliteConnection open)
    {
        using var ask = open.CreateCommand();
        ask.CommandText = "PRAGMA user_version";
        var version = (int)(long)ask.ExecuteScalar()!;
        if (version > Schema.Migrations.Length)
            throw new InputException(
                $"{Path}: has schema version {version}, but this release knows up to {Schema.Migrations.Length}; upgrade CncAdvisor, or restore an older backup."
            );
        return version > 0 ? version : throw new InputException(Damaged("it holds nothing of CncAdvisor's").InWords());
    }

    /// <summary>Follows "the database" in a sentence.</summary>
    public static string Describe(SqliteException failure)
    {
        var cause = failure.Message.TrimEnd('.');
        return failure.SqliteErrorCode switch
        {
            SQLITE_FULL => "cannot be written, since the disk is full; free some disk space.",
            SQLITE_BUSY => "is locked by another program; close that one.",
            SQLITE_IOERR or SQLITE_READONLY or SQLITE_CANTOPEN or SQLITE_PERM =>
                $"cannot be written ({cause}); free some disk space, or let this user write to the data folder and its files.",
            _ => $"is damaged ({cause}); `cncadvisor doctor` names the backup to restore.",
        };
    }

    public string Explain(SqliteException failure) =>
        ShowsDamage(failure) ? Damaged(failure.Message.TrimEnd('.')).InWords() : $"{Path}: {Describe(failure)}";

    private static SqliteConnection ConnectionTo(string path, SqliteOpenMode mode) =>
        new(
            new SqliteConnectionStringBuilder
            {
                DataSource = path,
                Mode = mode,
                Pooling = false,
                DefaultTimeout = BusySeconds,
            }.ToString()
        );

    private DatabaseFault Damaged(string how) => new(Path, $"is damaged ({how}).");

    private object? Ask(string sql, CancellationToken stop)
    {
        using var connection = Connection(SqliteOpenMode.ReadWrite);
        connection.Open();
        using var interrupt = stop.Register(() => sqlite3_interrupt(connection.Handle));
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        try
        {
            stop.ThrowIfCancellationRequested();
            return command.ExecuteScalar();
        }
        catch (SqliteException) when (stop.IsCancellationRequested)
        {
            throw new OperationCanceledException(stop);
        }
    }

    /// <summary>It gets its name only once it is whole, so an empty file is always a damaged one.</summary>
    private void Create()
    {
        var unfinished = $"{Path}.{Guid.NewGuid():N}.part";
        try
        {
            using (var connection = ConnectionTo(unfinished, SqliteOpenMode.ReadWriteCreate))
            {
                connection.Open();
                using var command = connection.CreateCommand();
                command.CommandText = $"PRAGMA page_size = {PageBytes}; BEGIN; {Schema.From(0)}; COMMIT";
                command.ExecuteNonQuery();
            }
            File.Move(unfinished, Path);
        }
        catch (SqliteException failure)
        {
            throw new InputException(Explain(failure));
        }
        catch (IOException) when (File.Exists(Path))
        {
            // Another process has made it meanwhile.
        }
        finally
        {
            if (File.Exists(unfinished))
                File.Delete(unfinished);
        }
    }

    private sealed class Use(string path) : IDisposable
    {
        private bool hasEnded;

        public void Dispose()
        {
            lock (InUse)
                hasEnded = hasEnded || InUse.Remove(path);
        }
    }
}
