using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace CncAdvisor.Advising.Wear.Fitting;

/// <summary>
/// Learns one load signal from measured edges, by the likelihood of the very filter that will later read it. A signal
/// that strays from wear comes out with much noise and wander and little trust, and so counts for little.
/// </summary>
internal static class ChannelFit
{
    private const int FewestToLeaveOut = 3;
    private const double UnknownGainScatter = 0.1;
    private const double RiseDoubtOfOneEdge = 0.3;
    private const double MostScatter = 5;

    /// <summary>The exponents of a load in speed, feed and depth, for what the log does not vary.</summary>
    private static readonly double[] LevelPrior = [0, 0.5, 0.7];

    /// <summary>The fitted figures' usual values and, in logarithms, how far each is expected to differ from that.</summary>
    private static readonly (double Usual, double Doubt)[] Priors =
    [
        (0.4, 1.5), // Rise
        (1, 0.5), // Shape
        (0.25, 0.7), // RiseScatter
        (0.05, 1.5), // GainScatter
        (0.03, 1.5), // Noise
        (0.03, 1), // Wander
        (0.25, 1), // WanderLife
    ];

    /// <summary>Null where the load cannot be read, or where even the most worn edge does not lift it clear of its scatter.</summary>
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

        // The sharp level depends on the rise, and the rise on the level, so they are fitted in turn.
        var channel = new ChannelModel { Rise = Priors[0].Usual, Ceiling = ceiling };
        for (var round = 0; round < 2; round++)
            channel = Refit(channel, usable, load, model);
        var mostWear = usable.Max(edge => edge.Max(row => row.WearMm!.Value)) / model.WearLimitMm;
        return channel.StandsClear(
            channel.RiseAt(mostWear),
            channel.Noise * channel.Noise + channel.GainScatter * channel.GainScatter
        )
            ? channel
            : null;
    }

    private static ChannelModel Refit(
        ChannelModel before,
        List<WearRow[]> edges,
        Func<WearRow, double?> load,
        WearModel model
    )
    {
        var rpms = edges.SelectMany(edge => edge).Select(row => row.SpindleRpm).OfType<double>().ToList();
        var (level, errors) = RegimeRegression.Fit(
            [.. edges.Select(edge => (edge, SharpLevel(edge, load, before, model)))],
            LevelPrior
        );
        var flat = before with
        {
            Level = level with { SpindleRpm = rpms.Count > 0 ? Math.Exp(rpms.Average(Math.Log)) : null },
        };
        var likelihood = new ChannelLikelihood(
            edges.ConvertAll(edge => Array.ConvertAll(edge, row => ReadingOf(row, load(row), flat, model)))
        );
        var best = Minimise(x => x.DotProduct(x) / 2 - likelihood.Of(Decode(x, flat)).Sum(edge => edge.LnLikelihood));
        var channel = Decode(best, flat);
        // The fit has seen these edges' levels; a new edge strays as far as one that was left out.
        var leftOut = RegimeRegression.Spread(
            errors,
            edges.Count < FewestToLeaveOut ? UnknownGainScatter : channel.GainScatter
        );
        return channel with
        {
            Trust = (likelihood.Of(channel).Sum(edge => edge.Trust) + 0.5) / (edges.Count + 1),
            RiseDoubt = RiseDoubtOfOneEdge / Math.Sqrt(edges.Count),
            GainScatter = Math.Clamp(leftOut, channel.GainScatter, MostScatter),
        };
    }

    private static ChannelReading ReadingOf(WearRow row, double? load, ChannelModel channel, WearModel model) =>
        new(
            WearLog.LnLoad(row, load, channel)!.Value,
            row.WearMm!.Value / model.WearLimitMm,
            WearLog.UseOf(row, sinceMinutes: 0, model),
            Math.Log(row.SpindleRpm / channel.Level!.SpindleRpm ?? 1)
        );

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

    /// <summary>The rows gathered as <see cref="LoggedFilter"/> gathers them, each reading with its median row's load.</summary>
    private static IEnumerable<WearRow> Readings(
        IEnumerable<WearRow> edge,
        Func<WearRow, double?> load,
        WearModel model
    )
    {
        var gathered = new List<WearRow>();
        var nextReading = LoggedFilter.FirstReadingUse;
        foreach (var row in edge)
        {
            gathered.Add(row);
            var use = WearLog.UseOf(row, sinceMinutes: 0, model);
            if (use < nextReading)
                continue;
            yield return gathered.OrderBy(each => Math.Abs(load(each)!.Value)).ElementAt(gathered.Count / 2) with
            {
                Minutes = row.Minutes,
                WearMm = row.WearMm,
            };
            gathered.Clear();
            nextReading = use + LoggedFilter.ReadingUse;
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
}
