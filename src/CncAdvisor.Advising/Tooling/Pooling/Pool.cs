using CncAdvisor.Advising.Wear.Lessons;

namespace CncAdvisor.Advising.Tooling.Pooling;

/// <summary>What one tool has learned of an insert in a material.</summary>
internal sealed record Share(string Tool, string Pairing, Experience Experience);

/// <summary>A tool is about to cut with an edge that has not cut yet.</summary>
internal sealed record PoolQuestion(string Tool, string Pairing, string Basis);

/// <summary>
/// The experience of a plant's tools, by insert and material. Each tool gives only what its own edges have shown, so
/// nothing comes back to be counted twice. Levels of load are never shared.
/// </summary>
public sealed class Pool
{
    /// <summary>More lathes would add little, so those with most edges are asked.</summary>
    private const int MostLathes = 12;

    private readonly Lock gate = new();
    private readonly Dictionary<string, Share[]> byLathe = [];

    /// <summary>Replaces all that a lathe has given.</summary>
    internal void Give(string lathe, Share[] shares)
    {
        lock (gate)
        {
            if (shares is [])
                byLathe.Remove(lathe);
            else
                byLathe[lathe] = shares;
        }
    }

    internal Pooled Answer(string asker, PoolQuestion question)
    {
        var lathes = Others(asker, question).ConvertAll(shares => Consensus.OfLathe(shares, question.Basis));
        return new(question.Tool, question.Pairing, Consensus.Of(lathes));
    }

    private List<Experience[]> Others(string asker, PoolQuestion question)
    {
        Experience[] Of(string lathe, Share[] shares) =>
            [
                .. shares
                    .Where(share => share.Pairing == question.Pairing && (lathe, share.Tool) != (asker, question.Tool))
                    .Select(share => share.Experience),
            ];
        lock (gate)
            return
            [
                .. byLathe
                    .Select(lathe => (Id: lathe.Key, Shares: Of(lathe.Key, lathe.Value)))
                    .Where(lathe => lathe.Shares.Length > 0)
                    .OrderByDescending(lathe => lathe.Shares.Sum(own => own.Measured))
                    .ThenByDescending(lathe => lathe.Shares.Sum(own => own.Followed))
                    .ThenBy(lathe => lathe.Id, StringComparer.Ordinal)
                    .Take(MostLathes)
                    .Select(lathe => lathe.Shares),
            ];
    }
}
