using CncAdvisor.Advising.Wear.Fitting;
using CncAdvisor.Advising.Wear.Lessons;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Advising.Wear;

/// <summary>Fits a wear model to edges whose wear was measured.</summary>
public static class WearFit
{
    /// <summary>Taylor's usual exponents of tool life in speed, feed and depth, for what the log does not vary.</summary>
    private static readonly double[] LifePrior = [-4, -1, -0.6];

    // A line's error is never quite nothing, and a miss counts against the wear there plus so much of the limit.
    private const double LeastError = 1e-4;
    private const double LeastWeighedWear = 0.25;

    public static WearModel Fit(IReadOnlyList<WearRow> rows, double wearLimitMm = 0.4)
    {
        var edges = rows.GroupBy(row => row.Edge).Select(edge => edge.ToArray()).Where(IsMeasured).ToList();
        if (edges.Count == 0)
            throw new InputException(
                "The log has no row with a measured wearMm above 0 to learn from; add the measurements."
            );
        return CrossValidation.Settle(edges, some => WithLoads(some, OnTime(some, wearLimitMm)));
    }

    internal static bool IsMeasured(WearRow[] edge) => edge.Any(row => row is { WearMm: > 0, Minutes: > 0 });

    private static WearModel WithLoads(List<WearRow[]> edges, WearModel model) =>
        model with
        {
            SpindleLoad = ChannelFit.Fit(edges, row => row.SpindleLoad, model),
            FeedLoad = ChannelFit.Fit(edges, row => row.FeedLoad, model),
        };

    private static WearModel OnTime(List<WearRow[]> edges, double wearLimitMm)
    {
        var model = new WearModel { Version = WearModel.CurrentVersion, WearLimitMm = wearLimitMm };

        var usualScatter = model.RateScatter;
        // An edge's own changes of regime are priced by the last round's law.
        LogLinear? life = null;
        for (var round = 0; round < 2; round++)
        {
            var particles = edges.ConvertAll(edge => History(edge, life, wearLimitMm));
            var curve = Curves()
                .MinBy(curve =>
                    particles.Sum(particle => Line(particle, curve).Error) * Unusualness(curve, particles)
                )!;
            var lines = particles.ConvertAll(particle => Line(particle, curve));
            (life, var errors) = RegimeRegression.Fit(
                [.. edges.Zip(lines, (edge, line) => (edge, -Math.Log(line.Rate)))],
                LifePrior
            );
            var rates = new RateFit(errors.ToLookup(_ => "", error => new Gaussian(error, 0)), usualScatter);
            var wander = Wander(particles, curve, lines, model.RateWander);
            var used = lines.Select(line => line.Start).Where(start => start > 0).ToList();
            model = model with
            {
                Curve = curve,
                Life = life,
                RateScatter = Math.Min(rates.Scatter, 3),
                RateDoubt = 0.3 / Math.Sqrt(edges.Count),
                RateWander = wander,
                UsedShare = (double)used.Count / edges.Count,
                UsedLife = Math.Min(2 * used.DefaultIfEmpty().Average(), 3),
                MeasurementMm = 0.015,
                RemovalMm = Math.Exp(edges.Average(edge => Math.Log(edge.Max(row => row.WearMm ?? 0)))),
            };
        }
        return model;
    }

    /// <summary>An edge's measurements, as minutes at its typical regime and shares of the limit.</summary>
    private static List<(double Minutes, double Wear)> History(WearRow[] edge, LogLinear? life, double limit)
    {
        var typical = RegimeRegression.Typical(edge.Select(row => row.Regime));
        var particle = new List<(double, double)>();
        var minutes = 0.0;
        var before = 0.0;
        foreach (var row in edge)
        {
            minutes += (row.Minutes - before) * (life is null ? 1 : life.At(typical, null) / life.At(row.Regime, null));
            before = row.Minutes;
            if (row.WearMm is { } wear)
                particle.Add((minutes, wear / limit));
        }
        var stride = (particle.Count + 19) / 20;
        return [.. particle.Where((_, i) => i == 0 || (particle.Count - 1 - i) % stride == 0)];
    }

    private static IEnumerable<WearCurve> Curves() =>
        from runIn in new[] { 0, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4 }
        from acceleration in new[] { 0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5 }
        from power in new[] { 2, 3, 4, 6 }
        select new WearCurve
        {
            RunIn = runIn,
            Acceleration = acceleration,
            Power = power,
        };

    /// <summary>Keeps a few measurements from bending the curve far from the default.</summary>
    private static double Unusualness(WearCurve curve, List<List<(double, double)>> particles)
    {
        var usual = new WearCurve();
        var distance =
            Math.Pow((curve.RunIn - usual.RunIn) / 0.1, 2)
            + Math.Pow((curve.Acceleration - usual.Acceleration) / 0.15, 2)
            + Math.Pow((curve.Power - usual.Power) / 2, 2);
        return Math.Exp(distance / Math.Max(1, particles.Sum(particle => particle.Count - 1)));
    }

    /// <summary>The life that an edge started with and its lives a minute, by least squares on wear, with the error left.</summary>
    private static (double Start, double Rate, double Error) Line(
        List<(double Minutes, double Wear)> particle,
        WearCurve curve
    )
    {
        var first = particle[0];
        var last = particle[^1];
        var start = first.Minutes < 0.02 * last.Minutes && first.Wear > 0.05 ? curve.LifeAt(first.Wear) : 0;
        double Error(double lnRate)
        {
            var rate = Math.Exp(lnRate);
            var sum = LeastError;
            foreach (var (minutes, wear) in particle)
            {
                var miss = curve.At(start + rate * minutes) - wear;
                sum += miss * miss / (LeastWeighedWear + wear);
            }
            return sum;
        }
        var guess = Math.Log(Math.Max(curve.LifeAt(particle.Max(point => point.Wear)) - start, 0.02) / last.Minutes);
        for (var step = 0.5; step > 0.003; step /= 2)
            guess = new[] { guess, guess - step, guess + step }.MinBy(Error);
        return (start, Math.Exp(guess), Error(guess));
    }

    /// <summary>How far the rate over each stretch of a quarter life strays from its edge's.</summary>
    private static double Wander(
        List<List<(double Minutes, double Wear)>> particles,
        WearCurve curve,
        List<(double Start, double Rate, double)> lines,
        double prior
    )
    {
        var strays = new List<double>();
        foreach (var (particle, line) in particles.Zip(lines))
        {
            var use = 0.0;
            var life = line.Start;
            foreach (var point in particle)
            {
                var useNow = point.Minutes * line.Rate;
                var lifeNow = curve.LifeAt(point.Wear);
                if (useNow - use < WearFilter.WanderLife / 2)
                    continue;
                strays.Add(Math.Clamp((lifeNow - life) / (useNow - use) - 1, -1, 2));
                use = useNow;
                life = lifeNow;
            }
        }
        return RegimeRegression.Spread(strays, prior);
    }
}
