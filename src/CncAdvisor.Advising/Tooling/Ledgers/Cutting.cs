using System.Text.Json.Serialization;
using CncAdvisor.Advising.Motion;
using CncAdvisor.Advising.Operations;
using CncAdvisor.Advising.Wear;

namespace CncAdvisor.Advising.Tooling;

[Flags]
internal enum CuttingMarks : short
{
    None = 0,

    /// <summary>It is no pass, but what probably ran while nothing was heard.</summary>
    Unseen = 1,

    /// <summary>So much was unseen that the edge may have been changed meanwhile.</summary>
    LosesTrack = 2,
    MissedItsCut = 4,

    /// <summary>Its loads can be compared with those of other passes.</summary>
    Comparable = 8,

    /// <summary>The program, the job or the idle load has changed, so loads have another level from here on.</summary>
    NewLevel = 16,

    /// <summary>The tool had a job or an entry of its own in this program.</summary>
    OwnJob = 32,

    /// <summary>A request to change the edge stood before it.</summary>
    Asked = 64,

    /// <summary>The lathe was set up before it: the tool had not run this program lately.</summary>
    SetUp = 128,

    /// <summary>Nothing was cut. It only lets a chapter of the ledger end among a flood of entries.</summary>
    Blank = 256,
}

/// <summary>All that one pass showed of its edge. Nothing in it depends on the count or the wear limit, which may be corrected later.</summary>
public readonly record struct Cutting
{
    /// <summary>In Unix milliseconds, on the lathe's clock.</summary>
    public long EndedAt { get; init; }

    [JsonInclude]
    internal Place Place { get; init; }

    /// <summary>The lathe's count of cycles, which tells the passes of one part from those of the next.</summary>
    public int Cycle { get; init; }

    /// <summary>How often its operation had been edited.</summary>
    public int Edits { get; init; }

    [JsonInclude]
    internal CuttingMarks Marks { get; init; }

    [JsonInclude]
    internal Stop StopBefore { get; init; }

    [JsonInclude]
    internal Work Work { get; init; }

    /// <summary>The life that it took, moment by moment, over what its <see cref="LifeLaw"/> makes of its work.</summary>
    public float Severity { get; init; }

    /// <summary>The relative error of that life.</summary>
    public float Doubt { get; init; }

    [JsonInclude]
    internal LoadReading SpindleLoad { get; init; }

    [JsonInclude]
    internal LoadReading FeedLoad { get; init; }
    public float RegimeChange { get; init; }

    /// <summary>The control's life counter.</summary>
    public float? LifeCounter { get; init; }

    /// <summary>The X wear offset, as a change of diameter.</summary>
    public float? WearOffsetMm { get; init; }

    /// <summary>What the lathe's other stations had shown of its people by then.</summary>
    [JsonInclude]
    internal LatheHabits Elsewhere { get; init; }

    [JsonIgnore]
    public DateTimeOffset Time => DateTimeOffset.FromUnixTimeMilliseconds(EndedAt);

    [JsonIgnore]
    public bool IsPass => !Is(CuttingMarks.Unseen);

    internal bool Is(CuttingMarks mark) => (Marks & mark) != 0;
}
