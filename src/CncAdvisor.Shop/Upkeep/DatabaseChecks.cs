using CncAdvisor.Shop.Plants;
using CncAdvisor.Shop.SetUp;
using CncAdvisor.Storage.Folder;
using CncAdvisor.Storage.State;
using Microsoft.Data.Sqlite;

namespace CncAdvisor.Shop.Upkeep;

/// <summary>Checks a copy of the database: its pages, and then every row, with the readers that the service uses.</summary>
/// <param name="restore">The way back from a damaged database.</param>
internal sealed class DatabaseChecks(DatabaseFile original, string restore)
{
    public List<Finding> Run(string scratch, bool isInUse)
    {
        if (original.FindLoss() is { } loss)
            return [new(loss.File, loss.Fault, $"{loss.Remedy} {restore}".TrimStart())];

        var copy = new DatabaseFile(Directory.CreateDirectory(scratch).FullName);
        try
        {
            if ((isInUse ? CopyLive(copy) : CopyAtRest(copy)) is { } damage)
                return [new(original.Path, damage.Fault, restore)];
            using var database = new Database(scratch);
            return [.. CheckRows(database), .. CheckSettings(database), .. CheckSignIn(database)];
        }
        catch (Exception failure) when (failure is SqliteException or InputException)
        {
            var fault = failure is SqliteException cause
                ? DatabaseFile.Describe(cause)
                : failure.Message.Replace($"{copy.Path}: ", "");
            return [new(original.Path, fault, restore)];
        }
    }

    private DatabaseFault? CopyLive(DatabaseFile copy)
    {
        if (original.FindDamage(thoroughly: true, CancellationToken.None) is { } damage)
            return damage;
        original.CopyTo(copy.Path, CancellationToken.None);
        return null;
    }

    /// <summary>Opening the original would play its log into it.</summary>
    private DatabaseFault? CopyAtRest(DatabaseFile copy)
    {
        foreach (var (from, to) in original.Parts.Zip(copy.Parts).Where(part => File.Exists(part.First)))
        {
            File.Copy(from, to);
            File.SetAttributes(to, FileAttributes.Normal);
        }
        return copy.FindDamage(thoroughly: true, CancellationToken.None);
    }

    private IEnumerable<Finding> CheckRows(Database database)
    {
        var earlier = database.SetAsideRows(DateTimeOffset.MinValue);
        foreach (var rows in earlier)
            yield return new(
                original.Path,
                rows.InWords(),
                "Nothing need be done. They are kept in the table set_aside."
            )
            {
                NeedsAction = false,
            };

        database.Run("DELETE FROM set_aside");
        RowCheck.ReadAll(database);
        foreach (var rows in database.SetAsideRows(DateTimeOffset.MinValue))
            yield return new(
                original.Path,
                $"is damaged in {rows.Place()}.",
                $"The service sets such a row aside when it meets it, and goes on. To have it back instead: {restore}"
            );

        var states = new History(database).States;
        foreach (var machine in states.Machines())
        {
            if (states.Read(machine) is { LostTools: not [] } read)
                yield return new(
                    original.Path,
                    $"is damaged in what {machine} has stored of {read.LossInWords()}.",
                    $"The service sets that aside at its next start, and holds the lathe's advice until someone resumes it. To have it back instead: {restore}"
                );
        }
    }

    private IEnumerable<Finding> CheckSettings(Database database)
    {
        var store = new Settings(database);
        var belongings = new Secrets(original.Folder, store).Belongings();
        var lostSecrets = store.SealedSecrets().Keys.Except(belongings.Secrets.Keys).ToList();
        foreach (var setting in store.All())
        {
            var name =
                $"{setting.Place.InWords()}{(setting.Place.Machine == "" ? "" : $" of {setting.Place.Machine}")}";
            if (FaultOf(setting, belongings, lostSecrets) is { } fault)
                yield return new(
                    original.Path,
                    $"has a setting that cannot be used: {name} {fault}.",
                    $"Take it back under Set-up, and set it again. To have it back instead: {restore}"
                );
        }
    }

    private static string? FaultOf(Setting setting, Belongings belongings, List<string> lostSecrets)
    {
        if (lostSecrets.Exists(secret => setting.Json?.Contains(secret, StringComparison.Ordinal) == true))
            return "has a password whose key is lost";
        try
        {
            var value = Layers.ValueOf(setting, belongings);
            var file = setting.Place.Key == Keys.Programs ? value.Find("file") : null;
            return file is null || new FileInfo(file.ToString()) is { Exists: true, Length: > 0 }
                ? null
                : $"is missing at {file}";
        }
        catch (InputException)
        {
            return "is damaged";
        }
    }

    private IEnumerable<Finding> CheckSignIn(Database database)
    {
        var users = new Users(database);
        var needsOne = users.NeedSignIn() || File.Exists(Path.Combine(original.Folder, DataFolder.SignInMark));
        if (needsOne && !users.Any())
            yield return new(
                original.Path,
                "has no user, though the folder has had one, so nobody can sign in.",
                $"Add one: cncadvisor users add NAME --role engineer --data \"{original.Folder}\""
            );
    }
}
