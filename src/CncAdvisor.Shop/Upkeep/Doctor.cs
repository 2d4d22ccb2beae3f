using CncAdvisor.Storage.Folder;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.Upkeep;

/// <param name="Backup">The newest of the service's own backups that is whole; null if none is.</param>
public sealed record Diagnosis(string Folder, bool IsInUse, IReadOnlyList<Finding> Findings, string? Backup)
{
    public bool IsWhole => !Findings.Any(finding => finding.NeedsAction);
}

/// <summary>Checks a data folder, whether or not its service runs. It works on copies, and changes nothing.</summary>
public static class Doctor
{
    public static Diagnosis Examine(string dataFolder)
    {
        var database = new DatabaseFile(dataFolder);
        var folder = database.Folder;
        if (!File.Exists(database.Path) && !DataFolder.HasHadDatabase(folder))
            throw new InputException($"{dataFolder}: holds no CncAdvisor data; name the service's folder with --data.");

        var isInUse = DataFolder.IsInUse(folder);
        var scratch = Directory.CreateTempSubdirectory("cncadvisor-doctor").FullName;
        try
        {
            var (backup, ofBackups) = CheckBackups(folder, Path.Combine(scratch, "backup"));
            var restore = WayBack(folder, backup, isInUse);
            Finding[] findings =
            [
                .. CheckDisk(folder),
                .. new DatabaseChecks(database, restore).Run(Path.Combine(scratch, "copy"), isInUse),
                .. FileChecks.KeysAndCertificates(folder),
                .. FileChecks.Recordings(folder),
                .. ofBackups,
            ];
            return new(folder, isInUse, findings, backup);
        }
        finally
        {
            Directory.Delete(scratch, recursive: true);
        }
    }

    private static string WayBack(string folder, string? backup, bool isInUse)
    {
        var command = $"cncadvisor restore \"{backup ?? "BACKUP.zip"}\" --data \"{folder}\" --replace";
        var run = isInUse ? "Stop the service, and run" : "Run";
        return backup is null
            ? $"The folder has no whole backup of its own. {run} this with one of yours, or start afresh in a new --data folder: {command}"
            : FormattableString.Invariant(
                $"{run} this, which goes back to {File.GetLastWriteTimeUtc(backup):yyyy-MM-dd HH:mm} UTC: {command}"
            );
    }

    private static IEnumerable<Finding> CheckDisk(string folder)
    {
        if (DiskSpace.IsFull(folder))
            yield return new(
                folder,
                "is on a full disk, so nothing can be stored.",
                "Free some space. The recordings in sessions, and what is in set-aside, can be deleted."
            );
        else if (!DataFolder.CanBeWritten(folder))
            yield return new(
                folder,
                "cannot be written by this user, so a service of this user cannot start on it.",
                "Run this as the service's user, or mend the folder's rights, or mount its disk for writing."
            );
    }

    /// <summary>From the newest back, until one is whole.</summary>
    private static (string? Whole, List<Finding> Findings) CheckBackups(string folder, string scratch)
    {
        var findings = new List<Finding>();
        foreach (var (number, backup) in new OwnBackups(folder).All().Index())
        {
            try
            {
                new BackupArchive(backup).Unpack($"{scratch}-{number}");
                return (backup, findings);
            }
            catch (InputException)
            {
                findings.Add(
                    new(
                        backup,
                        "is damaged, and cannot be restored.",
                        "Delete it. A running service makes today's backup anew."
                    )
                );
            }
        }
        return (null, findings);
    }
}
