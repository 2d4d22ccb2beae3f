using CncAdvisor.Advising.Motion;

namespace CncAdvisor.Advising.Operations;

/// <summary>How far an operation is from running as it will in production.</summary>
internal sealed record ProveOut
{
    /// <summary>A program whose cycles always differ, as a family of parts may, is in production after so many.</summary>
    private const int MostCycles = 8;

    /// <summary>The cycles in a row that nobody has stepped into, since its newest cut was found.</summary>
    public int CleanCycles { get; init; }

    /// <summary>Its first cycles are behind it.</summary>
    public bool IsOver { get; init; }

    /// <summary>Of its own passes in the open cycle.</summary>
    public Interruption Now { get; init; }

    /// <summary>Of any tool in its last cycle.</summary>
    public Interruption Last { get; init; }

    public ProveOut Restarted() => this with { CleanCycles = 0, IsOver = false };

    public ProveOut AfterPass(Interruption interruption) =>
        interruption > Now ? this with { Now = interruption } : this;

    /// <param name="parts">How many parts the cycle stands for.</param>
    /// <param name="isAlike">It cut as the one before did.</param>
    public ProveOut AfterCycle(Interruption interruption, int parts, bool isAlike, int cyclesNeeded)
    {
        var clean = interruption == Interruption.None ? Math.Min(CleanCycles + parts, MostCycles) : 0;
        var hasSettled = isAlike || clean == MostCycles;
        return new()
        {
            CleanCycles = clean,
            IsOver = IsOver || (hasSettled && clean >= cyclesNeeded),
            Last = interruption,
        };
    }
}
