using CncAdvisor.Storage.Folder;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.Upkeep;

/// <summary>Backing a data folder up and restoring it, for whoever runs the service.</summary>
public static class Backups
{
    /// <summary>Safe while the service runs.</summary>
    public static void Write(string dataFolder, string archive, bool withSessions) =>
        DataFolder.Backup(dataFolder, archive, withSessions);

    /// <summary>Wholly or not at all. Returns the folder that holds what was replaced; null if nothing was.</summary>
    /// <param name="replaces">A database that is there is set aside. Without this, it is a reason to refuse.</param>
    public static string? Restore(string archive, string dataFolder, bool replaces) =>
        new Restoration(dataFolder).From(archive, replaces);
}
