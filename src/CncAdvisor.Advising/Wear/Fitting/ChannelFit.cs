using CncAdvisor.Advising.Wear.Lessons;
using MathNet.Numerics.Statistics;

namespace CncAdvisor.Advising.Wear.Fitting;

/// <summary>Learns one load signal from the measured edges of a log: its sharp level by regime here, and the rest as a lathe would.</summary>
internal static class ChannelFit
{
    private const int FewestToLeaveOut = 3;
    private const double UnknownGainScatter = 0.1;
    private const double MostScatter = 5;
    private const double LeastNoise = 0.003;

    /// <summary>The <see cref="ChannelModel.Shape"/> of a load that stays flat until the edge is well worn.</summary>
    private const double LateShape = 2.5;

    /// <summary>Such a load says nothing of a young edge, so that shape must explain each edge this much better, as a logarithm.</summary>
    private const double LateShapeEvidence = 0.8;

    /// <summary>Of a longer edge, some readings are left out.</summary>
    private const int MostPointsAnEdge = 16;

    /// <summary>The exponents of a load in speed, feed and depth, for what the log does not vary.</summary>
    private static readonly double[] LevelPrior = [0, 0.5, 0.7];

    /// <summary>What is expected of a signal in a log, of which not even the unit is known.</summary>
    private static readonly ChannelModel AnySignal = new()
    {
        Rise = 0.4,
        RiseDoubt = 1,
        GainScatter = 0.03,
        Wander = 0.03,
    };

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
        (ChannelModel Channel, double LnEvidence) InShape(double shape)
        {
            var first = Refit(AnySignal with { Ceiling = ceiling, Shape = shape }, usable, load, model);
            return Refit(first.Channel, usable, load, model);
        }
        var (straight, late) = (InShape(1), InShape(LateShape));
        var channel = (
            late.LnEvidence - straight.LnEvidence > LateShapeEvidence * usable.Count ? late : straight
        ).Channel;
        var mostWear = usable.Max(edge => edge.Max(row => row.WearMm!.Value)) / model.WearLimitMm;
        return channel.StandsClear(
            channel.RiseAt(mostWear),
            channel.Noise * channel.Noise + channel.GainScatter * channel.GainScatter
        )
            ? channel
            : null;
    }

    private static (ChannelModel Channel, double LnEvidence) Refit(
        ChannelModel before,
        List<WearRow[]> edges,
        Func<WearRow, double?> load,
        WearModel model
    )
    {
        var (level, errors) = RegimeRegression.Fit(
            [.. edges.Select(edge => (edge, SharpLevel(edge, load, before, model)))],
            LevelPrior
        );
        var channel = AnySignal with
        {
            Shape = before.Shape,
            Rise = before.Rise,
            Level = level,
            Ceiling = before.Ceiling,
        };
        var points = edges.ConvertAll(edge => Array.ConvertAll(edge, row => PointOf(row, load(row), channel, model)));
        var noise = NoiseOf(points, channel);
        var fit = new SignalFit(
            points.ConvertAll(own => new LoadTrace(new("", 0), (float)(noise * noise), Thinned(own))),
            channel
        ).Run();
        // The fit has seen these edges' levels; a new edge strays as far as one that was left out.
        var leftOut = RegimeRegression.Spread(
            errors,
            edges.Count < FewestToLeaveOut ? UnknownGainScatter : fit.Steadiness.Level
        );
        var fitted = fit.ApplyTo(channel);
        channel = fitted with
        {
            Rise = Math.Clamp(fitted.Rise, 0.001, 100),
            RiseScatter = Math.Min(fitted.RiseScatter, MostScatter),
            GainScatter = Math.Min(Math.Max(leftOut, fitted.GainScatter), MostScatter),
            Noise = noise,
            Level = level with { Value = level.Value * Math.Exp(fit.SharpLevel.Mean) },
        };
        return (channel, fit.LnEvidence);
    }

    private static LoadPoint PointOf(WearRow row, double? load, ChannelModel channel, WearModel model) =>
        new(
            (float)WearLog.UseOf(row, sinceMinutes: 0, model),
            (float)WearLog.LnLoad(row, load, channel)!.Value,
            (float)(row.WearMm!.Value / model.WearLimitMm),
            (float)(model.MeasurementMm / model.WearLimitMm)
        );

    /// <summary>From the median difference between one reading and the next, which slow errors of the model hardly touch.</summary>
    private static double NoiseOf(List<LoadPoint[]> edges, ChannelModel channel)
    {
        const double MedianDifference = 0.954;
        double Residual(LoadPoint point) => point.LnLoad - channel.RiseAt(point.Wear);
        var differences = edges.SelectMany(edge =>
            edge.Zip(edge.Skip(1), (a, b) => Math.Abs(Residual(b) - Residual(a)))
        );
        return Math.Clamp(differences.ToList().Median() / MedianDifference, LeastNoise, MostScatter);
    }

    private static LoadPoint[] Thinned(LoadPoint[] points)
    {
        var stride = (points.Length - 1) / MostPointsAnEdge + 1;
        return [.. points.Where((_, i) => (points.Length - 1 - i) % stride == 0)];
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
        edge.Select(row => Math.Log(Math.Abs(load(row)!.Value)) - channel.RiseAt(row.WearMm!.Value / model.WearLimitMm))
            .Order()
            .ElementAt(edge.Length / 2);
}
