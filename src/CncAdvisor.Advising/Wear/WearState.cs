using System.Collections.Immutable;
using System.Text.Json.Serialization;
using CncAdvisor.Advising.Wear.Lessons;
using CncAdvisor.Machining;

namespace CncAdvisor.Advising.Wear;

/// <summary>What the filter knows of one insert: its present edge, and the calibration that earlier edges left.</summary>
public sealed class WearState
{
    private Chance chance = new(1);
    private Dictionary<string, LoadChannel> channels = [];
    private Dictionary<string, Experience> experience = [];

    public Chance Chance
    {
        get => chance;
        init => chance = value;
    }

    /// <summary>The logarithm of the typical wear rate against the law's.</summary>
    public Gaussian Rate { get; set; }

    /// <summary>The lives that the law says this edge has used.</summary>
    public double Use { get; set; }
    public bool Measured { get; set; }

    /// <summary>How the measurements so far met their estimates: their count, and their mean squared miss, where 1 is as promised.</summary>
    public int Checks { get; set; }
    public double MissVariance { get; set; } = 1;

    /// <summary>The mean square of those misses in millimetres.</summary>
    [JsonInclude]
    internal double MissMmVariance { get; set; }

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
    public Dictionary<string, LoadChannel> Channels
    {
        get => channels;
        init => channels = value;
    }

    [JsonInclude, JsonPropertyName("histories")]
    [JsonConverter(typeof(PackedArrayConverter<Particles>))]
    internal Particles[] Blocks { get; set; } = [];

    /// <summary>What this tool's own edges have taught, by the name of their <see cref="Lessons.Pairing"/>.</summary>
    [JsonInclude]
    internal Dictionary<string, Experience> Experience
    {
        get => experience;
        init => experience = value;
    }

    /// <summary>The edges behind that experience, by the same names. A sketch has none.</summary>
    [JsonInclude]
    internal ImmutableSortedDictionary<string, EdgeHistory> History { get; set; } =
        ImmutableSortedDictionary.Create<string, EdgeHistory>(StringComparer.Ordinal);

    /// <summary>This edge at its newest measurement; null if it has had none that can teach.</summary>
    [JsonInclude]
    internal MeasuredEdge? AsMeasured { get; set; }

    /// <summary>The pairing in which this edge began, and what was expected of it there. </summary>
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

    /// <summary>It may have cut much before its use was counted.</summary>
    [JsonInclude]
    internal bool IsUnfitToTeach { get; set; }

    /// <summary>Its load has jumped for good, so only a measurement can say how it wore.</summary>
    [JsonInclude]
    internal bool HasJumped { get; set; }

    /// <summary>Its fitting or its removal was inferred, so it teaches less.</summary>
    [JsonInclude]
    internal bool IsInferred { get; set; }

    /// <summary>It has only the few particles that stand for an edge which may or may not be there.</summary>
    internal bool IsSketch => Blocks.Length == WearFilter.SketchBlocks;

    /// <summary>The quantiles behind the estimate, kept until the particles change.</summary>
    internal double[]? WearShares { get; set; }

    /// <summary>How far the estimates of measured edges have been off: on this tool, or else in the log of a fitted model.</summary>
    internal double UsualMissMm(WearModel model) =>
        MissMmVariance > 0 ? Math.Sqrt(MissMmVariance) : model.UsualHalfWidthMm / Forecast.IntervalDeviations ?? 0;

    internal void ForgetLessons()
    {
        Experience.Clear();
        History = History.Clear();
    }

    internal WearState Copy() =>
        CopyWith([.. Blocks], channels.ToDictionary(each => each.Key, each => each.Value.Copy()));

    internal WearState CopyWith(Particles[] blocks, Dictionary<string, LoadChannel> ownChannels)
    {
        var copy = (WearState)MemberwiseClone();
        copy.chance = new(chance.State);
        copy.channels = ownChannels;
        copy.experience = new(experience);
        copy.Blocks = blocks;
        return copy;
    }

    /// <summary>Only to read figures from: the particles of several possible edges, each edge with its chance.</summary>
    internal WearState MixedWith(double ownChance, IEnumerable<(WearState Edge, double Chance)> others)
    {
        var mixed = (WearState)MemberwiseClone();
        mixed.WearShares = null;
        mixed.Blocks =
        [
            .. from each in others.Prepend((Edge: this, Chance: ownChance))
            from some in each.Edge.Blocks
            select some with
            {
                Weight = some.Weight * each.Chance,
            },
        ];
        return mixed;
    }

    internal bool IsWhole()
    {
        var edgeIsWhole =
            this is
            { Blocks.Length: ParticleBlocks.Count or WearFilter.SketchBlocks, WearLimitMm: > 0, Pairing: not null };
        var lessonsAreWhole =
            Experience?.Values.All(own => own?.IsWhole() == true) == true && Expected?.IsWhole() != false;
        var historyIsWhole =
            History?.Values.All(own => own?.IsWhole() == true) == true && AsMeasured?.IsWhole() != false;
        return edgeIsWhole
            && lessonsAreWhole
            && historyIsWhole
            && Channels.Values.All(channel =>
                channel?.Blocks?.Length is { } length && (length == 0 || length == Blocks.Length + 1)
            );
    }
}
