using System.IO.Compression;
using CncAdvisor.Links.OpcUa;
using CncAdvisor.Storage.Folder;
using CncAdvisor.Storage.Sessions;

namespace CncAdvisor.Shop.Upkeep;

/// <summary>Something that is wrong in a data folder.</summary>
/// <param name="Place">A file or a folder.</param>
/// <param name="Fault">What is wrong, and what that costs.</param>
/// <param name="WayBack">What to do.</param>
public sealed record Finding(string Place, string Fault, string WayBack)
{
    /// <summary>False for what is only worth knowing, such as damage that has been dealt with.</summary>
    public bool NeedsAction { get; init; } = true;
}

/// <summary>Checks the files beside the database. It changes none of them.</summary>
internal static class FileChecks
{
    /// <summary>A large floor has gigabytes of recordings. Of the older ones, only the start is read.</summary>
    private const long MostBytesRead = 200 << 20;

    public static IEnumerable<Finding> KeysAndCertificates(string folder)
    {
        foreach (var key in new KeyRing(folder).DamagedFiles())
            yield return new(
                key,
                "is damaged, and is passed over. People who signed in with it must sign in again, and passwords that were stored with it cannot be read.",
                "Copy that file from a backup, which is a zip file, and restart the service. Or delete it, and type the lost passwords again under Set-up."
            );
        foreach (var path in new Certificates(folder).DamagedFiles())
            yield return Directory.Exists(path)
                ? new(
                    path,
                    "holds a damaged certificate or key, so no OPC UA lathe can connect.",
                    "Copy that folder from a backup, which is a zip file. Or delete it, so that a new certificate is made, and have each control trust that one."
                )
                : new(
                    path,
                    "is damaged, so that OPC UA server is not trusted.",
                    "Delete it, and trust the server again."
                );
    }

    /// <summary>A tail that a crash has torn off is no damage.</summary>
    public static IEnumerable<Finding> Recordings(string folder)
    {
        var left = MostBytesRead;
        foreach (var file in Enumerable.Reverse(Recording.List(folder)).Where(file => file.Bytes > 0))
        {
            left -= file.Bytes;
            if (!CanBeRead(file.Path, wholly: left >= 0))
                yield return new(
                    file.Path,
                    "is damaged, so it replays only up to the damage. Advice does not depend on it.",
                    "Delete it, or leave it to be pruned."
                )
                {
                    NeedsAction = false,
                };
        }
    }

    private static bool CanBeRead(string path, bool wholly)
    {
        try
        {
            using var file = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            );
            using var unpacked = new GZipStream(file, CompressionMode.Decompress);
            var isJson = unpacked.ReadByte() == '{';
            if (wholly)
                unpacked.CopyTo(Stream.Null);
            return isJson;
        }
        catch (InvalidDataException)
        {
            return false;
        }
        catch (FileNotFoundException)
        {
            return true;
        }
    }
}
