using CncAdvisor.Advising.Guarding;

namespace CncAdvisor.Simulator.Physics;

/// <summary>The control's side of advice: it keeps the newest for each operation, drops what has expired, and applies it at the tool call.</summary>
public sealed class Control
{
    private readonly Dictionary<(string Program, string Tool), (Advice Advice, DateTimeOffset Received)> newest = [];

    /// <summary>The operator's dials, which multiply the advised overrides.</summary>
    public Overrides Dials { get; set; } = Overrides.None;

    public bool FollowsAdvice { get; set; } = true;

    /// <summary>Whether the operator changes an edge when advised to.</summary>
    public bool ChangesEdges { get; set; } = true;

    /// <summary>Off where nothing repeats advice, as in a study.</summary>
    public bool Expires { get; set; } = true;

    public string? AcknowledgedId { get; private set; }

    /// <summary>The program that is called up. Advice that names none is for this one.</summary>
    internal string Program { get; set; } = "";

    internal void Receive(Advice advice, DateTimeOffset now)
    {
        var key = KeyOf(advice.Program == "" ? Program : advice.Program, advice.Tool);
        lock (newest)
            newest[key] = (advice, now);
        if (key == KeyOf(Program, advice.Tool))
            AcknowledgedId = advice.Id;
    }

    internal Advice? For(string tool, DateTimeOffset now)
    {
        lock (newest)
        {
            if (!newest.TryGetValue(KeyOf(Program, tool), out var entry))
                return null;
            var hasExpired = Expires && (now - entry.Received).TotalSeconds > entry.Advice.ValidForSeconds;
            return hasExpired ? null : entry.Advice;
        }
    }

    internal Overrides OverridesFor(string tool, DateTimeOffset now)
    {
        var advised = (FollowsAdvice ? For(tool, now)?.Overrides : null) ?? Overrides.None;
        return new(
            advised.SpindleOverridePct * Dials.SpindleOverridePct / 100,
            advised.FeedOverridePct * Dials.FeedOverridePct / 100
        );
    }

    private static (string, string) KeyOf(string program, string tool) => (program.ToUpperInvariant(), tool);
}
