namespace CncAdvisor.Advising.Wear.Fitting;

/// <summary>What time alone says of a logged edge, and what its loads say with it.</summary>
internal readonly record struct Accounts(Interval Time, Interval Load)
{
    // Load is held back at the model's most disagreement. From so many times that it counts for less, and at the next for nothing.
    private const double FadesFrom = 2;
    private const double GivenUpAt = 3;

    /// <summary>Time's figure, moved towards the loads' as far as they have earned on other edges and keep to their spread on this one.</summary>
    public Interval Estimate(WearModel model)
    {
        var beyond = Disagreement(Load.Value) / model.MostDisagreement ?? 0;
        var believed = Math.Clamp((GivenUpAt - beyond) / (GivenUpAt - FadesFrom), 0, 1);
        var share = model.LoadShare * believed;
        var wearMm = double.Lerp(Time.Value, Load.Value, share / Math.Max(beyond, 1));
        var own = HalfWidth(share);
        var halfWidth = Math.Sqrt(own * (model.UsualHalfWidthMm ?? own));
        return new Interval(wearMm, Math.Max(0, wearMm - halfWidth), wearMm + halfWidth).Times(1, digits: 4);
    }

    public double HalfWidth(double loadShare) => double.Lerp(Time.HalfWidth, Load.HalfWidth, loadShare);

    /// <summary>How far a wear lies from time's figure, in half widths of that figure's interval.</summary>
    public double Disagreement(double wearMm) => Math.Abs(wearMm - Time.Value) / Math.Max(Time.HalfWidth, 1e-6);
}
