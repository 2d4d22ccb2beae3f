namespace CncAdvisor.Advising.Operations;

/// <summary>How a tool cut one part.</summary>
/// <param name="Edits">How often its operation had been edited by then.</param>
/// <param name="FeedPct">The feed a revolution, as a percentage of the job's.</param>
internal sealed record MadePart(string Program, int Edits, double SpindlePct, double FeedPct, double WearMm);

internal sealed record FinishReading(MadePart Part, double RaUm);
