using CncAdvisor.Advising;
using CncAdvisor.Simulator.Physics;

namespace CncAdvisor.Testing.Habits;

/// <param name="Unreported">The true changes that nobody reported.</param>
/// <param name="Found">Those of them that were inferred.</param>
/// <param name="Invented">The inferred changes that match no true one.</param>
public sealed record ChangeScore(int Unreported, int Found, int Invented);

/// <summary>Holds the changes that were inferred for one tool against the true ones.</summary>
internal sealed class ChangeTally
{
    /// <summary>An inferred change matches a true one within so many parts.</summary>
    private const int PartsAstray = 2;

    private readonly Lathe lathe;
    private readonly string tool;
    private readonly List<int> unreported = [];
    private readonly List<int> inferred = [];

    public ChangeTally(Lathe lathe, string tool)
    {
        this.lathe = lathe;
        this.tool = tool;
        lathe.EdgeRemoved += (removed, _) => unreported.AddRange(removed == tool ? [lathe.PartsMade] : []);
    }

    public ChangeScore Score()
    {
        var left = inferred.ToList();
        foreach (var part in unreported)
        {
            if (left.FindIndex(guess => Math.Abs(guess - part) <= PartsAstray) is >= 0 and var index)
                left.RemoveAt(index);
        }

        return new(unreported.Count, inferred.Count - left.Count, left.Count);
    }

    public void Follow(AdvisorInput input, AdvisorEvent[] events)
    {
        if (input is EdgeChanged change && change.Tool == tool)
            unreported.Remove(lathe.PartsMade);
        var entries = events.OfType<Entered>().Where(entered => entered.Tool == tool && entered.Entry.Inferred);
        inferred.AddRange(entries.Select(entered => lathe.PartsMade + 1 - entered.Entry.PartsAgo));
    }
}
