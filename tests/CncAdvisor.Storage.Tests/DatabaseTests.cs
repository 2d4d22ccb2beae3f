using CncAdvisor.Storage.State;

namespace CncAdvisor.Storage.Tests;

public sealed class DatabaseTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_newer_schema_or_a_damaged_file_is_refused_and_left_as_it_is()
    {
        using (var database = new Database(scratch.At("newer")))
            database.Run("PRAGMA user_version = 99");
        var damaged = scratch.Write($"damaged/{Database.FileName}", new string('x', 5000));

        Assert.Contains(
            "upgrade CncAdvisor",
            Assert.Throws<InputException>(() => new Database(scratch.At("newer"))).Message
        );
        Assert.Contains(
            "restore a backup",
            Assert.Throws<InputException>(() => new Database(scratch.At("damaged"))).Message
        );
        Assert.Equal(new string('x', 5000), File.ReadAllText(damaged));
    }

    [Fact]
    public void A_transaction_that_fails_stores_nothing()
    {
        using var database = new Database(scratch.Folder);
        var history = new History(database);

        Assert.Throws<IOException>(() =>
            database.InTransaction(() =>
            {
                history.Audit(new(DateTimeOffset.UtcNow, "someone", null, "hold", ""));
                throw new IOException();
            })
        );
        Assert.Empty(history.AuditLog(10));
    }

    [Fact]
    public void A_backup_of_an_open_database_is_restored_but_never_over_another()
    {
        using var database = new Database(scratch.At("live"));
        new Users(database).Save(new("shift-lead", Role.Supervisor, "hash"));
        scratch.Write("live/pki/own/key.pem", "key");

        DataFolder.Backup(scratch.At("live"), scratch.At("backup.zip"), withSessions: false);
        DataFolder.Restore(scratch.At("backup.zip"), scratch.At("restored"));

        using var restored = new Database(scratch.At("restored"));
        Assert.Equal(Role.Supervisor, new Users(restored).Find("shift-lead")!.Role);
        Assert.Equal("key", File.ReadAllText(scratch.At("restored/pki/own/key.pem")));
        Assert.Throws<InputException>(() => DataFolder.Restore(scratch.At("backup.zip"), scratch.At("live")));
    }
}
