namespace CncAdvisor.Advising.Wear;

/// <summary>The rates at which an edge that has just been fitted may wear.</summary>
internal static class NewEdge
{
    /// <summary>So many histories, each of little weight, stand for a job whose life is far too long. Load can then single them out.</summary>
    private const int WrongLives = 60;

    // Such an edge wears from twice to four times as fast.
    private static readonly double LeastWrongRate = Math.Log(2);
    private static readonly double MostWrongRate = Math.Log(4);

    private static readonly double[] OfTheRest = NormalDraws.Strata(WearFilter.Count - WrongLives);

    /// <summary>Histories with their weights and rates.</summary>
    public static Particle[] Rates(WearState state, WearModel model, double spread)
    {
        // Each edge that has shown its life leaves less room for such a mistake.
        var wrongChance = model.WrongLifeChance / Math.Pow(1 + state.Checks + state.EdgesByLoad, 2);
        var strata = wrongChance > 0 ? OfTheRest : NormalDraws.Table;
        var particles = new Particle[WearFilter.Count];
        for (var i = 0; i < particles.Length; i++)
        {
            var isUsual = i < strata.Length;
            var above = isUsual
                ? spread * strata[i]
                : double.Lerp(LeastWrongRate, MostWrongRate, (i - strata.Length + 0.5) / WrongLives);
            particles[i].Rate = (float)(state.TypicalRate + above);
            particles[i].Weight = (float)(isUsual ? (1 - wrongChance) / strata.Length : wrongChance / WrongLives);
        }
        return particles;
    }
}
