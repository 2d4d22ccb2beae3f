namespace CncAdvisor.Advising.Wear.Lessons;

/// <summary>A reading of a load, with the wear that a measurement gives the edge at that time.</summary>
/// <param name="Use">The law's lives that the edge had used.</param>
/// <param name="Wear">With its standard deviation, as a share of the limit.</param>
/// <param name="Drift">The variance by which known causes may have moved the level since the point before.</param>
internal readonly record struct LoadPoint(float Use, float LnLoad, float Wear, float WearDoubt, float Drift = 0);

/// <summary>One sharp level of a channel. An edit of the program may give the channel another, with the next number.</summary>
internal sealed record LevelId(string Channel, int Number);

/// <summary>A few readings of one load on one measured edge.</summary>
internal sealed record LoadTrace(LevelId Level, float NoiseVariance, LoadPoint[] Points);

/// <summary>What a measured edge showed. No estimate has a part in it, so it can refute the model.</summary>
/// <param name="Basis">The <see cref="Pairing.Basis"/> of its rate.</param>
/// <param name="LnRate">The logarithm of its rate over the law's, with the error of measuring that.</param>
internal sealed record MeasuredEdge(string Basis, Push Push, Gaussian LnRate, LoadTrace[] Loads)
{
    /// <summary>The wear between the fitting and a measurement is known only by the curve, to about this share of itself.</summary>
    private const double CurveDoubt = 0.3;

    private const double LeastLife = 0.02;
    private const int FewestReadings = 3;

    /// <summary>How many of the pairing's edges had taught before it.</summary>
    public int Number { get; init; }

    public static MeasuredEdge Of(WearState edge, WearModel model, double wearMm)
    {
        var wear = wearMm / model.WearLimitMm;
        var error = model.MeasurementMm / model.WearLimitMm;
        var life = Math.Max(model.Curve.LifeAt(wear), LeastLife);
        LoadPoint PointAt(double use, double lnLoad)
        {
            var share = use / edge.Use;
            var then = model.Curve.At(life * share);
            var doubt = double.Hypot(error * share, CurveDoubt * then * (1 - share));
            return new((float)use, (float)lnLoad, (float)then, (float)doubt);
        }
        var loads =
            from each in edge.Channels.OrderBy(each => each.Key, StringComparer.Ordinal)
            let channel = each.Value
            where channel is { IsBegun: true, ReadingsOnEdge: >= FewestReadings }
            select new LoadTrace(
                new(each.Key, channel.LevelNumber),
                (float)channel.NoiseVariance,
                [
                    PointAt(channel.FirstUse, channel.FirstLevel),
                    PointAt(channel.LastUse, channel.LastLevel) with
                    {
                        Drift = (float)channel.DriftOnEdge,
                    },
                ]
            );
        var lnRate = new Gaussian(Math.Log(life / edge.Use), LnLifeVariance(model, wear, error));
        return new(edge.Expected!.Experience.Basis, edge.MeanPush, lnRate, [.. loads]);
    }

    public bool IsWhole() =>
        Basis is not null && Loads?.All(trace => trace is { Level.Channel: not null, Points.Length: > 0 }) == true;

    /// <summary>Little wear says little of the life that is used, since much of it is run-in.</summary>
    private static double LnLifeVariance(WearModel model, double wear, double error)
    {
        var reach = double.Hypot(error, NewEdge.RunInScatter * model.Curve.RunIn * Math.Max(0, 1 - wear));
        double LnLifeAt(double share) => Math.Log(Math.Max(model.Curve.LifeAt(Math.Max(share, 0)), LeastLife));
        return Math.Pow((LnLifeAt(wear + reach) - LnLifeAt(wear - reach)) / 2, 2);
    }
}
