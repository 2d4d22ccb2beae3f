using CncAdvisor.Advising.Wear;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace CncAdvisor.Advising.Calibration;

/// <summary>
/// Learns one load signal from measured edges, by the likelihood of the very filter that will later read it. A signal
/// that strays from wear comes out with much noise and wander and little trust, and so counts for little.
/// </summary>
internal static class ChannelFit
{
    /// <summary>The fitted figures' usual values and, in logarithms, how far each is expected to differ from that.</summary>
    private static readonly (double Usual, double Doubt)[] Priors =
    [
        (0.4, 1.5),
        (1, 0.5),
        (0.25, 0.7),
        (0.05, 1.5),
        (0.03, 1.5),
        (0.03, 1),
        (0.25, 1),
    ];

    public static ChannelModel? Fit(List<WearRow[]> edges, Func<WearRow, double?> load, WearModel model)
    {
        var ceiling = Ceiling([.. edges.SelectMany(edge => edge).Select(load).OfType<double>().Select(Math.Abs)]);
        var usable = edges
            .Select(edge => Interpolated(edge).Where(row => WearLog.IsReadable(load(row), ceiling)))
            .Select(edge => Readings(edge, load, model).ToArray())
            .Where(edge => edge.Length >= 2)
            .ToList();
        if (usable.Count == 0)
            return null;

        var rpms = usable.SelectMany(edge => edge).Select(row => row.SpindleRpm).OfType<double>().ToList();
        var channel = new ChannelModel { Rise = Priors[0].Usual, Ceiling = ceiling };
        for (var round = 0; round < 2; round++)
        {
            var (level, errors) = RegimeRegression.Fit(
                [.. usable.Select(edge => (edge, SharpLevel(edge, load, channel, model)))],
                [0, 0.5, 0.7]
            );
            level = level with { SpindleRpm = rpms.Count > 0 ? Math.Exp(rpms.Average(Math.Log)) : null };
            var flat = channel with { Level = level };
            var readings = usable.ConvertAll(edge =>
                edge.Select(row => new Reading(
                        WearLog.LnLoad(row, load(row), flat)!.Value,
                        row.WearMm!.Value / model.WearLimitMm,
                        row.Minutes / model.Life!.At(row.Regime, row.Material),
                        Math.Log(row.SpindleRpm / level.SpindleRpm ?? 1)
                    ))
                    .ToArray()
            );
            var best = Minimise(x => Cost(readings, Decode(x, flat), x));
            channel = Decode(best, flat);
            var trusts = readings.Select(edge => Run(edge, channel).Trust).ToList();
            channel = channel with
            {
                Trust = (trusts.Sum() + 0.5) / (trusts.Count + 1),
                RiseDoubt = Math.Min(5, 0.3 / Math.Sqrt(usable.Count)),
                // The fit has seen these edges' levels; a new edge strays as far as one that was left out.
                GainScatter = Math.Min(
                    5,
                    Math.Max(
                        channel.GainScatter,
                        RegimeRegression.Spread(errors, usable.Count < 3 ? 0.1 : channel.GainScatter)
                    )
                ),
            };
        }
        return channel;
    }

    /// <summary>The highest value, if it repeats as only a clipped signal's does.</summary>
    private static double? Ceiling(List<double> loads)
    {
        var top = loads.DefaultIfEmpty().Max();
        var repeats = loads.Count(value => value == top);
        var distinct = loads.Distinct().Count();
        return repeats >= 3 && repeats > 3.0 * loads.Count / distinct ? top * 0.998 : null;
    }

    /// <summary>The rows between a first and a last measurement, with wear filled in by time. A new edge has none.</summary>
    private static IEnumerable<WearRow> Interpolated(WearRow[] edge)
    {
        var minutes = 0.0;
        var wear = 0.0;
        var waiting = new List<WearRow>();
        foreach (var row in edge)
        {
            waiting.Add(row);
            if (row.WearMm is not { } measured)
                continue;
            foreach (var between in waiting)
                yield return between with
                {
                    WearMm =
                        row.Minutes > minutes
                            ? wear + (measured - wear) * (between.Minutes - minutes) / (row.Minutes - minutes)
                            : measured,
                };
            waiting.Clear();
            minutes = row.Minutes;
            wear = measured;
        }
    }

