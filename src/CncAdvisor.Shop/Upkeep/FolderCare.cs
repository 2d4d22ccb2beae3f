using CncAdvisor.Shop.Running;
using CncAdvisor.Storage.Folder;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.Upkeep;

/// <summary>Looks after a running service's data folder: it finds damage and names it, and keeps backups.</summary>
internal sealed class FolderCare
{
    /// <summary>The floor page names a row for so long after it was set aside. `doctor` names it for good.</summary>
    private static readonly TimeSpan NamedFor = TimeSpan.FromDays(7);

    private readonly ShopData data;
    private readonly BelievedClock clock;
    private readonly Warnings warnings;

    public FolderCare(ShopData data, BelievedClock clock, Warnings warnings)
    {
        this.data = data;
        this.clock = clock;
        this.warnings = warnings;
        NameDamagedFiles();
    }

    private string Doctor => $"`cncadvisor doctor --data \"{data.Folder}\"`";

    public void NameDamagedData()
    {
        warnings.Set("damaged database", data.Database.Damage is { } damage ? [damage] : []);
        if (data.Database.Damage is not null)
            return;
        var rows = data.Database.SetAsideRows(clock.Now - NamedFor);
        warnings.Set(
            "damaged rows",
            rows.Select(some => $"{some.InWords()} The rest goes on, and {Doctor} says more.")
        );
    }

    public void CheckFiles()
    {
        NameDamagedFiles();
        DiskSpace.KeepReserve(data.Folder);
    }

    public void CheckDatabase(CancellationToken stop) => data.Database.Check(stop);

    /// <summary>A damaged database is not backed up, so the backups from before the damage stay.</summary>
    public void BackUp(CancellationToken stop)
    {
        if (data.Database.Damage is null)
            new OwnBackups(data.Folder).KeepDaily(clock.Now, stop);
    }

    private void NameDamagedFiles() =>
        warnings.Set(
            "damaged files",
            FileChecks
                .KeysAndCertificates(data.Folder)
                .Select(found => $"{found.Place}: {found.Fault} {Doctor} names the way back.")
        );
}
