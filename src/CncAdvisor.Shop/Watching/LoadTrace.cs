using CncAdvisor.Advising;

namespace CncAdvisor.Shop.Watching;

/// <summary>The last few minutes of a lathe's spindle load.</summary>
internal sealed class LoadTrace
{
    private const int MostPoints = 400;

    /// <summary>Old points go in lots, since each removal moves all the rest.</summary>
    private const int DroppedAtOnce = 40;
    private static readonly TimeSpan Step = TimeSpan.FromSeconds(0.45);
    private static readonly TimeSpan LongestGap = TimeSpan.FromMinutes(10);

    private readonly List<LoadReading> points = new(MostPoints);

    public LoadReading[] Points()
    {
        lock (points)
            return [.. points];
    }

    public void Note(Sample sample)
    {
        var since = points is [.., var newest] ? sample.Time - newest.Time : Step;
        if (sample.SpindleLoadPct is not { } load || since.Duration() < Step)
            return;
        lock (points)
        {
            // A gap, or a clock that was set, starts the plot afresh.
            if (since < TimeSpan.Zero || since > LongestGap)
                points.Clear();
            if (points.Count >= MostPoints)
                points.RemoveRange(0, DroppedAtOnce);
            points.Add(new(sample.Time, (float)load, Steady: false));
        }
    }

    /// <summary>Shades a finished pass's steady cutting.</summary>
    public void Mark(Pass pass)
    {
        lock (points)
        {
            for (var i = points.Count - 1; i >= 0 && points[i].Time >= pass.Start; i--)
            {
                var at = (points[i].Time - pass.Start).TotalSeconds;
                points[i] = points[i] with
                {
                    Steady = pass.Stretches.Any(stretch => at >= stretch.From && at < stretch.To),
                };
            }
        }
    }
}
