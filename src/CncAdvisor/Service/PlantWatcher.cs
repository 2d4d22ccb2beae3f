using CncAdvisor.Plants;
using CncAdvisor.Storage.Files;

namespace CncAdvisor.Service;

/// <summary>Notices edits of the plant file and of every file that it names. It polls, since file events miss network shares and mounted volumes.</summary>
internal sealed partial class PlantWatcher(string path)
{
    private Dictionary<string, (DateTime, long)> read = [];
    private Dictionary<string, (DateTime, long)>? seen;

    public ILogger Log { get; set; } = Microsoft.Extensions.Logging.Abstractions.NullLogger.Instance;

    /// <summary>Why the files as they are now have not been applied.</summary>
    public string? Notice { get; private set; }

    public Plant Load()
    {
        var files = new JsonFile();
        try
        {
            return files.Load<Plant>(path);
        }
        finally
        {
            read = Stamps(files.Paths.Union(read.Keys));
        }
    }

    /// <summary>The edited plant, once its files have been still for one poll and it is valid.</summary>
    public Plant? Changed(Func<Plant, bool> needsRestart)
    {
        var (before, now) = (seen, seen = Stamps(read.Keys));
        if (now.SequenceEqual(read) || before?.SequenceEqual(now) != true)
            return null;
        try
        {
            var plant = Load();
            if (needsRestart(plant))
                throw new InputException(
                    $"{path}: service, mqtt, influx, recording and https are read only at the start; restart the service, or undo that change."
                );
            Notice = null;
            LogChange(Log, LogLevel.Information, "The edited plant file is applied.");
            return plant;
        }
        catch (InputException e)
        {
            LogChange(
                Log,
                LogLevel.Error,
                Notice = $"The edited plant file is not applied; the lathes run as before.\n{e.Message}"
            );
            return null;
        }
    }

    private static Dictionary<string, (DateTime, long)> Stamps(IEnumerable<string> paths) =>
        paths.ToDictionary(
            file => file,
            file => File.Exists(file) && new FileInfo(file) is var info ? (info.LastWriteTimeUtc, info.Length) : default
        );

    [LoggerMessage(EventId = 5, Message = "{Change}")]
    private static partial void LogChange(ILogger log, LogLevel level, string change);
}
