using System.IO.Compression;
using CncAdvisor.Storage.Folder;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Storage.Tests;

public sealed class RestoreTests : IDisposable
{
    private readonly Scratch scratch = new();

    public RestoreTests()
    {
        using var database = new Database(scratch.At("live"));
        Audit(database, "before the backup", 20);
        scratch.Write("live/pki/own/key.pem", "the key");
        DataFolder.Backup(scratch.At("live"), Archive, withSessions: false);
        Audit(database, "after the backup", 200);

        // What kill -9 leaves: the newest commits are in the log alone.
        foreach (var part in new DatabaseFile(scratch.At("live")).Parts)
            scratch.Write($"killed/{Path.GetFileName(part)}", File.ReadAllBytes(part));
    }

    private string Archive => scratch.At("backup.zip");
    private string Killed => scratch.At("killed");
    private string KilledFile => Path.Combine(Killed, Database.FileName);

    public void Dispose() => scratch.Dispose();

    private static void Audit(Database database, string action, int rows)
    {
        for (var i = 0; i < rows; i++)
            new History(database).Audit(new(DateTimeOffset.UtcNow, "someone", null, action, new string('x', 100)));
    }

    private static int AuditRows(string folder)
    {
        using var database = new Database(folder);
        Assert.Null(database.File.FindDamage(thoroughly: true, CancellationToken.None));
        return new History(database).AuditLog(1000).Count;
    }

    private static Dictionary<string, string> Contents(string folder) =>
        Directory
            .GetFiles(folder, "*", SearchOption.AllDirectories)
            .Where(file => !file.EndsWith(".lock", StringComparison.Ordinal))
            .ToDictionary(file => file, file => Convert.ToBase64String(File.ReadAllBytes(file)));

    [Fact]
    public void A_log_that_a_kill_has_left_is_not_played_into_the_restored_database()
    {
        File.Move(KilledFile, scratch.At("moved.db"));

        DataFolder.Restore(Archive, Killed);

        Assert.Equal(20, AuditRows(Killed));
        Assert.Single(Directory.GetFiles(Path.Combine(Killed, "set-aside"), "*-wal", SearchOption.AllDirectories));
    }

    [Fact]
    public void A_database_that_is_replaced_is_kept_whole_with_its_log()
    {
        var setAside = new Restoration(Killed).From(Archive, replaces: true)!;

        Assert.Equal((20, 220), (AuditRows(Killed), AuditRows(setAside)));
    }

    [Fact]
    public void A_damaged_backup_is_restored_whole_or_changes_nothing()
    {
        var (good, chance, refused) = (File.ReadAllBytes(Archive), new Machining.Chance(1), 0);
        for (var i = 0; i < Needs.Rounds(30, 1000); i++)
        {
            var at = chance.Below(good.Length);
            byte[] bad = i % 2 == 0 ? good[..at] : [.. good[..at], (byte)~good[at], .. good[(at + 1)..]];
            scratch.Write("killed/pki/own/key.pem", "another key");
            var before = Contents(Killed);
            try
            {
                new Restoration(Killed).From(scratch.Write("bad.zip", bad), replaces: true);
                Assert.Equal(20, AuditRows(Killed));
            }
            catch (InputException refusal)
            {
                refused++;
                Assert.Contains("is not a whole CncAdvisor backup", refusal.Message);
                Assert.Equal(before, Contents(Killed));
            }
        }
        Assert.InRange(refused, 25, int.MaxValue);
    }

    [Fact]
    public void A_backup_cannot_write_outside_the_data_folder()
    {
        using (var zip = ZipFile.Open(Archive, ZipArchiveMode.Update))
            zip.CreateEntry("../../outside.txt");

        Assert.Throws<InputException>(() => DataFolder.Restore(Archive, scratch.At("new")));
        Assert.False(File.Exists(scratch.At("outside.txt")));
    }

    [Theory, InlineData(0.0), InlineData(0.5), InlineData(0.999)]
    public void A_log_that_is_cut_short_is_refused_until_its_loss_is_accepted(double share)
    {
        var log = File.ReadAllBytes($"{KilledFile}-wal");
        File.WriteAllBytes($"{KilledFile}-wal", log[..(int)(share * log.Length)]);

        var refusal = Assert.Throws<InputException>(() => new Database(Killed));

        Assert.Contains($"delete {KilledFile}-shm", refusal.Message);
        File.Delete($"{KilledFile}-shm");
        Assert.InRange(AuditRows(Killed), 0, 219);
    }

    [Fact]
    public void A_kill_alone_loses_nothing() => Assert.Equal(220, AuditRows(Killed));

    [Fact]
    public void The_newest_three_daily_backups_are_kept_and_each_can_be_restored()
    {
        var backups = new OwnBackups(scratch.At("live"));
        var monday = new DateTimeOffset(2026, 3, 2, 8, 0, 0, TimeSpan.Zero);

        for (var hours = 0; hours < 5 * 24; hours += 12)
            backups.KeepDaily(monday.AddHours(hours), CancellationToken.None);

        Assert.Equal(
            ["daily-2026-03-04.zip", "daily-2026-03-05.zip", "daily-2026-03-06.zip"],
            Directory.GetFiles(scratch.At("live/backups")).Select(Path.GetFileName).Order()
        );
        DataFolder.Restore(backups.All()[0], scratch.At("new"));
        Assert.Equal(220, AuditRows(scratch.At("new")));
    }

    [Fact]
    public void A_database_is_backed_up_as_it_was_before_it_is_migrated()
    {
        scratch.Write(
            $"old/{Database.FileName}",
            File.ReadAllBytes(Path.Combine(Needs.Root, "tests/fixtures/v1", Database.FileName))
        );

        new Database(scratch.At("old")).Dispose();
        new Database(scratch.At("old")).Dispose();

        DataFolder.Restore(Assert.Single(new OwnBackups(scratch.At("old")).All()), scratch.At("back"));
        var restored = new DatabaseFile(scratch.At("back"));
        using var connection = restored.Connection(Microsoft.Data.Sqlite.SqliteOpenMode.ReadOnly);
        connection.Open();
        Assert.Equal(1, restored.VersionIn(connection));
    }
}
