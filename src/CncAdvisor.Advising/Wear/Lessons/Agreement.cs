namespace CncAdvisor.Advising.Wear.Lessons;

/// <summary>Whether two accounts of the same unknowns can both be true.</summary>
internal static class Agreement
{
    /// <summary>A chi-square that two honest accounts seldom reach.</summary>
    public const double MostConflict = 11;

    /// <summary>So wide a prior only makes up for what an account has not seen.</summary>
    private static readonly double[] AnyValue = [2, 2, 2, 2, 2];

    /// <summary>What an account says by itself.</summary>
    public static Expectation Shown(Experience account) => Expectation.From(AnyValue, account);

    /// <summary>How much worse one set of values fits both accounts than a set for each.</summary>
    public static double Conflict(Experience one, Experience other) => Fit(one) + Fit(other) - Fit(one.Plus(other));

    /// <summary>A tool's own edges overrule a pool that they contradict.</summary>
    public static Experience Beside(Experience own, Experience? pooled) =>
        pooled is null || Conflict(own, pooled) > MostConflict ? own : own.Plus(pooled);

    private static double Fit(Experience account) => account.WeightedVector * Shown(account).MeanVector;
}
