using CncAdvisor.Advising.Wear;

namespace CncAdvisor.Advising.Tooling;

[Flags]
internal enum CuttingMarks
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
}

/// <summary>One load of one pass, with speed and feed taken out.</summary>
/// <param name="Resolution">The least noise that the signal's steps allow; 0 where there is no reading.</param>
internal readonly record struct LoadReading(float LnLoad, float Resolution);

/// <summary>
/// All that one pass does to its edge, so that it can be done again. Hundreds are stored after every pass, so they are
/// packed: the order of the properties is part of the stored format.
/// </summary>
internal readonly record struct Cutting
{
    /// <summary>In Unix milliseconds, on the lathe's clock.</summary>
    public long EndedAt { get; init; }

    /// <summary>The lathe's count of cycles, which tells the passes of one part from those of the next.</summary>
    public int Cycle { get; init; }

    /// <summary>Its program and call, as an index that the ledger sets.</summary>
    public int Place { get; init; }

    /// <summary>How often its operation had been edited.</summary>
    public int Edits { get; init; }
    public CuttingMarks Marks { get; init; }
    public float Minutes { get; init; }

    /// <summary>The share of a life that it took, and that figure's relative error.</summary>
    public float Use { get; init; }
    public float Doubt { get; init; }

    /// <summary>Keeps the place of a figure that only version 3 read.</summary>
    public float Spare { get; init; }
    public LoadReading SpindleLoad { get; init; }
    public LoadReading FeedLoad { get; init; }
    public float RegimeChange { get; init; }

    /// <summary>Its speed and its feed a revolution, as percentages of the job's.</summary>
    public float SpindlePct { get; init; }
    public float FeedPct { get; init; }

    /// <summary>The control's life counter; below 0 where there is none.</summary>
    public float LifeCounter { get; init; }

    public DateTimeOffset Time => DateTimeOffset.FromUnixTimeMilliseconds(EndedAt);

    public Push Push => Push.Of(SpindlePct, FeedPct);

    public bool Is(CuttingMarks mark) => (Marks & mark) != 0;
}
