using System.Text.Json.Serialization;
using CncAdvisor.Advising.Wear.Lessons;
using CncAdvisor.Machining;

namespace CncAdvisor.Advising.Wear;

/// <summary>What is known of one tool: its present edge, and the calibration that earlier edges left.</summary>
public sealed class WearState
{
    public Chance Chance { get; init; } = new(1);

    /// <summary>The logarithm of the typical wear rate against the law's.</summary>
    public Gaussian Rate { get; set; }

    /// <summary>The lives that the law says this edge has used.</summary>
    public double Use { get; set; }
    public bool Measured { get; set; }

    /// <summary>How the measurements so far met their estimates: their count, and their mean squared miss, where 1 is as promised.</summary>
    public int Checks { get; set; }
    public double MissVariance { get; set; } = 1;

    /// <summary>The limit of which the particles' wear is a share.</summary>
    public double WearLimitMm { get; set; }

    /// <summary>A copy of the particles one by one, as they were stored up to version 3.</summary>
    [JsonConverter(typeof(PackedArrayConverter<Particle>))]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWriting)]
    public Particle[] Particles
    {
        get => ParticleBlocks.Unpack<Particle, Particles>(Blocks, WearFilter.Count);
        set
        {
            Blocks = ParticleBlocks.Pack<Particle, Particles>(value);
            WearShares = null;
        }
    }
    public Dictionary<string, LoadChannel> Channels { get; init; } = [];

    [JsonInclude, JsonPropertyName("histories")]
    [JsonConverter(typeof(PackedArrayConverter<Particles>))]
    internal Particles[] Blocks { get; set; } = [];

    /// <summary>What this tool's own edges have taught, by the name of their <see cref="Lessons.Pairing"/>.</summary>
    [JsonInclude]
    internal Dictionary<string, Experience> Experience { get; init; } = [];

    /// <summary>The pairing in which this edge began, and what was expected of it there. Null in a state of version 3.</summary>
    [JsonInclude]
    internal string Pairing { get; set; } = "";

    [JsonInclude]
    internal Expectation? Expected { get; set; }

    /// <summary>The part of its use in other pairings.</summary>
    [JsonInclude]
    internal double ForeignUse { get; set; }

    /// <summary>Its overrides: on average by use, and last.</summary>
    [JsonInclude]
    internal Push MeanPush { get; set; }

    [JsonInclude]
    internal Push LastPush { get; set; }

    /// <summary>It may have cut much before its use was counted, or its load has jumped for good.</summary>
    [JsonInclude]
    internal bool IsUnfitToTeach { get; set; }

    /// <summary>Version 3's rate as load alone had shown it, and how many edges in a row had agreed.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    internal double? RateByLoad { get; set; }

    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    internal int EdgesByLoad { get; set; }

    /// <summary>The quantiles behind the estimate, kept until the particles change.</summary>
    internal double[]? WearShares { get; set; }

    internal bool IsWhole()
    {
        var edgeIsWhole = this is { Blocks.Length: ParticleBlocks.Count, WearLimitMm: > 0, Pairing: not null };
        var lessonsAreWhole =
            Experience?.Values.All(own => own?.IsWhole() == true) == true && Expected?.IsWhole() != false;
        return edgeIsWhole
            && lessonsAreWhole
            && Channels.Values.All(channel => channel is { Blocks.Length: 0 or ParticleBlocks.Count + 1 });
    }
}
