namespace CncAdvisor.Advising.Passes;

/// <summary>What a lathe's load signal is like, whatever the tool: its idle level by rpm, and its deadband.</summary>
public sealed class LoadMeter
{
    /// <summary>Idle load by bands of rpm. Every air cut renews it, so that warm-up is followed.</summary>
    public Dictionary<int, IdleReading> Idle { get; init; } = [];
    public int SmallSteps { get; set; }
    public int MiddleSteps { get; set; }

    /// <summary>A deadband shows as changes while feeding that pile up just above its width, with hardly any below.</summary>
    public bool IsDeadbanded() => MiddleSteps >= 8 && SmallSteps < 0.1 * MiddleSteps;

    /// <summary>The least load above idle in which a rise with wear can be seen.</summary>
    internal double LeastUsefulLoad => IsDeadbanded() ? 40 : 5;

    internal static int BandOf(double rpm) => (int)Math.Round(Math.Log(Math.Max(rpm, 1)) / 0.1);

    internal void NoteChange(double change)
    {
        if (change == 0)
            return;
        if (change < 3.5)
            SmallSteps++;
        else if (change < 8)
            MiddleSteps++;
        if (SmallSteps + MiddleSteps >= 4000)
            (SmallSteps, MiddleSteps) = (SmallSteps / 2, MiddleSteps / 2);
    }

    internal void NoteIdle(double rpm, double load, int count)
    {
        var known = IdleAt(rpm);
        var level =
            known is { } before && Idle.ContainsKey(BandOf(rpm))
                ? before + (load - before) * count / (count + 2.0)
                : load;
        // Warm-up moves the whole curve, so the other speeds follow part of the way.
        if (known is { } expected && Idle.ContainsKey(BandOf(rpm)))
        {
            foreach (var (band, reading) in Idle.ToArray())
                Idle[band] = reading with { Load = Math.Max(0, reading.Load + 0.3 * (level - expected)) };
        }
        Idle[BandOf(rpm)] = new(rpm, level);
    }

    /// <summary>Interpolated between the nearest speeds that were seen idle; null before any was.</summary>
    internal double? IdleAt(double rpm)
    {
        if (Idle.TryGetValue(BandOf(rpm), out var own))
            return own.Load;
        IdleReading? below = null,
            above = null;
        foreach (var reading in Idle.Values)
        {
            if (reading.Rpm <= rpm && !(reading.Rpm < below?.Rpm))
                below = reading;
            if (reading.Rpm > rpm && !(reading.Rpm > above?.Rpm))
                above = reading;
        }
        return below is { } low && above is { } high
            ? low.Load + (high.Load - low.Load) * (rpm - low.Rpm) / (high.Rpm - low.Rpm)
            : (below ?? above)?.Load;
    }
}

public readonly record struct IdleReading(double Rpm, double Load);
