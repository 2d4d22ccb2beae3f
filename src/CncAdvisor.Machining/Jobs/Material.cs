using CncAdvisor.Machining.Input;

namespace CncAdvisor.Machining.Jobs;

/// <summary>A group of work materials: how tool life and force answer to speed and feed in it.</summary>
public sealed record Material
{
    /// <summary>Standards' prefixes, which a shop may or may not type before a grade.</summary>
    private static readonly string[] Prefixes = ["AISI", "SAE", "DIN", "JIS", "UNS", "ENAW", "EN", "AA"];

    public static IReadOnlyDictionary<string, Material> Groups { get; } = MaterialTable.Shipped.Groups;

    private static Dictionary<string, Material> ByName { get; } =
        Groups
            .SelectMany(group =>
                group.Value.Names.Append(group.Key).Select(name => KeyValuePair.Create(Plain(name), group.Value))
            )
            .ToDictionary();

    /// <summary>Its name in the starter library.</summary>
    public required string Entry { get; init; }

    /// <summary>Common grades in the group.</summary>
    public required string[] Names { get; init; }

    // The head of materials.json says what each figure means.
    public required Figure SpecificForce { get; init; }
    public required Figure Mc { get; init; }
    public required Figure FeedForceShare { get; init; }
    public required Figure RadialForceShare { get; init; }
    public required Figure Life { get; init; }
    public required Figure Feed { get; init; }
    public required Figure SpeedMMin { get; init; }
    public required double AtFeedMmRev { get; init; }
    public required double AtDepthMm { get; init; }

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

    /// <summary>A name without its case, spacing and punctuation.</summary>
    public static string Plain(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();
}
