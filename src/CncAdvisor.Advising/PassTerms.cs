namespace CncAdvisor.Advising;

/// <summary>Whose overrides the lathe really ran.</summary>
public enum RanUnder
{
    /// <summary>Both stood at 100%, whatever was advised.</summary>
    Program,
    Advice,
    Operator,
}

/// <summary>What decides with which other passes a pass may be compared.</summary>
/// <param name="Call">Which call of the tool in its cycle it was, from 0.</param>
/// <param name="Edits">How often the operation had been seen to be edited.</param>
/// <param name="AgeIsKnown">The edge was seen to be fitted, and was new then.</param>
public sealed record PassTerms(int Call, int Edits, bool AgeIsKnown)
{
    public RanUnder RanUnder { get; init; }

    /// <summary>What a trial meant the edge to run under; null outside one.</summary>
    public RanUnder? TrialArm { get; init; }
}
