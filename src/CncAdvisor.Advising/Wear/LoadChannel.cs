using System.Text.Json.Serialization;

namespace CncAdvisor.Advising.Wear;

/// <summary>One reading of one load signal.</summary>
/// <param name="Channel">The signal and the program, since each program has its own level.</param>
/// <param name="LnLoad">The logarithm of load over what the regime alone would give.</param>
/// <param name="RegimeChange">How far the regime moved since the last reading, in logarithms; its correction is never perfect.</param>
/// <param name="Resolution">The least noise that the signal's steps allow.</param>
public sealed record Evidence(
    string Channel,
    ChannelModel Model,
    double LnLoad,
    double RegimeChange = 0,
    double Resolution = 0
);

/// <summary>What has been learned of one load signal: from earlier edges, and on this one for each particle.</summary>
public sealed class LoadChannel
{
    /// <summary>The share of a change of regime that its correction gets wrong, as a variance.</summary>
    private const double RegimeErrorVariance = 0.01;

    // Noise is averaged over so many readings, and its prior counts as a few. One wild reading counts as three deviations.
    private const int NoiseReadings = 60;
    private const int PriorReadings = 5;
    private const double WildestSquare = 9;
    private const double LeastNoise = 0.006;

    private const int FirstReadings = 2;

    /// <summary>From this trust up, a signal probably follows wear.</summary>
    private const double Probably = 0.5;

    public Gaussian Gain { get; set; }
    public Gaussian Sensitivity { get; set; }
    public double Trust { get; set; }
    public double NoiseVariance { get; set; }
    public int Readings { get; set; }
    public double? LastResidual { get; set; }
    public double LastUse { get; set; }

    /// <summary>The level is to be taken from the next reading.</summary>
    [JsonInclude]
    internal bool LevelIsLost { get; set; }

    /// <summary>The level of this edge's first readings, and how many they are.</summary>
    [JsonInclude]
    internal double FirstLevel { get; set; }

    [JsonInclude]
    internal int ReadingsOnEdge { get; set; }

    /// <summary>By how much the newest reading lay above that level, and the lower of it and the one before.</summary>
    [JsonInclude]
    internal double LastClimb { get; set; }

    internal double HeldClimb { get; private set; }

    /// <summary>One for each particle, and last the rival belief that this signal ignores wear. Empty until this edge's first reading.</summary>
    [JsonConverter(typeof(PackedArrayConverter<LoadBelief>))]
    public LoadBelief[] Beliefs { get; set; } = [];

    internal static LoadChannel For(Evidence first) =>
        new()
        {
            // A log's model knows the sharp level. A lathe's gain is unknown until its first pass.
            Gain = first.Model.Level is null ? AnyLevelNear(first) : new(0, 0),
            Sensitivity = new(1, first.Model.RiseDoubt * first.Model.RiseDoubt),
            Trust = first.Model.Trust,
            NoiseVariance = first.Model.Noise * first.Model.Noise,
        };

    /// <summary>Multiplies each particle's weight by the likelihood of the reading.</summary>
    internal void Observe(Evidence evidence, Particle[] particles, double use)
    {
        var model = evidence.Model;
        if (LevelIsLost)
            Gain = AnyLevelNear(evidence);
        LevelIsLost = false;
        if (Beliefs.Length == 0)
            Begin(model, particles.Length);
        NoteClimb(evidence.LnLoad);
        var kept = Math.Exp(-(use - LastUse) / model.WanderLife);
        var wander = model.Wander * model.Wander;
        var drift = RegimeErrorVariance * evidence.RegimeChange * evidence.RegimeChange;
        var noise = Math.Max(NoiseVariance, evidence.Resolution * evidence.Resolution);
        var before = WornPart(model, particles);

        Beliefs[^1].Drift(kept, 2 * wander, drift);
        var ifDeaf = Beliefs[^1].Observe(evidence.LnLoad, 0, noise);
        for (var i = 0; i < particles.Length; i++)
        {
            ref var belief = ref Beliefs[i];
            belief.Drift(kept, wander, drift);
            var ifTrue = belief.Trust * belief.Observe(evidence.LnLoad, model.RiseAt(particles[i].Wear), noise);
            var likelihood = ifTrue + (1 - belief.Trust) * ifDeaf;
            belief.Trust = (float)Math.Clamp(ifTrue / likelihood, 1e-6, 1 - 1e-4);
            particles[i].Weight *= (float)likelihood;
        }
        Particle.Normalise(particles);

        if (LastResidual is { } last)
            LearnNoise(evidence.LnLoad - before - last);
        LastResidual = evidence.LnLoad - WornPart(model, particles);
        LastUse = use;
    }

