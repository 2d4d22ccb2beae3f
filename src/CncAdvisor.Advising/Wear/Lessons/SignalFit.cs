using MathNet.Numerics.Distributions;

namespace CncAdvisor.Advising.Wear.Lessons;

/// <summary>
/// Learns a load signal from measured edges, on a lathe and from a log alike. Many guesses at its rise and its scatters are
/// weighed, by the very Kalman filter that will later read the load. A signal that strays from wear comes out with wide scatters,
/// and so counts for little.
/// </summary>
internal sealed class SignalFit(IReadOnlyList<LoadTrace> traces, ChannelModel model)
{
    private const int Guesses = 1024;
    private const double MostTrust = 0.9999;
    private const double LeastDoubt = 0.01;
    private const double AnyLevelVariance = 0.5 * 0.5;

    // How far each scatter may be from the model's, as the standard deviation of its logarithm.
    private const double LevelDoubt = 1;
    private const double WanderDoubt = 0.6;
    private const double RiseScatterDoubt = 0.9;

    /// <summary>The rise may be far from the model's, so its prior is Student's, with so many degrees of freedom.</summary>
    private const double RiseFreedom = 2;

    // The rise is first sought within so much of the model's, in its logarithm; then within so many deviations of what was found.
    private const double FirstReach = 3;
    private const double SecondDeviations = 4;
    private const double LeastReach = 0.15;

    /// <summary>The sharp level may move this far for good between two measured edges.</summary>
    private const double LevelDrift = 0.005;

    /// <summary>The guesses of the three scatters, in standard deviations, and of the rise, from −1 to 1. They fill their space evenly.</summary>
    private static readonly Lanes[][] Offsets =
    [
        .. new[] { 2, 3, 5 }.Select(prime => Lanes.Split(NormalDraws.Halton(Guesses, prime))),
    ];
    private static readonly Lanes[] Places = Lanes.Split([
        .. Enumerable.Range(0, Guesses).Select(i => (2f * i + 1) / Guesses - 1),
    ]);

    /// <summary>The traces that share a sharp level, with those of the newest last.</summary>
    private readonly List<LoadTrace[]> levels =
    [
        .. traces.Reverse().GroupBy(trace => trace.Level, (_, own) => own.Reverse().ToArray()).Reverse(),
    ];

    public SignalCalibration Run()
    {
        var rough = new Posterior(TryRises(centre: 0, FirstReach)).Moments(each => each.Guess.LnRise);
        var trials = TryRises(rough.Mean, Math.Clamp(SecondDeviations * rough.Deviation, LeastReach, FirstReach));
        var posterior = new Posterior(trials);
        var level = posterior.Moments(each => each.Level);
        return new(
            posterior.Moments(each => each.Guess.LnRise),
            Math.Sqrt(posterior.Mean(each => each.Guess.RiseVariance)),
            new(
                Math.Sqrt(posterior.Mean(each => each.Guess.LevelVariance)),
                Math.Sqrt(posterior.Mean(each => each.Guess.WanderVariance)),
                Math.Min(TrustBy(posterior), MostTrust)
            ),
            traces[^1].Level,
            level with
            {
                Variance = level.Variance + posterior.Mean(each => each.LevelVariance),
            },
            posterior.LnEvidence
        );
    }

    /// <summary>Against a signal that does not rise at all.</summary>
    private double TrustBy(Posterior ifFollowing)
    {
        const int Blocks = 8;
        const double NoRise = -30;
        const double MostLnOdds = 50;
        var lnPrior = -Math.Log(Blocks * Lanes.Width);
        var ifDeaf = new Posterior([
            .. Enumerable.Range(0, Blocks).Select(block => Try(GuessAt(block, NoRise), lnPrior)),
        ]);
        var deafOdds = Math.Exp(Math.Clamp(ifDeaf.LnEvidence - ifFollowing.LnEvidence, -MostLnOdds, MostLnOdds));
        return model.Trust / (model.Trust + (1 - model.Trust) * deafOdds);
    }

