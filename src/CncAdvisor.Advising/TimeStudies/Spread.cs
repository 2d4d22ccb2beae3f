namespace CncAdvisor.Advising.TimeStudies;

/// <summary>The durations that lie clearly above a job's good ones.</summary>
/// <param name="GoodSeconds">What the good ones take.</param>
/// <param name="Seconds">Above that, over all the long ones.</param>
internal sealed record Excess(double GoodSeconds, int Count, double Seconds);

/// <summary>A histogram of durations, in bins 1% wide, so that any number of them takes the same memory.</summary>
internal sealed class Spread
{
    private const double BinWidth = 0.01;

    // One duration in five is a good one, and the shortest among those show how far good ones scatter.
    private const double GoodShare = 0.2;
    private const double BestShare = 0.05;
    private const double ScattersAstray = 6;
    private const double LeastMarginSeconds = 15;
    private const double UsualMarginSeconds = 60;

    private readonly SortedList<int, (int Count, double Sum)> bins = [];

    public int Count { get; private set; }

    public void Add(double seconds)
    {
        var index = (int)Math.Round(Math.Log(1 + seconds) / BinWidth);
        var (count, sum) = bins.GetValueOrDefault(index);
        bins[index] = (count + 1, sum + seconds);
        Count++;
    }

    /// <summary>Null if there are none.</summary>
    /// <param name="fromSeconds">Shorter ones are left out.</param>
    public double? Quantile(double share, double fromSeconds = 0) =>
        Reaching(share, bin => bin.Sum >= fromSeconds * bin.Count ? bin.Count : 0);

    /// <summary>Half of all the time is spent in longer ones.</summary>
    public double? MedianByTime() => Reaching(0.5, bin => bin.Sum);

    /// <summary>Measures these against the good ones of another spread, which has at least one.</summary>
    public Excess Beyond(Spread own)
    {
        var good = own.Quantile(GoodShare)!.Value;
        var scatter = good - own.Quantile(BestShare)!.Value;
        var margin = Math.Clamp(ScattersAstray * scatter, LeastMarginSeconds, Math.Max(UsualMarginSeconds, good));
        var slow = bins.Values.Where(bin => bin.Sum / bin.Count > good + margin).ToList();
        return new(good, slow.Sum(bin => bin.Count), slow.Sum(bin => bin.Sum - bin.Count * good));
    }

    private double? Reaching(double share, Func<(int Count, double Sum), double> weightOf)
    {
        var left = share * bins.Values.Sum(weightOf);
        foreach (var bin in bins.Values.Where(bin => weightOf(bin) > 0))
        {
            left -= weightOf(bin);
            if (left <= 0)
                return bin.Sum / bin.Count;
        }
        return null;
    }
}
