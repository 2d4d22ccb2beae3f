namespace CncAdvisor.Advising.Passes;

/// <summary>
/// Sorts a finished pass into air, cutting and steady cutting. Only steady cutting says anything of wear: spin-up,
/// braking and the rpm ramp of constant surface speed load the spindle through its inertia.
/// </summary>
internal sealed class PassAnalysis
{
    private readonly Moment[] moments;
    private readonly bool[] settled;
    private readonly double[] idle;

    /// <param name="assumedIdle">The idle load to use while none has been seen.</param>
    /// <param name="usualNetLoad">This tool's load in earlier passes, 0 if unknown.</param>
    public PassAnalysis(OpenPass pass, LoadMeter meter, double assumedIdle, double usualNetLoad)
    {
        moments = [.. pass.Moments];
        settled = SettledRpm();
        LearnIdle(meter);
        IdleIsAssumed = meter.Idle.Count == 0;
        idle = new double[moments.Length];
        for (var i = 0; i < moments.Length; i++)
            idle[i] =
                i > 0 && moments[i].Rpm == moments[i - 1].Rpm
                    ? idle[i - 1]
                    : meter.IdleAt(moments[i].Rpm) ?? assumedIdle;

        var feeding = Where(i => moments[i].Feed > 0);
        var readable = feeding.FindAll(i => settled[i] && moments[i].Load >= 0);
        var high = Quantile(readable, Net, 0.9);
        IsLoaded = high >= meter.LeastUsefulLoad;
        // Where load cannot tell metal from air, all feeding counts as cutting: too much wear is the safe mistake.
        var threshold =
            IsLoaded || high >= 5
                ? Math.Max(2, 0.15 * Math.Min(high, usualNetLoad > 0 ? usualNetLoad : high))
                : double.NegativeInfinity;
        var inMetal = Array.ConvertAll(moments, _ => false);
        foreach (var i in feeding)
            inMetal[i] = moments[i].Load < 0 || Net(i) > threshold;
        Cutting = [.. feeding.Where(i => inMetal[i]).Select(i => moments[i])];

        // The entry and the exit of each cut are left out, and so is a lone spike.
        var steady = readable.FindAll(i =>
            i > 0 && i + 1 < moments.Length && inMetal[i - 1] && inMetal[i] && inMetal[i + 1] && !IsSpike(i)
        );
        Steady = [.. steady.Select(i => (moments[i], Net(i)))];
        NetLoad = steady.Count > 0 ? Mean(steady, Net) : null;
        IdleLoad = steady.Count > 0 ? Mean(steady, i => idle[i]) : null;
        var air = readable.FindAll(i => !inMetal[i] && moments[i].FeedLoad >= 0);
        FeedLoadInAir = air.Count > 0 ? Quantile(air, i => moments[i].FeedLoad, 0.5) : null;
        Stretches = Runs(steady);
    }

    /// <summary>Whether the load stands far enough above idle to show wear.</summary>
    public bool IsLoaded { get; }
    public bool IdleIsAssumed { get; }
    public Moment[] Cutting { get; }
    public (Moment Moment, double NetLoad)[] Steady { get; }
    public double? NetLoad { get; }
    public double? IdleLoad { get; }
    public double? FeedLoadInAir { get; }
    public List<(double From, double To)> Stretches { get; }

    public double CuttingSeconds => Cutting.Sum(moment => moment.Seconds);

    public double MeanOverCutting(Func<Moment, double> value) =>
        Cutting.Sum(m => value(m) * m.Seconds) / CuttingSeconds;

