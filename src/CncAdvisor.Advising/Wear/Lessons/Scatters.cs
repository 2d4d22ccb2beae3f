namespace CncAdvisor.Advising.Wear.Lessons;

/// <summary>How one tool's measured edges have scattered. These figures take the place of the model's.</summary>
/// <param name="Rate">A standard deviation of its logarithm, from edge to edge.</param>
internal sealed record Scatters(double Rate, Steadiness? Spindle, Steadiness? Feed)
{
    public WearModel ApplyTo(WearModel model) =>
        model with
        {
            RateScatter = Rate,
            SpindleLoad = Applied(Spindle, model.SpindleLoad),
            FeedLoad = Applied(Feed, model.FeedLoad),
        };

    private static ChannelModel? Applied(Steadiness? seen, ChannelModel? channel) =>
        seen is null || channel is null
            ? channel
            : channel with
            {
                GainScatter = seen.Level,
                Wander = seen.Wander,
                IsProved = true,
                Trust = seen.Trust,
            };
}
