namespace CncAdvisor.Advising.Wear;

public readonly record struct Gaussian(double Mean, double Variance)
{
    internal double Deviation => Math.Sqrt(Variance);

    /// <summary>The mean and variance of a mixture, in which the other has the given share.</summary>
    internal Gaussian MixedWith(Gaussian other, double share) =>
        new(
            double.Lerp(Mean, other.Mean, share),
            double.Lerp(Variance, other.Variance, share) + share * (1 - share) * Math.Pow(other.Mean - Mean, 2)
        );
}
