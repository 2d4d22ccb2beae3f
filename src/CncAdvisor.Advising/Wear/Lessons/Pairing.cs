using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Advising.Wear.Lessons;

/// <summary>An insert in a group of materials. Experience is kept, and pooled, for each.</summary>
/// <param name="Name">Empty for a typed job.</param>
/// <param name="Basis">The program, grade and count against which the rate is measured.</param>
internal sealed record Pairing(string Name, string Basis, LifeLawSpread Spread)
{
    public static Pairing Unnamed { get; } = new("", "", default);

    /// <summary>What other tools and lathes have learned of it.</summary>
    public Experience? Pooled { get; init; }

    public static Pairing Of(ListedTool entry, string program, string material) =>
        new(
            NameOf(entry, material),
            FormattableString.Invariant(
                $"{program.ToUpperInvariant()}, {Material.Plain(material)}, {entry.PartsPerEdge} to {entry.WearLimitMm} mm"
            ),
            LifeLawSpread.Of(Material.Find(material)!)
        );

    public static string NameOf(ListedTool entry, string material) =>
        $"{Material.Plain(entry.Insert ?? "")} in {Material.Find(material)!.Entry}";
}
