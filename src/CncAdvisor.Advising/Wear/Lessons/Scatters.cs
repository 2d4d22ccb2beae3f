namespace CncAdvisor.Advising.Wear.Lessons;

/// <summary>How one tool's measured edges have scattered. These figures take the place of the model's.</summary>
/// <param name="Size">With its rise, which no <see cref="Unknown"/> holds.</param>
/// <param name="Rate">A standard deviation of its logarithm, from edge to edge.</param>
internal sealed record Scatters(double Rate, Steadiness? Spindle, Steadiness? Feed, SignalCalibration? Size)
{
    public WearModel ApplyTo(WearModel model) =>
        model with
        {
            RateScatter = Rate,
            SpindleLoad = Applied(Spindle, model.SpindleLoad),
            FeedLoad = Applied(Feed, model.FeedLoad),
            Size = Size?.ApplyTo(model.Size) ?? model.Size,
        };

    private static ChannelModel? Applied(Steadiness? seen, ChannelModel? channel) =>
        channel is null ? null : seen?.ApplyTo(channel) ?? channel;
}
