namespace CncAdvisor.Advising.Wear;

/// <summary>One reading of one load signal.</summary>
/// <param name="Channel">The signal and the program, since each program has its own level.</param>
/// <param name="LnLoad">The logarithm of load over what the regime alone would give.</param>
/// <param name="RegimeChange">How far the regime moved since the last reading, in logarithms; its correction is never perfect.</param>
/// <param name="Resolution">The least noise that the signal's steps allow.</param>
public sealed record Evidence(
    string Channel,
    ChannelModel Model,
    double LnLoad,
    double RegimeChange = 0,
    double Resolution = 0
)
{
    /// <summary>The variance by which the signal's level may have moved so far, for a cause that is known, such as heat.</summary>
    internal double DriftVariance { get; init; }
}
