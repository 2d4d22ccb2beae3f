namespace CncAdvisor.Advising.Wear;

/// <summary>
/// Weighs the particles by a wear that is known within an error, then moves each one to it, with its rate and sensitivity.
/// The move keeps the estimate right when that wear lies where few particles were.
/// </summary>
internal static class Correction
{
    /// <summary>The weighing is widened by this share of the particles' variance, so that enough of them survive it.</summary>
    private const double WideningShare = 0.1;

    /// <summary>A particle that is more than three deviations off is moved all the way.</summary>
    private const double FarOffSquare = 9;

    /// <summary>Before this use, a surprise means that the edge was fitted used, and says little of its rate.</summary>
    private const double NearlyNewUse = 0.05;

    // A move changes a rate, and a sensitivity, by no more than these factors. Small shares are raised by this much first.
    private const double MostRateFactor = 4.5;
    private const double MostSensitivityFactor = 4;
    private const double Floor = 0.01;

    /// <param name="target">With its error, as a share of the limit.</param>
    public static void Move(WearState state, WearModel model, double target, double error)
    {
        var particles = state.Blocks;
        var width = error * error + WideningShare * Particles.Moments(particles, i => particles[i].Wear).Variance;
        Weigh(particles, target, width);
        Resampling.Run(state, model);

        var share = width / (width + error * error);
        var blame = state.Use / (state.Use + NearlyNewUse);
        var draws = new NormalDraws(state.Chance);
        for (var i = 0; i < particles.Length; i++)
        {
            ref var some = ref particles[i];
            var off = target + error * draws.Next() - some.Wear;
            var wear = Lanes.Max(0, some.Wear + Lanes.IfBelow(off * off, FarOffSquare * width, share, 1) * off);
            var life = model.Curve.LifeAt(wear, some.RunIn);
            some.Rate += blame * LnRatio(life, some.Life, MostRateFactor);
            var factor = Lanes.Exp(blame * LnRatio(some.Wear, wear, MostSensitivityFactor));
            foreach (var channel in state.Channels.Values.Where(channel => channel.IsBegun))
                channel.Blocks[i].ScaleSensitivity(factor);
            some.Life = life;
            some.Wear = wear;
        }
    }

    /// <summary>By Student's distribution with four degrees of freedom.</summary>
    private static void Weigh(Particles[] particles, double target, double width)
    {
        foreach (ref var some in particles.AsSpan())
            some.Weight *= Lanes.Pow(1 + (some.Wear - target) * (some.Wear - target) / (4 * width), -2.5);
        Particles.Normalise(particles);
    }

    private static Lanes LnRatio(Lanes value, Lanes other, double mostFactor) =>
        Lanes.Log(Lanes.Clamp((value + Floor) / (other + Floor), 1 / mostFactor, mostFactor));
}
