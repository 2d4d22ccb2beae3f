using CncAdvisor.Machining.Input;
using Microsoft.Data.Sqlite;

namespace CncAdvisor.Storage.State;

/// <summary>The service's SQLite file. A commit has reached the disk when it returns. Readers have a connection of their own, so a page never holds up advice.</summary>
public sealed class Database : IDisposable
{
    public const string FileName = "cncadvisor.db";

    /// <summary>
    /// A commit writes whole pages, and a pass changes one small row in each of a dozen, so half of SQLite's usual size
    /// writes far less. A file keeps the size that it was made with.
    /// </summary>
    private const int PageBytes = 2048;

    private readonly SqliteConnection writer;
    private readonly SqliteConnection reader;
    private readonly Dictionary<string, SqliteCommand> prepared = [];

    public Database(string dataFolder)
    {
        var path = Path.Combine(DataFolder.Create(dataFolder), FileName);
        var source = new SqliteConnectionStringBuilder
        {
            DataSource = path,
            Pooling = false,
            DefaultTimeout = 5,
        }.ToString();
        writer = new(source);
        reader = new(source);
        try
        {
            writer.Open();
            Run($"PRAGMA page_size = {PageBytes}; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL");
            Migrate(path);
            reader.Open();
        }
        catch (Exception e) when (e is SqliteException or InputException)
        {
            Dispose();
            throw e as InputException
                ?? new InputException(
                    $"{path}: cannot be opened ({e.Message.TrimEnd('.')}). It was left as it is; restore a backup, or name another --data folder."
                );
        }
    }

    /// <summary>Counts the transactions that have failed. Whoever remembers what it has written must forget that when this rises.</summary>
    internal int Rollbacks { get; private set; }

    /// <summary>Runs a statement whose parameters are $1, $2 and so on. Returns the rows that it changed.</summary>
    public int Run(string sql, params object?[] values)
    {
        lock (writer)
        {
            if (!prepared.TryGetValue(sql, out var command))
                prepared[sql] = command = Command(writer, sql, values.Length);
            return Bound(command, values).ExecuteNonQuery();
        }
    }

    public void InTransaction(Action work)
    {
        lock (writer)
        {
            Run("BEGIN IMMEDIATE");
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
        }
    }

    public List<T> Query<T>(Func<SqliteDataReader, T> row, string sql, params object?[] values)
    {
        lock (reader)
        {
            using var command = Bound(Command(reader, sql, values.Length), values);
            using var rows = command.ExecuteReader();
            var result = new List<T>();
            while (rows.Read())
                result.Add(row(rows));
            return result;
        }
    }

    public void Dispose()
    {
        lock (reader)
            reader.Dispose();
        lock (writer)
        {
            foreach (var command in prepared.Values)
                command.Dispose();
            writer.Dispose();
        }
    }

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

    private void Migrate(string path) =>
        InTransaction(() =>
        {
            using var ask = Command(writer, "PRAGMA user_version", 0);
            var version = (int)(long)ask.ExecuteScalar()!;
            if (version > Schema.Migrations.Length)
                throw new InputException(
                    $"{path}: has schema version {version}, but this release knows up to {Schema.Migrations.Length}; upgrade CncAdvisor, or restore an older backup."
                );
            for (; version < Schema.Migrations.Length; version++)
                Run($"{Schema.Migrations[version]}; PRAGMA user_version = {version + 1}");
        });
}
