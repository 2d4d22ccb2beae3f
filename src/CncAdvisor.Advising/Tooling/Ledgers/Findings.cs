namespace CncAdvisor.Advising.Tooling;

/// <summary>What running some of a ledger has brought to light, oldest first.</summary>
internal sealed class Findings
{
    /// <summary>The estimates after the newest passes.</summary>
    public List<PassEstimate> Passes { get; } = [];

    /// <summary>Each with the position of the change that ended it.</summary>
    public List<(int Position, Timed<EdgeEnded> Ended)> Edges { get; } = [];
    public List<Timed<Measurement>> Measurements { get; } = [];
    public List<Change> Inferred { get; } = [];

    /// <summary>For each entry with a reading that was looked at: why it was not believed, or null.</summary>
    public Dictionary<int, string?> Queries { get; } = [];

    /// <summary>The newest passes have turned out to be another edge's. They may be more than were run this time.</summary>
    public void Restate(List<PassEstimate> newest)
    {
        var replaced = Math.Min(newest.Count, Passes.Count);
        Passes.RemoveRange(Passes.Count - replaced, replaced);
        Passes.AddRange(newest);
    }
}
