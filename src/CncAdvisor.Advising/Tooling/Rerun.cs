using CncAdvisor.Advising.Tools;

namespace CncAdvisor.Advising.Tooling;

/// <summary>Works a tool's state out again from the start of its ledger, with the entries as they now stand.</summary>
internal sealed class Rerun
{
    private readonly Ledger ledger;
    private readonly CountedEdge edge;
    private readonly List<AdvisorEvent> happened = [];
    private readonly List<PassEstimate> passes = [];
    private readonly List<Timed<EdgeEnded>> edges = [];
    private readonly List<Timed<Measurement>> measurements = [];

    /// <param name="follow">Takes up a state, and reports to a list.</param>
    public Rerun(Ledger ledger, Func<ToolState, List<AdvisorEvent>, CountedEdge> follow)
    {
        this.ledger = ledger;
        edge = follow(ledger.Start!.CopyOfEdge(), happened);
        var entries = ledger.Entries.Where(entry => !entry.IsUndone).ToLookup(entry => entry.Position);
        for (var position = 0; position <= ledger.Cuttings.Count; position++)
        {
            Enter(entries[position].Where(ledger.IsInFirstChapter));
            if (ledger.Middle is not null && position == ledger.MiddlePosition)
                ledger.Middle = edge.State.CopyOfEdge();
            Enter(entries[position].Where(entry => !ledger.IsInFirstChapter(entry)));
            if (position < ledger.Cuttings.Count)
                Cut(ledger.Cuttings[position]);
        }
    }

    public ToolState State => edge.State;

    /// <summary>How this differs from what was reported on the way to a state.</summary>
    public Revised Revise(string tool, ToolState reported) =>
        new(tool)
        {
            Passes = passes,
            EdgesReplaced = reported.Edge - ledger.Start!.Edge,
            MeasurementsReplaced = reported.Measurements - ledger.Start.Measurements,
            Edges = edges,
            Measurements = measurements,
        };

    private void Enter(IEnumerable<Entry> entries)
    {
        foreach (var entry in entries)
        {
            edge.Enter(entry);
            Collect(entry.Input.Time);
        }
    }

    private void Cut(Cutting cutting)
    {
        edge.Cut(cutting, ledger.Places[cutting.Place]);
        Collect(cutting.Time);
        if (cutting.Is(CuttingMarks.Unseen))
            return;
        var wear = edge.Wear;
        passes.Add(new(State.Edge, Math.Round(State.Minutes, 3), wear?.Value, wear?.Low, wear?.High));
    }

    private void Collect(DateTimeOffset time)
    {
        edges.AddRange(happened.OfType<EdgeEnded>().Select(ended => new Timed<EdgeEnded>(time, ended)));
        measurements.AddRange(happened.OfType<Measurement>().Select(taken => new Timed<Measurement>(time, taken)));
        happened.Clear();
    }
}
