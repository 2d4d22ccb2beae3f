using CncAdvisor.Machining.Input;

namespace CncAdvisor.Machining.Jobs;

/// <summary>A group of work materials: how tool life and force answer to speed and feed in it.</summary>
internal sealed record Material
{
    /// <summary>Standards' prefixes, which a shop may or may not type before a grade.</summary>
    private static readonly string[] Prefixes = ["AISI", "SAE", "DIN", "JIS", "UNS", "ENAW", "EN", "AA"];

    public static IReadOnlyDictionary<string, Material> Groups { get; } =
        Json.Embedded<Dictionary<string, Material>>("materials.json");

    private static Dictionary<string, Material> ByName { get; } =
        Groups
            .SelectMany(group =>
                group.Value.Names.Append(group.Key).Select(name => KeyValuePair.Create(Plain(name), group.Value))
            )
            .ToDictionary();

    /// <summary>Common grades in the group.</summary>
    public string[] Names { get; init; } = [];

    /// <summary>Taylor's exponents of tool life and of feed, each with its standard deviation.</summary>
    public double Life { get; init; }
    public double LifeSpread { get; init; }
    public double Feed { get; init; }
    public double FeedSpread { get; init; }

    /// <summary>Kienzle's constants.</summary>
    public double Kc11 { get; init; }
    public double Mc { get; init; }

    /// <summary>By group or grade, in any letter case and spacing.</summary>
    public static Material? Find(string name)
    {
        var plain = Plain(name);
        var grades = Prefixes
            .Where(prefix => plain.StartsWith(prefix, StringComparison.Ordinal))
            .Select(prefix => plain[prefix.Length..]);
        return grades.Prepend(plain).Select(ByName.GetValueOrDefault).FirstOrDefault(found => found is not null);
    }

    public static void Check(string name, Problems at)
    {
        if (Find(name) is not null)
            return;
        var nearest = Spelling.Nearest(
            name,
            Groups.SelectMany(group => group.Value.Names.Prepend(group.Key)),
            count: 3
        );
        var hint =
            nearest.Count > 0
                ? $"the nearest names are {string.Join(", ", nearest.Select(near => $"\"{near}\""))}. Give one of them, or"
                : "give";
        at.Add($"is \"{name}\", which is not a known material; {hint} its group: {string.Join(", ", Groups.Keys)}.");
    }

    private static string Plain(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();
}