    private Trial[] TryRises(double centre, double reach)
    {
        var doubt = Math.Max(model.RiseDoubt, LeastDoubt);
        var lnPeak = Math.Log(2 * reach / Guesses * StudentT.PDF(0, doubt, RiseFreedom, 0));
        return
        [
            .. Places.Select(
                (place, block) =>
                {
                    var lnRise = centre + reach * place;
                    var lnPrior =
                        lnPeak - (RiseFreedom + 1) / 2 * Lanes.Log(1 + lnRise * lnRise / (RiseFreedom * doubt * doubt));
                    return Try(GuessAt(block, lnRise), lnPrior);
                }
            ),
        ];
    }

    private Guess GuessAt(int block, Lanes lnRise)
    {
        Lanes Variance(double usual, double doubt, int dimension) =>
            usual * usual * Lanes.Exp(2 * doubt * Offsets[dimension][block]);
        return new(
            lnRise,
            Variance(model.RiseScatter, RiseScatterDoubt, 0),
            Variance(model.GainScatter, LevelDoubt, 1),
            Variance(model.Wander, WanderDoubt, 2)
        );
    }

    /// <summary>Each edge's own level scatters about the one that they share, and so teaches that.</summary>
    private Trial Try(Guess guess, Lanes lnPrior)
    {
        var trial = new Trial(guess, lnPrior, 0, 0);
        foreach (var alike in levels)
        {
            trial = trial with { Level = alike[0].Points[0].LnLoad, LevelVariance = AnyLevelVariance };
            foreach (var trace in alike)
            {
                var variance = trial.LevelVariance + LevelDrift * LevelDrift;
                var beliefs = new LoadBeliefs(
                    trial.Level,
                    variance + guess.LevelVariance,
                    Lanes.Exp(guess.LnRise),
                    guess.RiseVariance,
                    guess.WanderVariance
                );
                var lnLikelihood = Read(ref beliefs, trace, guess.WanderVariance);
                var shared = variance / (variance + guess.LevelVariance);
                trial = new(
                    guess,
                    trial.LnWeight + lnLikelihood,
                    trial.Level + shared * (beliefs.Gain - trial.Level),
                    shared * (guess.LevelVariance + shared * beliefs.GainVariance)
                );
            }
        }
        return trial;
    }

    private Lanes Read(ref LoadBeliefs beliefs, LoadTrace trace, Lanes wanderVariance)
    {
        Lanes lnLikelihood = 0;
        var use = 0.0;
        foreach (var point in trace.Points)
        {
            var rise = model.RiseAt(point.Wear);
            var ofWear = beliefs.Sensitivity * (model.RiseAt(point.Wear + point.WearDoubt) - rise);
            beliefs.Drift(Math.Exp((use - point.Use) / model.WanderLife), wanderVariance, point.Drift);
            lnLikelihood += Lanes.Log(beliefs.Observe(point.LnLoad, rise, trace.NoiseVariance + ofWear * ofWear));
            use = point.Use;
        }
        return lnLikelihood;
    }

    /// <summary>Eight guesses.</summary>
    private readonly record struct Guess(Lanes LnRise, Lanes RiseVariance, Lanes LevelVariance, Lanes WanderVariance);

    /// <summary>How well they explain the traces, and the sharp level that each would make of the newest.</summary>
    private readonly record struct Trial(Guess Guess, Lanes LnWeight, Lanes Level, Lanes LevelVariance);

    private sealed class Posterior
    {
        private readonly Trial[] trials;
        private readonly Lanes[] weights;

        public Posterior(Trial[] trials)
        {
            this.trials = trials;
            var most = trials.Max(trial => trial.LnWeight.Largest());
            var each = Array.ConvertAll(trials, trial => Lanes.Exp(trial.LnWeight - most));
            var sum = each.Sum(some => some.Sum());
            weights = Array.ConvertAll(each, some => some / sum);
            LnEvidence = most + Math.Log(sum);
        }

        public double LnEvidence { get; }

        public double Mean(Func<Trial, Lanes> value) =>
            trials.Zip(weights, (trial, weight) => (weight * value(trial)).Sum()).Sum();

        public Gaussian Moments(Func<Trial, Lanes> value)
        {
            var mean = Mean(value);
            return new(mean, Mean(trial => (value(trial) - mean) * (value(trial) - mean)));
        }
    }
}
