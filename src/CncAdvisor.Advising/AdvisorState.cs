using System.Text.Json.Serialization;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Advising.Passes;
using CncAdvisor.Advising.Tools;
using CncAdvisor.Advising.Wear;

namespace CncAdvisor.Advising;

/// <summary>All that an advisor remembers. It is stored as JSON, so its property names are a file format.</summary>
public sealed record AdvisorState
{
    /// <summary>The newest sample that showed the machine.</summary>
    public Sample? Last { get; set; }

    /// <summary>The link or the control has been reported down since then.</summary>
    public bool CutOff { get; set; }
    public SampleClock Clock { get; init; } = new();
    public CycleTracker Cycles { get; init; } = new();
    public OpenPass? Pass { get; set; }
    public LoadMeter Meter { get; init; } = new();
    public GuardState Guard { get; init; } = new();
    public Dictionary<string, ToolState> Tools { get; init; } = [];

    /// <summary>The tools that changed since a store last cleared this set. They are large, so only they are written.</summary>
    [JsonIgnore]
    public HashSet<string> ChangedTools { get; } = [];

    /// <summary>False for a state from a file that an advisor cannot have written.</summary>
    public bool IsWhole() =>
        !Guard.Slots.Contains(null!)
        && Tools.Values.All(tool =>
            tool is not null
            && !tool.Programs.ContainsValue(null!)
            && (
                tool.Wear is null
                || (
                    tool.Wear is { Particles.Length: WearFilter.Count, WearLimitMm: > 0 }
                    && tool.Wear.Channels.Values.All(channel =>
                        channel is { Beliefs.Length: 0 or WearFilter.Count + 1 }
                    )
                )
            )
        );
}
