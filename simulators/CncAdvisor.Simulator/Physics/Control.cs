using CncAdvisor.Advising.Guarding;

namespace CncAdvisor.Simulator.Physics;

/// <summary>The control's side of advice: it keeps the newest for each tool, drops what has expired, and applies it at the tool call.</summary>
public sealed class Control
{
    private readonly Dictionary<string, (Advice Advice, DateTimeOffset Received)> byTool = [];

    /// <summary>The operator's dials, which multiply the advised overrides.</summary>
    public Overrides Dials { get; set; } = Overrides.None;

    public bool FollowsAdvice { get; set; } = true;

    /// <summary>Whether the operator changes an edge when advised to.</summary>
    public bool ChangesEdges { get; set; } = true;

    /// <summary>Off where nothing repeats advice, as in a study.</summary>
    public bool Expires { get; set; } = true;

    public string? AcknowledgedId { get; private set; }

    internal void Receive(Advice advice, string program, DateTimeOffset now)
    {
        if (advice.Program != "" && !advice.Program.Equals(program, StringComparison.OrdinalIgnoreCase))
            return;
        lock (byTool)
            (byTool[advice.Tool], AcknowledgedId) = ((advice, now), advice.Id);
    }

    internal Advice? For(string tool, DateTimeOffset now)
    {
        lock (byTool)
            return
                byTool.TryGetValue(tool, out var entry)
                && (!Expires || (now - entry.Received).TotalSeconds <= entry.Advice.ValidForSeconds)
                ? entry.Advice
                : null;
    }

    internal Overrides OverridesFor(string tool, DateTimeOffset now)
    {
        var advised = (FollowsAdvice ? For(tool, now)?.Overrides : null) ?? Overrides.None;
        return new(
            advised.SpindleOverridePct * Dials.SpindleOverridePct / 100,
            advised.FeedOverridePct * Dials.FeedOverridePct / 100
        );
    }
}
