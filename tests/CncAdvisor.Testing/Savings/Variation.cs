using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Simulator.Physics;
using CncAdvisor.Testing.Habits;

namespace CncAdvisor.Testing.Savings;

/// <summary>How an advised run departs from the usual one. What a departure gains shows where the gap to the oracle lies.</summary>
public sealed record Variation
{
    public static Variation None { get; } = new();

    public bool OracleSetsOverrides { get; init; }
    public bool OracleAsksForChanges { get; init; }
    public double Risk { get; init; } = AdvisorSettings.UsualRisk;

    /// <summary>An override may rise to the top of its band at once.</summary>
    public bool HasNoStep { get; init; }

    public bool MeasuresEveryEdge { get; init; }

    /// <summary>The finished diameter is kept with a wear offset, which the lathe shows.</summary>
    public bool ShowsOffsets { get; init; }

    internal LatheSpec Of(LatheSpec spec) => ShowsOffsets ? KeptSize.Outside.In(spec) : spec;

    internal AdvisorSettings Of(AdvisorSettings settings)
    {
        var band = HasNoStep ? settings.Overrides with { MaxRisePct = 100 } : settings.Overrides;
        var varied = settings with { Risk = Risk, Overrides = band };
        return ShowsOffsets ? KeptSize.Outside.In(varied) : varied;
    }

    internal Advice Of(Advice advised, Oracles oracles)
    {
        if (!OracleSetsOverrides && !OracleAsksForChanges)
            return advised;

        var best = oracles.Next(advised.Tool);
        var overrides = OracleSetsOverrides ? best : advised;
        return advised with
        {
            SpindleOverridePct = overrides.SpindleOverridePct,
            FeedOverridePct = overrides.FeedOverridePct,
            ChangeTool = (OracleAsksForChanges ? best : advised).ChangeTool,
        };
    }
}
