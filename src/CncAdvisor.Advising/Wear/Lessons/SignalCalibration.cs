namespace CncAdvisor.Advising.Wear.Lessons;

/// <summary>How a load moves for other reasons than wear, as standard deviations of its logarithm.</summary>
/// <param name="Level">Of the sharp level, from edge to edge.</param>
/// <param name="Trust">The chance that it follows wear at all.</param>
internal sealed record Steadiness(double Level, double Wander, double Trust)
{
    public ChannelModel ApplyTo(ChannelModel channel) =>
        channel with
        {
            GainScatter = Level,
            Wander = Wander,
            Trust = Trust,
            IsProved = true,
        };
}

/// <summary>What measured edges show of one load signal.</summary>
/// <param name="LnRise">The logarithm of its rise with wear, against the model's.</param>
/// <param name="RiseScatter">How that rise differs from edge to edge, as a share of itself.</param>
/// <param name="Of">The newest edge's level, of which <paramref name="SharpLevel"/> is the logarithm.</param>
/// <param name="LnEvidence">How well the model explains the edges, for a choice between models.</param>
internal sealed record SignalCalibration(
    Gaussian LnRise,
    double RiseScatter,
    Steadiness Steadiness,
    LevelId Of,
    Gaussian SharpLevel,
    double LnEvidence
)
{
    /// <param name="channel">The one that was fitted.</param>
    public ChannelModel ApplyTo(ChannelModel channel) =>
        Steadiness.ApplyTo(channel) with
        {
            Rise = Math.Exp(channel.RiseAt(1) * Math.Exp(LnRise.Mean)) - 1,
            RiseDoubt = LnRise.Deviation,
            RiseScatter = RiseScatter,
        };

    public bool IsWhole() => Steadiness is not null && Of?.Channel is not null;
}
