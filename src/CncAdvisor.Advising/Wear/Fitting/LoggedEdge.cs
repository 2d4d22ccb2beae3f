namespace CncAdvisor.Advising.Wear.Fitting;

/// <summary>One edge of a log: what time says of it, and what its loads say, by the filter and read directly.</summary>
internal sealed class LoggedEdge(WearModel model)
{
    private readonly LoggedFilter byTime = new(model.OnTimeAlone());
    private readonly LoggedFilter? byLoad = (model.SpindleLoad ?? model.FeedLoad) is null ? null : new(model);
    private readonly RecentLoad? spindle = model.Direct is { } form ? new(model.SpindleLoad, form) : null;
    private readonly RecentLoad? feed = model.Direct is { } form ? new(model.FeedLoad, form) : null;

    /// <summary>By how much the direct reading fell short at the last measurement.</summary>
    private double correctionMm;

    public Accounts Take(WearRow row, bool useMeasured)
    {
        var measured = useMeasured ? row.WearMm : null;
        var time = byTime.Take(row, measured);
        if (byLoad is null)
            return new(time, time);
        var load = byLoad.Take(row, measured);
        if (Direct(row) is not { } direct)
            return new(time, load);
        correctionMm = measured - direct ?? correctionMm;
        return new(time, load with { Value = (load.Value + Math.Max(0, direct + correctionMm)) / 2 });
    }

    private double? Direct(WearRow row)
    {
        spindle?.Take(row, row.SpindleLoad, byTime.Use);
        feed?.Take(row, row.FeedLoad, byTime.Use);
        return model.Direct?.WearMm(byTime.Use, spindle?.Median, feed?.Median);
    }
}
