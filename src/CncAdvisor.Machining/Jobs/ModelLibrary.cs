using CncAdvisor.Machining.Input;

namespace CncAdvisor.Machining.Jobs;

/// <param name="FormerLaws">What an earlier release gave under this name.</param>
public sealed record LibraryEntry(Material Material, CuttingModel Laws, CuttingModel? FormerLaws);

/// <summary>Starting coefficients by "work material/tool material". The work material may be a group or a common grade.</summary>
public static class ModelLibrary
{
    /// <summary>The released name of hardened steel's entry.</summary>
    private const string AlloySteelWithCbn = "alloy-steel/cbn";

    private static readonly Dictionary<string, LibraryEntry> ByName = Build();

    public static IReadOnlyDictionary<string, CuttingModel> Entries { get; } =
        ByName.ToDictionary(entry => entry.Key, entry => entry.Value.Laws, StringComparer.OrdinalIgnoreCase);

    public static Job ExampleJob => Binder().Read<Job>(Json.EmbeddedText("example-job.json"), "the example job");

    public static CuttingModel? Find(string name, Problems at)
    {
        if (KeyOf(name) is { } key)
            return Entries[key] with { Library = key };
        var remedy = Material.Find(name.Split('/')[0]) is { } material
            ? $"for this material it has \"{material.Entry}\"."
            : Spelling.Suggest(name, Entries.Keys);
        at.Add($"is \"{name}\", which is not in the library; {remedy}");
        return null;
    }

    /// <summary>A binder for jobs that name no other file.</summary>
    public static JsonBinder Binder() => new JsonBinder().FromString(Find);

    public static LibraryEntry? EntryNamed(string? name) =>
        name is not null && KeyOf(name) is { } key ? ByName[key] : null;

    /// <summary>The entry that a name stands for, such as "4140/carbide", or "4140" alone.</summary>
    public static string? KeyOf(string name)
    {
        if (ByName.ContainsKey(name))
            return name;
        var parts = name.Split('/', 2, StringSplitOptions.TrimEntries);
        if (Material.Find(parts[0]) is not { } material)
            return null;
        var key = parts is [_, var tool] ? $"{material.Entry.Split('/')[0]}/{tool}" : material.Entry;
        return ByName.Keys.FirstOrDefault(known => known.Equals(key, StringComparison.OrdinalIgnoreCase));
    }

    private static Dictionary<string, LibraryEntry> Build()
    {
        var former = Json.Embedded<Dictionary<string, CuttingModel>>("former-models.json");
        return Material
            .Groups.Values.Select(material => (Name: material.Entry, Material: material))
            .Append((Name: AlloySteelWithCbn, Material: Material.Groups["hardened steel"]))
            .ToDictionary(
                entry => entry.Name,
                entry => new LibraryEntry(
                    entry.Material,
                    MaterialLaws.Of(entry.Material),
                    former.GetValueOrDefault(entry.Name)
                ),
                StringComparer.OrdinalIgnoreCase
            );
    }
}
