using CncAdvisor.Storage.Files;

namespace CncAdvisor.Shop.Plants;

/// <summary>Notices edits of the plant file and of every file that it names. It polls, since file events miss network shares and mounted volumes.</summary>
public sealed class PlantWatcher(string path)
{
    private Dictionary<string, Stamp> read = [];
    private Dictionary<string, Stamp>? seen;

    public PlantText Load()
    {
        var files = new JsonFile();
        try
        {
            return PlantText.Read(path, files);
        }
        finally
        {
            read = Stamps(files.Paths.Union(read.Keys));
        }
    }

    /// <summary>True once the files differ from what was loaded, and have been still for one poll.</summary>
    public bool HasChanged()
    {
        var before = seen;
        seen = Stamps(read.Keys);
        var isStill = before?.SequenceEqual(seen) == true;
        return isStill && !seen.SequenceEqual(read);
    }

    private static Dictionary<string, Stamp> Stamps(IEnumerable<string> paths) =>
        paths.ToDictionary(file => file, StampOf);

    private static Stamp StampOf(string file)
    {
        if (!File.Exists(file))
            return default;
        var info = new FileInfo(file);
        return new(info.LastWriteTimeUtc, info.Length);
    }

    private readonly record struct Stamp(DateTime Written, long Bytes);
}