    /// <summary>After an edit of the job or the program, readings have another level. What is known of the signal itself stays.</summary>
    internal void ForgetLevel()
    {
        LevelIsLost = true;
        Beliefs = [];
        LastResidual = null;
    }

    internal double TrustNow(Particle[] particles) =>
        Beliefs.Length == 0 ? Trust : Sum(particles, i => Beliefs[i].Trust);

    internal bool FollowsThisEdge(Particle[] particles) => Beliefs.Length > 0 && TrustNow(particles) >= Probably;

    /// <summary>Good when the signal probably follows wear, and a whole life's rise stands clear of its noise.</summary>
    internal bool IsGood(ChannelModel model, Particle[] particles)
    {
        var sensitivity = Beliefs.Length == 0 ? Sensitivity.Mean : Sum(particles, i => Beliefs[i].Sensitivity.Mean);
        return TrustNow(particles) >= Probably
            && sensitivity * model.RiseAt(1) >= 2 * Math.Sqrt(NoiseVariance + model.Wander * model.Wander);
    }

    /// <summary>The reading that is expected now, and the one that a sharp edge would give.</summary>
    internal (double Now, double Sharp)? Expected(ChannelModel model, Particle[] particles) =>
        Beliefs.Length == 0
            ? null
            : (
                Sum(particles, i =>
                    Beliefs[i].Trust * Beliefs[i].Expected(model.RiseAt(particles[i].Wear))
                    + (1 - Beliefs[i].Trust) * Beliefs[^1].Expected(0)
                ),
                Sum(particles, i =>
                    Beliefs[i].Trust * Beliefs[i].Gain.Mean + (1 - Beliefs[i].Trust) * Beliefs[^1].Gain.Mean
                )
            );

    /// <summary>Only a measured edge can tell a sensitive signal from a fast-wearing edge, so only it teaches sensitivity.</summary>
    internal void EndEdge(Particle[] particles, double riseScatter, bool measured)
    {
        if (Beliefs.Length == 0)
            return;
        var trust = TrustNow(particles);
        double Weight(int i) => particles[i].Weight * Beliefs[i].Trust / trust;
        var gain = Gaussian.Mix(particles.Length, Weight, i => Beliefs[i].Gain);
        Gain = Gaussian.Mix(2, i => i == 0 ? trust : 1 - trust, i => i == 0 ? gain : Beliefs[^1].Gain);
        if (measured && trust > Probably)
            Sensitivity = Sensitivity.Learn(
                Gaussian.Mix(particles.Length, Weight, i => Beliefs[i].Sensitivity),
                riseScatter
            );
        Trust = Math.Clamp(trust, 0.02, 0.98);
        ForgetEdge();
    }

    internal void ForgetEdge()
    {
        Beliefs = [];
        LastResidual = null;
        LastUse = 0;
    }

    private static Gaussian AnyLevelNear(Evidence reading) => new(reading.LnLoad, 0.5 * 0.5);

    /// <summary>Noise is learned from successive differences, which slow errors of the model hardly touch.</summary>
    private void LearnNoise(double difference)
    {
        var square = Math.Min(Math.Pow(difference, 2) / 2, WildestSquare * NoiseVariance);
        var averagedOver = Math.Min(++Readings + PriorReadings, NoiseReadings);
        NoiseVariance = Math.Max(LeastNoise * LeastNoise, NoiseVariance + (square - NoiseVariance) / averagedOver);
    }

    private void NoteClimb(double lnLoad)
    {
        if (++ReadingsOnEdge <= FirstReadings)
            FirstLevel += (lnLoad - FirstLevel) / ReadingsOnEdge;
        HeldClimb = Math.Min(LastClimb, lnLoad - FirstLevel);
        LastClimb = lnLoad - FirstLevel;
    }

    private void Begin(ChannelModel model, int count)
    {
        ReadingsOnEdge = 0;
        var gain = Gain with { Variance = Gain.Variance + model.GainScatter * model.GainScatter };
        var sensitivity = Sensitivity with { Variance = Sensitivity.Variance + model.RiseScatter * model.RiseScatter };
        Beliefs = new LoadBelief[count + 1];
        Array.Fill(Beliefs, new LoadBelief(gain, sensitivity, model.Wander * model.Wander) { Trust = (float)Trust });
    }

    private double WornPart(ChannelModel model, Particle[] particles) =>
        model.RiseAt(Sum(particles, i => particles[i].Wear))
        * Sum(particles, i => Beliefs[i].Trust * Beliefs[i].Sensitivity.Mean);

    private static double Sum(Particle[] particles, Func<int, double> value)
    {
        var sum = 0.0;
        for (var i = 0; i < particles.Length; i++)
            sum += particles[i].Weight * value(i);
        return sum;
    }
}
