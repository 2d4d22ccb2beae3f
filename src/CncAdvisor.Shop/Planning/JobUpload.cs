using CncAdvisor.Machining.Fitting;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Shop.SetUp;
using CncAdvisor.Storage.Files;

namespace CncAdvisor.Shop.Planning;

/// <summary>Reads a job file that came with the files that it names. It reads nothing from the host's disk or environment.</summary>
public sealed class JobUpload(IReadOnlyList<DroppedFile> files)
{
    public const int MostFiles = 10;
    public const long MostBytes = TextFile.MostJsonBytes;

    private static readonly string[] KeysOfAJob = ["cut", "cuts"];

    public Job Read() => Read<Job>(files.FirstOrDefault(HoldsAJob) ?? files[0]);

    private static string TextOf(DroppedFile file) => TextFile.ReadJson(new MemoryStream(file.Bytes), file.Name);

    private static bool HoldsAJob(DroppedFile file) =>
        Json.Parse(TextOf(file), file.Name) is { ValueKind: System.Text.Json.JsonValueKind.Object } json
        && json.EnumerateObject().Any(key => KeysOfAJob.Contains(key.Name, StringComparer.OrdinalIgnoreCase));

    private T Read<T>(DroppedFile file)
    {
        var binder = new JsonBinder()
            .FromString(
                (name, at) =>
                    name.EndsWith(".json", StringComparison.OrdinalIgnoreCase)
                        ? Named<CuttingModel>(name, file)
                        : ModelLibrary.Find(name, at)
            )
            .FromString((name, _) => Named<Machine>(name, file))
            .FromString((name, _) => Named<Network>(name, file));
        return binder.Read<T>(TextOf(file), file.Name);
    }

    /// <summary>A file is left out of what it may name, so that none can name itself.</summary>
    private T Named<T>(string path, DroppedFile namer)
    {
        var name = path.Split('/', '\\')[^1];
        List<DroppedFile> others = [.. files.Where(file => file != namer)];
        return others.Find(file => file.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } found
            ? new JobUpload(others).Read<T>(found)
            : throw new InputException($"{name} was not among the files; choose it together with the job's file.");
    }
}
