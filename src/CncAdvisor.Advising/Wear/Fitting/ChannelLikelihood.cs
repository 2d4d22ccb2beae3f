namespace CncAdvisor.Advising.Wear.Fitting;

/// <summary>One reading of a load on a measured edge.</summary>
/// <param name="Wear">As a share of the limit.</param>
internal readonly record struct ChannelReading(double LnLoad, double Wear, double Use, double LnRpm);

/// <summary>How likely the readings of measured edges are, by the very filter that will later read the load. Each edge takes a lane.</summary>
internal sealed class ChannelLikelihood(List<ChannelReading[]> edges)
{
    private const double FollowsChance = 0.85;

    private readonly List<(int Edges, Step[] Steps)> groups =
    [
        .. edges.Chunk(Lanes.Width).Select(group => (group.Length, Steps(group))),
    ];

    /// <summary>For each edge, with the chance that the load followed its wear.</summary>
    public IEnumerable<(double LnLikelihood, double Trust)> Of(ChannelModel channel)
    {
        foreach (var (count, steps) in groups)
        {
            var (ifFollows, ifDeaf) = Run(steps, channel);
            for (var edge = 0; edge < count; edge++)
            {
                var trust = 1 / (1 + Math.Exp(ifDeaf[edge] - ifFollows[edge]));
                yield return (Math.Max(ifFollows[edge], ifDeaf[edge]) - Math.Log(Math.Max(trust, 1 - trust)), trust);
            }
        }
    }

    private static (Lanes IfFollows, Lanes IfDeaf) Run(Step[] steps, ChannelModel channel)
    {
        var wander = channel.Wander * channel.Wander;
        var noise = channel.Noise * channel.Noise;
        var follows = new LoadBeliefs(
            0,
            channel.GainScatter * channel.GainScatter,
            1,
            channel.RiseScatter * channel.RiseScatter,
            wander
        );
        var deaf = follows;
        Lanes ifFollows = Math.Log(FollowsChance);
        Lanes ifDeaf = Math.Log(1 - FollowsChance);
        foreach (ref var step in steps.AsSpan())
        {
            var kept = Lanes.Exp(-1 / channel.WanderLife * step.UseSince);
            var lnLoad = step.LnLoad - channel.Level!.Rpm * step.LnRpm;
            follows.Drift(kept, wander, 0);
            deaf.Drift(kept, 2 * wander, 0);
            ifFollows += step.IsRead * Lanes.Log(follows.Observe(lnLoad, channel.RiseAt(step.Wear), noise));
            ifDeaf += step.IsRead * Lanes.Log(deaf.Observe(lnLoad, 0, noise));
        }
        return (ifFollows, ifDeaf);
    }

    private static Step[] Steps(ChannelReading[][] group) =>
        [
            .. Enumerable
                .Range(0, group.Max(edge => edge.Length))
                .Select(i =>
                {
                    Lanes Each(Func<ChannelReading[], double> value) =>
                        Lanes.Of([
                            .. Enumerable
                                .Range(0, Lanes.Width)
                                .Select(lane =>
                                    i < group.ElementAtOrDefault(lane)?.Length ? (float)value(group[lane]) : 0
                                ),
                        ]);
                    return new Step(
                        Each(_ => 1),
                        Each(edge => edge[i].LnLoad),
                        Each(edge => edge[i].Wear),
                        Each(edge => Math.Max(0, edge[i].Use - (i > 0 ? edge[i - 1].Use : 0))),
                        Each(edge => edge[i].LnRpm)
                    );
                }),
        ];

    /// <param name="IsRead">0 in the lane of an edge that has ended.</param>
    private readonly record struct Step(Lanes IsRead, Lanes LnLoad, Lanes Wear, Lanes UseSince, Lanes LnRpm);
}
