using CncAdvisor.Advising.Wear;
using MathNet.Numerics.Statistics;

namespace CncAdvisor.Advising.Calibration;

/// <summary>One edge of a log. Rows may come every second, so they are gathered as a pass's samples are, and their median is the reading.</summary>
internal sealed class LoggedEdge(WearModel model)
{
    /// <summary>The share of a life that one reading spans, at least.</summary>
    public const double ReadingUse = 0.05;

    private readonly WearFilter filter = WearFilter.Start(model, model.UsedShare, model.UsedLife);
    private readonly List<WearRow> gathered = [];
    private double minutes,
        readAt = -ReadingUse * 0.6;

    public Interval Take(WearRow row, bool useMeasured)
    {
        filter.Advance(
            (row.Minutes - minutes) / model.Life!.At(row.Regime, row.Material),
            survival: model.RemovalMm is { } half ? wear => 1 / (1 + Math.Pow(wear / half, 2)) : null
        );
        minutes = row.Minutes;
        gathered.Add(row);
        if (filter.State.Use - readAt >= ReadingUse)
        {
            Read("spindle", model.SpindleLoad, each => each.SpindleLoad);
            Read("feed", model.FeedLoad, each => each.FeedLoad);
            gathered.Clear();
            readAt = filter.State.Use;
        }
        if (useMeasured && row.WearMm is { } measured)
            filter.Measure(measured);
        return filter.Estimate();
    }

    private void Read(string name, ChannelModel? channel, Func<WearRow, double?> load)
    {
        if (
            gathered.Select(row => WearLog.LnLoad(row, load(row), channel)).OfType<double>().ToList() is
            { Count: > 0 } loads
        )
            filter.Observe(new(name, channel!, loads.Median()));
    }
}
