using CncAdvisor.Advising.Wear.Lessons;

namespace CncAdvisor.Advising.Wear;

internal sealed class SpindleLoadEvidence(Evidence reading) : LoadEvidence(reading)
{
    // A load that has climbed by what so many lives would add, were it so many deviations more sensitive than is expected,
    // puts the wear at about this share of its limit.
    private const double RunawayLives = 1.1;
    private const double RunawayDeviations = 0.5;
    private const double RunawayWearShare = 0.9;
    private const double RunawayErrorShare = 0.1;

    public static string ChannelAt(string place) => $"spindle {place}";

    /// <summary>Null where the pass has no reading.</summary>
    public static SpindleLoadEvidence? Of(string place, WearModel model, LoadReading load, double regimeChange) =>
        ReadingOf(ChannelAt(place), model.SpindleLoad, load, regimeChange) is { } reading ? new(reading) : null;

    /// <summary>The filter may put one rise after another down to the bar. No bar explains them all, so such an edge is near its end.</summary>
    public void CatchRunaway(WearFilter edge)
    {
        var limit = edge.Model.WearLimitMm;
        var channel = edge.State.Channels[Reading.Channel];
        var rise = edge.Expected[Unknown.SpindleRise];
        var ofAWholeLife =
            Reading.Model.RiseAt(RunawayLives) * Math.Exp(rise.Mean + RunawayDeviations * rise.Deviation);
        // In a signal that hardly rises, noise could make such a climb. Half of it must stand clear of that.
        var isClear = Reading.Model.StandsClear(ofAWholeLife / 2, channel.NoiseVariance);
        if (channel.HeldClimb > ofAWholeLife && isClear && edge.Estimate().Value < RunawayWearShare * limit)
            edge.MoveTo(RunawayWearShare * limit, RunawayErrorShare * limit);
    }
}
