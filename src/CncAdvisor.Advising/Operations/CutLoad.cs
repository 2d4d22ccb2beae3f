using System.Text.Json.Serialization;

namespace CncAdvisor.Advising.Operations;

/// <summary>A cut's spindle load above idle at 100%, in percent, and the wear at which it was seen.</summary>
/// <param name="Peak">Of its heaviest steady stretch.</param>
internal readonly record struct CutLoad(double Mean, double Peak, double WearMm)
{
    /// <summary>The share by which force rises with each millimetre of wear: 0.6 to 1.8 has been measured.</summary>
    public const double WearTerm = 1;

    [JsonIgnore]
    public double SharpPeak => Peak / (1 + WearTerm * WearMm);

    public CutLoad Towards(CutLoad other, double share) =>
        new(
            double.Lerp(Mean, other.Mean, share),
            double.Lerp(Peak, other.Peak, share),
            double.Lerp(WearMm, other.WearMm, share)
        );
}