    /// <summary>The rows gathered as <see cref="LoggedEdge"/> gathers them, each reading with its median row's load.</summary>
    private static IEnumerable<WearRow> Readings(
        IEnumerable<WearRow> edge,
        Func<WearRow, double?> load,
        WearModel model
    )
    {
        var gathered = new List<WearRow>();
        var readAt = -LoggedEdge.ReadingUse * 0.6;
        foreach (var row in edge)
        {
            gathered.Add(row);
            var use = row.Minutes / model.Life!.At(row.Regime, row.Material);
            if (use - readAt < LoggedEdge.ReadingUse)
                continue;
            yield return gathered.OrderBy(each => Math.Abs(load(each)!.Value)).ElementAt(gathered.Count / 2) with
            {
                Minutes = row.Minutes,
                WearMm = row.WearMm,
            };
            gathered.Clear();
            readAt = use;
        }
    }

    private static double SharpLevel(
        WearRow[] edge,
        Func<WearRow, double?> load,
        ChannelModel channel,
        WearModel model
    ) =>
        edge.Select(row =>
                Math.Log(Math.Abs(load(row)!.Value))
                - channel.RiseAt(row.WearMm!.Value / model.WearLimitMm)
                - (channel.Level?.Rpm ?? 0) * Math.Log(row.SpindleRpm / channel.Level?.SpindleRpm ?? 1)
            )
            .Order()
            .ElementAt(edge.Length / 2);

    private static ChannelModel Decode(Vector<double> x, ChannelModel channel)
    {
        double Value(int i, double least, double most) =>
            Math.Clamp(Priors[i].Usual * Math.Exp(Priors[i].Doubt * x[i]), least, most);
        return channel with
        {
            Rise = Value(0, 0.001, 100),
            Shape = Value(1, 0.3, 5),
            RiseScatter = Value(2, 0.01, 5),
            GainScatter = Value(3, 0.001, 5),
            Noise = Value(4, 0.003, 5),
            Wander = Value(5, 0.003, 5),
            WanderLife = Value(6, 0.001, 10),
            Level = channel.Level! with { Rpm = Math.Clamp(0.3 * x[7], -3, 3) },
        };
    }

    private static double Cost(List<Reading[]> edges, ChannelModel channel, Vector<double> x) =>
        x.DotProduct(x) / 2 - edges.Sum(edge => Run(edge, channel).LnLikelihood);

    private static (double LnLikelihood, double Trust) Run(Reading[] edge, ChannelModel channel)
    {
        var wander = channel.Wander * channel.Wander;
        var noise = channel.Noise * channel.Noise;
        var follows = new LoadBelief(
            new(0, channel.GainScatter * channel.GainScatter),
            new(1, channel.RiseScatter * channel.RiseScatter),
            wander
        );
        var deaf = follows;
        var ifFollows = Math.Log(0.85);
        var ifDeaf = Math.Log(0.15);
        var use = 0.0;
        foreach (var reading in edge)
        {
            var kept = Math.Exp(-Math.Max(0, reading.Use - use) / channel.WanderLife);
            var y = reading.LnLoad - channel.Level!.Rpm * reading.LnRpm;
            follows.Drift(kept, wander, 0);
            deaf.Drift(kept, 2 * wander, 0);
            ifFollows += Math.Log(follows.Observe(y, channel.RiseAt(reading.Wear), noise));
            ifDeaf += Math.Log(deaf.Observe(y, 0, noise));
            use = reading.Use;
        }
        var trust = 1 / (1 + Math.Exp(ifDeaf - ifFollows));
        return (Math.Max(ifFollows, ifDeaf) - Math.Log(Math.Max(trust, 1 - trust)), trust);
    }

    /// <summary>The best point seen, whether or not the simplex settles.</summary>
    private static Vector<double> Minimise(Func<Vector<double>, double> cost)
    {
        var best = Vector<double>.Build.Dense(Priors.Length + 1);
        var least = double.PositiveInfinity;
        var objective = ObjectiveFunction.Value(x =>
        {
            var value = cost(x);
            if (value < least)
            {
                best = x.Clone();
                least = value;
            }
            return value;
        });
        try
        {
            NelderMeadSimplex.Minimum(objective, best.Clone(), Vector<double>.Build.Dense(best.Count, 0.7), 1e-6, 700);
        }
        catch (MaximumIterationsException) { }
        return best;
    }

    private readonly record struct Reading(double LnLoad, double Wear, double Use, double LnRpm);
}
