using CncAdvisor.Machining.Input;

namespace CncAdvisor.Machining.Jobs;

/// <summary>Starting coefficients by "work material/tool material".</summary>
public static class ModelLibrary
{
    public static IReadOnlyDictionary<string, CuttingModel> Entries { get; } =
        new Dictionary<string, CuttingModel>(
            Json.Embedded<Dictionary<string, CuttingModel>>("models.json"),
            StringComparer.OrdinalIgnoreCase
        );

    public static Job ExampleJob => Binder().Read<Job>(Json.EmbeddedText("example-job.json"), "the example job");

    public static CuttingModel? Find(string name, Problems at)
    {
        if (Entries.TryGetValue(name, out var model))
            return model with { Library = name };
        at.Add($"is \"{name}\", which is not in the library; {Spelling.Suggest(name, Entries.Keys)}");
        return null;
    }

    /// <summary>A binder for jobs that name no other file.</summary>
    public static JsonBinder Binder() => new JsonBinder().FromString(Find);
}
