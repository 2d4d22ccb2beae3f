using MathNet.Numerics.Statistics;

namespace CncAdvisor.Advising.Wear.Fitting;

/// <summary>The median of one load of a logged edge over its newest rows.</summary>
/// <param name="form">Says which rows, and how they are taken.</param>
internal sealed class RecentLoad(ChannelModel? channel, DirectReading form)
{
    /// <summary>Rows that come closer than this share of the window are passed over, so that a dense log costs no more.</summary>
    private const double ClosestShare = 1.0 / 64;

    private readonly Queue<(double Use, double LnLoad)> recent = [];
    private double lastUse = double.NegativeInfinity;

    /// <summary>Null until a row has been readable. An unreadable row leaves it as it was.</summary>
    public double? Median { get; private set; }

    public void Take(WearRow row, double? load, double use)
    {
        if (
            use - lastUse < ClosestShare * form.Window
            || WearLog.LnLoad(form.AllowsForRpm ? row : row with { SpindleRpm = null }, load, channel) is not { } lnLoad
        )
            return;
        lastUse = use;
        recent.Enqueue((use, lnLoad));
        while (use - recent.Peek().Use > form.Window)
            recent.Dequeue();
        Median = ArrayStatistics.MedianInplace(recent.Select(each => each.LnLoad).ToArray());
    }
}
