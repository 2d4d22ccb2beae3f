using System.Text.Json.Serialization;
using CncAdvisor.Advising.Wear.Lessons;

namespace CncAdvisor.Advising.Wear;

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

    /// <summary>A first reading that is further than this from the second may have caught the way into the cut, and is dropped.</summary>
    private const double MostFirstStep = 0.15;

    /// <summary>A reading within so many deviations of what was expected bears out a level that is in doubt.</summary>
    private const double SameLevelDeviations = 3;
    private const double AnyLevelVariance = 0.5 * 0.5;

    /// <summary>From this trust up, a signal probably follows wear.</summary>
    private const double Probably = 0.5;

    // Trust is never certain, so that it can be lost and won again; and each new edge doubts it afresh.
    private const double LeastTrust = 1e-6;
    private const double MostTrust = 1 - 1e-4;
    private const double LeastTrustKept = 0.02;

    /// <summary>Smaller weights would become denormal numbers, which are slow.</summary>
    private const double LeastWeight = 1e-15;

    public Gaussian Gain { get; set; }

    /// <summary>The load's rise with wear over the model's, as it was expected of the last edge that was read.</summary>
    public Gaussian Sensitivity { get; set; }
    public double Trust { get; set; }
    public double NoiseVariance { get; set; }
    public int Readings { get; set; }
    public double? LastResidual { get; set; }
    public double LastUse { get; set; }

    /// <summary>The level is to be taken from the next reading.</summary>
    [JsonInclude]
    internal bool LevelIsLost { get; set; }

    /// <summary>The next reading is to show whether the level still holds.</summary>
    [JsonInclude]
    internal bool LevelIsInDoubt { get; set; }

    /// <summary>The level of this edge's first readings, and how many they are.</summary>
    [JsonInclude]
    internal double FirstLevel { get; set; }

    [JsonInclude]
    internal int ReadingsOnEdge { get; set; }

    /// <summary>The edge's use at those first readings.</summary>
    [JsonInclude]
    internal double FirstUse { get; set; }

    /// <summary>The variance by which known causes may have moved the level since then.</summary>
    [JsonInclude]
    internal double DriftOnEdge { get; set; }

    /// <summary>The <see cref="Evidence.DriftVariance"/> of the last reading.</summary>
    [JsonInclude]
    internal double LastDriftVariance { get; set; }

    /// <summary>Counts the times that the level was lost. Only readings with the same number can be compared.</summary>
    [JsonInclude]
    internal int LevelNumber { get; set; }

    internal double LastLevel => FirstLevel + LastClimb;

    /// <summary>By how much the newest reading lay above that level, and the lower of it and the one before.</summary>
    [JsonInclude]
    internal double LastClimb { get; set; }

    internal double HeldClimb { get; private set; }

    /// <summary>One for each particle, and last the rival belief that this signal ignores wear. Empty until this edge's first reading.</summary>
    [JsonConverter(typeof(PackedArrayConverter<LoadBelief>))]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWriting)]
    public LoadBelief[] Beliefs
    {
        get => ParticleBlocks.Unpack<LoadBelief, LoadBeliefs>(Blocks, WearFilter.Count + 1);
        set
        {
            var isWhole = value.Length == WearFilter.Count + 1;
            LoadBelief[] all = isWhole ? [.. value, .. Enumerable.Repeat(value[^1], Lanes.Width - 1)] : value;
            Blocks = ParticleBlocks.Pack<LoadBelief, LoadBeliefs>(all);
            if (isWhole)
                Blocks[^1].Trust = 1.0 / Lanes.Width;
        }
    }

    /// <summary>One for each block of particles, and last the <see cref="SignalHypotheses"/>.</summary>
    [JsonInclude]
    [JsonConverter(typeof(PackedArrayConverter<LoadBeliefs>))]
    internal LoadBeliefs[] Blocks { get; set; } = [];

    /// <summary>When it was last read, in Unix milliseconds.</summary>
    [JsonInclude]
    internal long ReadAt { get; set; }

    /// <summary>It has been read on this edge.</summary>
    internal bool IsBegun => Blocks.Length > 0;

    internal static LoadChannel For(Evidence first) =>
        new()
        {
            // A log's model knows the sharp level. A lathe's gain is unknown until its first pass.
            LevelIsLost = first.Model.Level is null,
            Trust = first.Model.Trust,
            LastDriftVariance = first.DriftVariance,
            NoiseVariance = first.Model.Noise * first.Model.Noise,
        };

    internal LoadChannel Copy()
    {
        var copy = (LoadChannel)MemberwiseClone();
        copy.Blocks = [.. Blocks];
        return copy;
    }

    /// <summary>Starts this edge's beliefs from what earlier edges have taught.</summary>
    /// <param name="sensitivity">Takes the index of a block.</param>
    /// <param name="doubt">The variance of each particle's sensitivity, as a share of its square.</param>
    internal void Begin(Evidence first, Particles[] particles, Func<int, Lanes> sensitivity, double doubt)
    {
        var model = first.Model;
        if (LevelIsLost)
            Gain = new(first.LnLoad, AnyLevelVariance);
        ReadingsOnEdge = 0;
        var gain = Gain with { Variance = Gain.Variance + model.GainScatter * model.GainScatter };
        Blocks = new LoadBeliefs[particles.Length + 1];
        for (var i = 0; i < particles.Length; i++)
        {
            var own = sensitivity(i);
            var sharp = gain.Mean - (LevelIsLost ? own * model.RiseAt(particles[i].Wear) : 0);
            Blocks[i] = new(sharp, gain.Variance, own, doubt, model.Wander * model.Wander) { Trust = Trust };
        }
        Blocks[^1] = SignalHypotheses.Begin(gain, model);
    }

    /// <summary>Multiplies each particle's weight by the likelihood of the reading, and returns that of them all.</summary>
    internal double Observe(Evidence evidence, Particles[] particles, double use)
    {
        var model = evidence.Model;
        var step = LoadStep.Of(
            model,
            use - LastUse,
            Math.Max(NoiseVariance, evidence.Resolution * evidence.Resolution),
            RegimeErrorVariance * evidence.RegimeChange * evidence.RegimeChange
                + Math.Max(0, evidence.DriftVariance - LastDriftVariance)
        );
        NoteClimb(evidence.LnLoad, use, step.GainVariance);
        LastDriftVariance = evidence.DriftVariance;
        var before = WornPart(model, particles);

        Lanes ifDeaf = SignalHypotheses.Observe(ref Blocks[^1], evidence.LnLoad, step);
        for (var i = 0; i < particles.Length; i++)
        {
            ref var beliefs = ref Blocks[i];
            beliefs.Drift(step.Kept, step.WanderVariance, step.GainVariance);
            var ifTrue =
                beliefs.Trust
                * beliefs.Observe(
                    evidence.LnLoad,
                    model.RiseAt(particles[i].Wear),
                    step.NoiseVariance,
                    step.StepChance
                );
            // The reading that sets the level would suit any wear as well.
            if (LevelIsLost)
                continue;
            var likelihood = ifTrue + (1 - beliefs.Trust) * ifDeaf;
            beliefs.Trust = Lanes.Clamp(ifTrue / likelihood, LeastTrust, MostTrust);
            particles[i].Weight = Lanes.Max(particles[i].Weight, LeastWeight) * likelihood;
        }
        var overAll = Particles.Normalise(particles);
        LevelIsLost = false;

        if (LastResidual is { } last)
            LearnNoise(evidence.LnLoad - before - last);
        LastResidual = evidence.LnLoad - WornPart(model, particles);
        LastUse = use;
        return overAll;
    }

    /// <summary>After an edit of the job or the program, readings may have another level.</summary>
    internal void DoubtLevel() => LevelIsInDoubt = true;

    /// <summary>A level in doubt is kept if the next reading bears it out.</summary>
    internal void SettleLevel(Evidence next, Particles[] particles)
    {
        if (!LevelIsInDoubt)
            return;
        LevelIsInDoubt = false;
        var model = next.Model;
        var ofLevel = IsBegun ? 0 : Gain.Variance + model.GainScatter * model.GainScatter;
        var deviation = Math.Sqrt(NoiseVariance + model.Wander * model.Wander + ofLevel);
        var expected = Expected(model, particles)
            ?? Gain.Mean + Sensitivity.Mean * Particles.Mean(particles, i => model.RiseAt(particles[i].Wear));
        if (Math.Abs(next.LnLoad - expected) > SameLevelDeviations * deviation)
            ForgetLevel();
    }

    internal double TrustNow(Particles[] particles) =>
        IsBegun ? Particles.Mean(particles, i => Blocks[i].Trust) : Trust;

    internal bool FollowsThisEdge(Particles[] particles) => IsBegun && TrustNow(particles) >= Probably;

    /// <summary>Good when the signal probably follows wear, and a whole life's rise stands clear of its noise.</summary>
    internal bool IsGood(ChannelModel model, Particles[] particles)
    {
        var sensitivity = IsBegun ? Particles.Mean(particles, i => Blocks[i].Sensitivity) : Sensitivity.Mean;
        return TrustNow(particles) >= Probably && model.StandsClear(sensitivity * model.RiseAt(1), NoiseVariance);
    }

    /// <summary>The reading that is expected now; null before this edge's first.</summary>
    internal double? Expected(ChannelModel model, Particles[] particles)
    {
        if (!IsBegun)
            return null;

        var ifTrue = Particles.Mean(particles, i =>
            Blocks[i].Trust * Blocks[i].Expected(model.RiseAt(particles[i].Wear))
        );
        return ifTrue + (1 - TrustNow(particles)) * SignalHypotheses.Expected(Blocks[^1]);
    }

    /// <summary>Keeps the sharp edge's level, and how far the signal was believed.</summary>
    internal void EndEdge(Particles[] particles)
    {
        if (!IsBegun)
            return;
        var trust = TrustNow(particles);
        double IfTrue(Func<LoadBeliefs, Lanes> value) =>
            Particles.Mean(particles, i => Blocks[i].Trust * value(Blocks[i])) / trust;
        var mean = IfTrue(beliefs => beliefs.Gain);
        var variance = IfTrue(beliefs => beliefs.GainVariance + (beliefs.Gain - mean) * (beliefs.Gain - mean));
        Gain = SignalHypotheses.Gain(Blocks[^1]).MixedWith(new(mean, Math.Max(variance, 0)), trust);
        Trust = Math.Clamp(trust, LeastTrustKept, 1 - LeastTrustKept);
        ForgetEdge();
    }

    /// <summary>Measured edges know better than the filter, which may have put wear down to the bar or given the signal up.</summary>
    internal void Take(SignalCalibration calibration)
    {
        Trust = Math.Max(calibration.Steadiness.Trust, LeastTrustKept);
        if (calibration.Of.Number == LevelNumber)
            Gain = calibration.SharpLevel;
    }

    /// <summary>A copy as it would be had the edge ended now.</summary>
    internal LoadChannel AfterThisEdge(Particles[] particles)
    {
        var after = (LoadChannel)MemberwiseClone();
        after.EndEdge(particles);
        return after;
    }

    internal void ForgetEdge()
    {
        Blocks = [];
        LastResidual = null;
        LastUse = 0;
    }

    /// <summary>What is known of the signal itself stays.</summary>
    internal void ForgetLevel()
    {
        LevelIsLost = true;
        LevelNumber++;
        Blocks = [];
        LastResidual = null;
    }

    /// <summary>Noise is learned from successive differences, which slow errors of the model hardly touch.</summary>
    private void LearnNoise(double difference)
    {
        var square = Math.Min(Math.Pow(difference, 2) / 2, WildestSquare * NoiseVariance);
        var averagedOver = Math.Min(++Readings + PriorReadings, NoiseReadings);
        NoiseVariance = Math.Max(LeastNoise * LeastNoise, NoiseVariance + (square - NoiseVariance) / averagedOver);
    }

    private void NoteClimb(double lnLoad, double use, double gainVariance)
    {
        if (ReadingsOnEdge == 1 && Math.Abs(lnLoad - FirstLevel) > MostFirstStep)
            ReadingsOnEdge = 0;
        if (++ReadingsOnEdge <= FirstReadings)
        {
            FirstLevel += (lnLoad - FirstLevel) / ReadingsOnEdge;
            FirstUse += (use - FirstUse) / ReadingsOnEdge;
        }
        DriftOnEdge = ReadingsOnEdge == 1 ? 0 : DriftOnEdge + gainVariance;
        HeldClimb = Math.Min(LastClimb, lnLoad - FirstLevel);
        LastClimb = lnLoad - FirstLevel;
    }

    private double WornPart(ChannelModel model, Particles[] particles)
    {
        Lanes wear = 0;
        Lanes sensitivity = 0;
        for (var i = 0; i < particles.Length; i++)
        {
            wear += particles[i].Weight * particles[i].Wear;
            sensitivity += particles[i].Weight * Blocks[i].Trust * Blocks[i].Sensitivity;
        }
        return model.RiseAt(wear.Sum()) * sensitivity.Sum();
    }
}
