using System.Security.Cryptography;

namespace CncAdvisor.Storage.Folder;

/// <summary>The room on a data folder's disk. A file holds some back, since SQLite cannot even be opened on a full disk.</summary>
public static class DiskSpace
{
    private const string Reserve = "reserve";
    private const int ReserveBytes = 1 << 20;

    /// <summary>The reserve is taken only from a disk that has so many times its size.</summary>
    private const int RoomyFactor = 4;

    /// <summary>Null where the system does not tell, as for a network share on Windows.</summary>
    public static long? FreeBytes(string folder)
    {
        try
        {
            return new DriveInfo(Path.GetFullPath(folder)).AvailableFreeSpace;
        }
        catch (Exception e) when (e is IOException or ArgumentException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public static bool IsFull(string folder) => FreeBytes(folder) < ReserveBytes;

    /// <summary>Its bytes are random, so that no file system can pack them away.</summary>
    public static void KeepReserve(string folder)
    {
        var file = new FileInfo(Path.Combine(folder, Reserve));
        if (file is not { Exists: true, Length: ReserveBytes } && FreeBytes(folder) > RoomyFactor * ReserveBytes)
            File.WriteAllBytes(file.FullName, RandomNumberGenerator.GetBytes(ReserveBytes));
    }

    public static void ReleaseReserveIfFull(string folder)
    {
        if (IsFull(folder))
            File.Delete(Path.Combine(folder, Reserve));
    }
}
