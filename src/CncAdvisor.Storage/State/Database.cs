using System.Collections.Concurrent;
using CncAdvisor.Machining.Input;
using CncAdvisor.Storage.Folder;
using Microsoft.Data.Sqlite;

namespace CncAdvisor.Storage.State;

/// <summary>
/// The service's SQLite file. A commit has reached the disk when it returns. Each reader has a connection of its own, so a
/// long report holds up neither advice nor another page.
/// </summary>
public sealed class Database : IDisposable
{
    public const string FileName = "cncadvisor.db";

    private const int MostIdleReaders = 4;

    private readonly DatabaseFile file;
    private readonly IDisposable use;
    private readonly SqliteConnection writer;
    private readonly ConcurrentStack<SqliteConnection> idleReaders = [];
    private readonly Dictionary<string, SqliteCommand> prepared = [];
    private volatile bool isDisposed;
    private bool isInTransaction;

    public Database(string dataFolder)
    {
        DataFolder.Create(dataFolder);
        file = new(dataFolder);
        use = file.BeginUse();
        writer = file.Connection(SqliteOpenMode.ReadWrite);
        try
        {
            writer.Open();
            Run("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL");
            Migrate();
            new Users(this).MarkFolder();
        }
        catch (Exception failure) when (failure is SqliteException or InputException or IOException)
        {
            Dispose();
            if (failure is SqliteException cause)
                throw new InputException(file.Explain(cause));
            throw;
        }
    }

    public DatabaseFile File => file;

    /// <summary>Counts the transactions that have failed. Whoever remembers what it has written must forget that when this rises.</summary>
    internal int Rollbacks { get; private set; }

    /// <summary>What is damaged and the way back, once a statement or a check has met damage.</summary>
    public string? Damage { get; private set; }

    /// <summary>Runs a statement whose parameters are $1, $2 and so on. Returns the rows that it changed.</summary>
    public int Run(string sql, params object?[] values)
    {
        lock (writer)
        {
            try
            {
                if (!prepared.TryGetValue(sql, out var command))
                    prepared[sql] = command = Command(writer, sql, values.Length);
                return Bound(command, values).ExecuteNonQuery();
            }
            catch (SqliteException failure) when (DatabaseFile.ShowsDamage(failure))
            {
                Damage ??= file.Explain(failure);
                throw;
            }
        }
    }

    /// <summary>Inside another transaction, the work becomes part of that one.</summary>
    public void InTransaction(Action work)
    {
        lock (writer)
        {
            if (isInTransaction)
                work();
            else
                InNewTransaction(work);
        }
    }

    /// <summary>Sees only what has been committed, even when it is called inside a transaction.</summary>
    public List<T> Query<T>(Func<SqliteDataReader, T> row, string sql, params object?[] values)
    {
        var result = new List<T>();
        ForEach(found => result.Add(row(found)), sql, values);
        return result;
    }

    public void Dispose()
    {
        isDisposed = true;
        while (idleReaders.TryPop(out var reader))
            reader.Dispose();

        // The last connection to close moves the log into the file, and only the writer may.
        lock (writer)
        {
            foreach (var command in prepared.Values)
                command.Dispose();
            writer.Dispose();
        }
        use.Dispose();
    }

    internal void ForEach(Action<SqliteDataReader> take, string sql, params object?[] values)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        var reader = idleReaders.TryPop(out var idle) ? idle : file.Connection(SqliteOpenMode.ReadOnly);
        try
        {
            reader.Open();
            using var command = Bound(Command(reader, sql, values.Length), values);
            using var rows = command.ExecuteReader();
            while (rows.Read())
                take(rows);
        }
        catch (SqliteException failure) when (DatabaseFile.ShowsDamage(failure))
        {
            Damage ??= file.Explain(failure);
            throw;
        }
        finally
        {
            if (isDisposed || idleReaders.Count >= MostIdleReaders)
                reader.Dispose();
            else
                idleReaders.Push(reader);
        }
    }

    /// <summary>Reads every page, and sets <see cref="Damage"/> if it finds any.</summary>
    public void Check(CancellationToken stop) => Damage ??= file.FindDamage(thoroughly: false, stop)?.InWords();

    private static SqliteCommand Command(SqliteConnection connection, string sql, int parameters)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        for (var i = 1; i <= parameters; i++)
            command.Parameters.Add(new SqliteParameter { ParameterName = $"${i}" });
        return command;
    }

    /// <summary>Times are stored as Unix milliseconds.</summary>
    private static SqliteCommand Bound(SqliteCommand command, object?[] values)
    {
        for (var i = 0; i < values.Length; i++)
            command.Parameters[i].Value = values[i] is DateTimeOffset time
                ? time.ToUnixTimeMilliseconds()
                : values[i] ?? DBNull.Value;
        return command;
    }

    private void InNewTransaction(Action work)
    {
        Run("BEGIN IMMEDIATE");
        isInTransaction = true;
        try
        {
            work();
            Run("COMMIT");
        }
        catch
        {
            Rollbacks++;

            // A full disk rolls back by itself.
            if (SQLitePCL.raw.sqlite3_get_autocommit(writer.Handle) == 0)
                Run("ROLLBACK");
            throw;
        }
        finally
        {
            isInTransaction = false;
        }
    }

    private void Migrate() =>
        InTransaction(() =>
        {
            var version = file.VersionIn(writer);
            if (version == Schema.Migrations.Length)
                return;
            new OwnBackups(file.Folder).KeepBeforeMigration();
            Run(Schema.From(version));
        });
}
