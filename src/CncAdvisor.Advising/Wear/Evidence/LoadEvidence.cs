namespace CncAdvisor.Advising.Wear;

/// <summary>One load of one pass, with speed and feed taken out.</summary>
/// <param name="Resolution">The least noise that the signal's steps allow; 0 where there is no reading.</param>
internal readonly record struct LoadReading(float LnLoad, float Resolution);

/// <summary>A drive's load in one pass. It counts for as much as that signal has proved to follow wear.</summary>
internal abstract class LoadEvidence(Evidence reading) : IEvidence
{
    // Bars of one heat differ by less, and no pass wears an edge this much. Run-in adds less than the last.
    private const double LeastJump = 0.22;
    private const double JumpDeviations = 5;
    private const double LeastJumpInRunIn = 0.33;

    public Evidence Reading => reading;

    public double Weigh(WearFilter edge) => edge.Weigh(reading);

    /// <summary>It lies further above what the edge's estimate expects than wear can take it.</summary>
    public bool IsJump(WearState edge, bool isRunningIn)
    {
        var channel = edge.Channels.GetValueOrDefault(reading.Channel);
        if (
            channel is null or { LevelIsInDoubt: true }
            || channel.Expected(reading.Model, edge.Blocks) is not { } expected
        )
            return false;

        var scatter = Math.Sqrt(channel.NoiseVariance + reading.Model.Wander * reading.Model.Wander);
        var byNoise = JumpDeviations * Math.Max(scatter, reading.Resolution);
        return reading.LnLoad - expected > Math.Max(isRunningIn ? LeastJumpInRunIn : LeastJump, byNoise);
    }

    /// <summary>A lathe's level is learned, so a level that the model has from a log is left out.</summary>
    protected static Evidence? ReadingOf(string channel, ChannelModel? model, LoadReading load, double regimeChange) =>
        model is null || load.Resolution == 0
            ? null
            : new(channel, model with { Level = null }, load.LnLoad, regimeChange, load.Resolution);
}
