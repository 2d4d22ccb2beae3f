using MathNet.Numerics.Statistics;

namespace CncAdvisor.Advising.Wear.Fitting;

/// <summary>The filter on one edge of a log. Rows may come every second, so they are gathered as a pass's samples are, and their median is the reading.</summary>
internal sealed class LoggedFilter(WearModel model)
{
    /// <summary>The share of a life that one reading spans, at least, and that the first does.</summary>
    public const double ReadingUse = 0.05;
    public const double FirstReadingUse = 0.02;

    private readonly WearFilter filter = WearFilter.Start(model, model.UsedShare, model.UsedLife);
    private readonly List<WearRow> gathered = [];
    private double minutes;
    private double nextReading = FirstReadingUse;

    public double Use => filter.State.Use;

    public Interval Take(WearRow row, double? measuredMm)
    {
        filter.Advance(
            WearLog.UseOf(row, minutes, model),
            doubt: 0,
            push: default,
            model.RemovalMm is null ? null : Survival
        );
        minutes = row.Minutes;
        gathered.Add(row);
        if (Use >= nextReading)
        {
            Read("spindle", model.SpindleLoad, each => each.SpindleLoad);
            Read("feed", model.FeedLoad, each => each.FeedLoad);
            gathered.Clear();
            nextReading = Use + ReadingUse;
        }
        if (measuredMm is { } mm)
            filter.Measure(mm);
        return filter.Estimate();
    }

    /// <summary>
    /// The chance that whoever made the log has left an edge in at a wear. With time alone, that is all that holds a long-lived
    /// edge's estimate down. A load shows that for itself, so then only wear far past the usual removal is ruled out.
    /// </summary>
    private Lanes Survival(Lanes wearMm)
    {
        var (removals, steepness) = (model.SpindleLoad ?? model.FeedLoad) is null ? (1, 2) : (2, 8);
        return 1 / (1 + Lanes.Pow(wearMm / (removals * model.RemovalMm!.Value), steepness));
    }

    private void Read(string name, ChannelModel? channel, Func<WearRow, double?> load)
    {
        var loads = gathered.Select(row => WearLog.LnLoad(row, load(row), channel)).OfType<double>().ToList();
        if (loads is not [])
            filter.Observe(new(name, channel!, loads.Median()));
    }
}