    /// <summary>The highest rpm, if the spindle ramped up to it and then stayed there, as it does at a clamp.</summary>
    public double? PlateauAfterRamp()
    {
        var top = Cutting.Max(moment => moment.Rpm);
        var first = Array.FindIndex(Cutting, moment => moment.Rpm >= 0.995 * top);
        var ramp = 0;
        while (
            first - ramp > 0
            && Cutting[first - ramp - 1] is var earlier
            && earlier.Rpm < Cutting[first - ramp].Rpm
            && earlier.SpindlePct == Cutting[first].SpindlePct
            && (earlier.Diameter == 0 || earlier.Diameter > Cutting[first - ramp].Diameter)
        )
            ramp++;
        var rampSeconds = Cutting[first].At - Cutting[first - ramp].At;
        var held = Cutting.Where(moment => moment.Rpm >= 0.995 * top).ToList();
        return ramp >= 3 && rampSeconds >= 3 && held.Count >= 3 && held.Sum(moment => moment.Seconds) >= 1 ? top : null;
    }

    private double Net(int i) => moments[i].Load - idle[i];

    private bool IsSpike(int i) => moments[i].Load > 1.3 * Math.Max(moments[i - 1].Load, moments[i + 1].Load) + 3;

    /// <summary>Rpm is settled where it is within 2.5% of what it was and will be, half a second and at least one sample away.</summary>
    private bool[] SettledRpm()
    {
        var result = new bool[moments.Length];
        for (int i = 1, back = 0, ahead = 0; i < moments.Length; i++)
        {
            while (back + 1 < i && moments[i].At - moments[back + 1].At >= 0.5)
                back++;
            while (ahead + 1 < moments.Length && (ahead <= i || moments[ahead].At - moments[i].At < 0.5))
                ahead++;
            var (rpm, room) = (moments[i].Rpm, 0.025 * moments[i].Rpm + 1);
            result[i] =
                rpm >= 1 && Math.Abs(moments[back].Rpm - rpm) <= room && Math.Abs(moments[ahead].Rpm - rpm) <= room;
        }
        return result;
    }

    /// <summary>
    /// At each speed the lowest loads are idle if the tool was not feeding then, or if they agree with the idle load
    /// known so far, or, knowing none, if they lie far below the cut, or clearly below it in a short approach.
    /// </summary>
    private void LearnIdle(LoadMeter meter)
    {
        foreach (
            var band in Where(i => settled[i] && moments[i].Load >= 0).GroupBy(i => LoadMeter.BandOf(moments[i].Rpm))
        )
        {
            var all = band.ToList();
            var (least, high) = (all.Min(i => moments[i].Load), Quantile(all, i => moments[i].Load, 0.9));
            var low = all.FindAll(i => moments[i].Load <= least + Math.Max(3, 0.15 * (high - least)));
            var (rpm, level) = (low.Average(i => moments[i].Rpm), low.Average(i => moments[i].Load));
            var agrees = meter.IdleAt(rpm) is { } known
                ? level <= known + (meter.Idle.ContainsKey(band.Key) ? 2 + 0.15 * known : 3 + 0.6 * known)
                : level < 0.6 * high || (high - level >= 8 && low[0] == all[0] && low.Count < all.Count / 4);
            if (agrees || low.Count(i => moments[i].Feed == 0) > low.Count / 2)
                meter.NoteIdle(rpm, level, low.Count);
        }
    }

    private List<(double, double)> Runs(List<int> indices)
    {
        var runs = new List<(double From, double To)>();
        for (var k = 0; k < indices.Count; k++)
        {
            var (from, to) = (moments[indices[k]].At, moments[indices[k]].At + moments[indices[k]].Seconds);
            if (k > 0 && indices[k] - indices[k - 1] <= 2)
                runs[^1] = (runs[^1].From, to);
            else
                runs.Add((from, to));
        }
        return runs;
    }

    private List<int> Where(Func<int, bool> test) => [.. Enumerable.Range(0, moments.Length).Where(test)];

    private double Mean(List<int> indices, Func<int, double> value) =>
        indices.Sum(i => value(i) * moments[i].Travel) / indices.Sum(i => moments[i].Travel);

    private static double Quantile(List<int> indices, Func<int, double> value, double share)
    {
        var values = indices.ConvertAll(i => value(i));
        values.Sort();
        return values.Count == 0 ? 0 : values[(int)(share * (values.Count - 1) + 0.5)];
    }
}
