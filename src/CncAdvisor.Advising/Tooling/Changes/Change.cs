namespace CncAdvisor.Advising.Tooling;

/// <summary>An edge change, however it came to be known.</summary>
/// <param name="Position">In the ledger.</param>
internal sealed record Change(int Position, DateTimeOffset At, Witness By)
{
    /// <summary>The wear of the edge that was taken out.</summary>
    public double? MeasuredWearMm { get; init; }

    /// <summary>The edge that was fitted had cut before: so much of a life, if that is known.</summary>
    public bool IsPartUsed { get; init; }
    public double? UsedLives { get; init; }

    /// <summary>The edge that was taken out may not be the one that was followed, which then went before it, unseen.</summary>
    public bool IsOfAnotherEdge { get; init; }

    public bool IsInferred => By is Witness.Inference or Witness.Guess;
}
