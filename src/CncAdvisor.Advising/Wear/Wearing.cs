namespace CncAdvisor.Advising.Wear;

/// <summary>Moves every particle on by some cutting.</summary>
internal static class Wearing
{
    // Cutting is taken in steps of this share of a life, and in no more than so many.
    private const double LongestStep = 0.1;
    private const int MostSteps = 10;

    /// <param name="doubt">The relative error of <paramref name="use"/>.</param>
    /// <param name="survival">The chance that an edge is still in use at a wear in millimetres.</param>
    public static void Run(WearState state, WearModel model, double use, double doubt, Func<Lanes, Lanes>? survival)
    {
        var steps = (int)Math.Ceiling(Math.Min(use / LongestStep, MostSteps));
        var kept = Math.Exp(-use / steps / WearFilter.WanderLife);
        var fresh = model.RateWander * Math.Sqrt(1 - kept * kept);
        var draws = new NormalDraws(state.Chance);
        foreach (ref var some in state.Blocks.AsSpan())
        {
            var rate = some.RateAt(state.LastPush);
            var own = use / steps * (doubt > 0 ? Lanes.Max(0, 1 + doubt * draws.Next()) : 1);
            for (var step = 0; step < steps; step++)
            {
                some.Wander = kept * some.Wander + fresh * draws.Next();
                some.Life = Lanes.Min(some.Life + own * Lanes.Exp(rate + some.Wander), WearCurve.MostLife);
            }
            var wear = model.Curve.At(some.Life, some.RunIn);
            if (survival is not null)
                some.Weight *= survival(wear * model.WearLimitMm) / survival(some.Wear * model.WearLimitMm);
            some.Wear = wear;
        }
        if (survival is not null)
            Particles.Normalise(state.Blocks);
    }
}
