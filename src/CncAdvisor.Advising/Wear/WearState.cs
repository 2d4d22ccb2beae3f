using System.Text.Json.Serialization;
using CncAdvisor.Machining;

namespace CncAdvisor.Advising.Wear;

/// <summary>What is known of one tool: its present edge, and the calibration that earlier edges left.</summary>
public sealed class WearState
{
    public Chance Chance { get; init; } = new(1);

    /// <summary>The logarithm of the typical wear rate against the law's.</summary>
    public Gaussian Rate { get; set; }

    /// <summary>The same as load alone has shown it, and how many edges in a row have agreed.</summary>
    [JsonInclude]
    internal double? RateByLoad { get; set; }

    [JsonInclude]
    internal int EdgesByLoad { get; set; }

    /// <summary>Load cannot tell a slow edge from a dull signal, so it may shorten the life that is expected but never lengthen it.</summary>
    internal double TypicalRate => Math.Max(Rate.Mean, RateByLoad ?? Rate.Mean);

    /// <summary>The lives that the law says this edge has used.</summary>
    public double Use { get; set; }
    public bool Measured { get; set; }

    /// <summary>How the measurements so far met their estimates: their count, and their mean squared miss, where 1 is as promised.</summary>
    public int Checks { get; set; }
    public double MissVariance { get; set; } = 1;

    /// <summary>The limit of which the particles' wear is a share.</summary>
    public double WearLimitMm { get; set; }

    [JsonConverter(typeof(PackedArrayConverter<Particle>))]
    public Particle[] Particles { get; set; } = [];
    public Dictionary<string, LoadChannel> Channels { get; init; } = [];

    internal bool IsWhole() =>
        this is { Particles.Length: WearFilter.Count, WearLimitMm: > 0 }
        && Channels.Values.All(channel => channel is { Beliefs.Length: 0 or WearFilter.Count + 1 });
}
