namespace CncAdvisor.Advising.Wear;

internal sealed class FeedLoadEvidence(Evidence reading) : LoadEvidence(reading)
{
    /// <summary>The feed force follows its law this many times less well than the spindle's power does.</summary>
    private const double RegimeDoubt = 2;

    public static string ChannelAt(string place) => $"feed {place}";

    /// <summary>Null where the pass has no reading.</summary>
    public static FeedLoadEvidence? Of(string place, WearModel model, LoadReading load, double regimeChange) =>
        ReadingOf(ChannelAt(place), model.FeedLoad, load, RegimeDoubt * regimeChange) is { } reading
            ? new(reading)
            : null;
}
