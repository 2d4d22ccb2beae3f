using System.Text.Json.Serialization;

namespace CncAdvisor.Advising.Tooling;

/// <summary>A figure for each habit by which a shop may change its edges, such as the chance that it is this shop's.</summary>
/// <param name="Either">At the count or on request, whichever comes first.</param>
/// <param name="Other">By the shift, by the look of the chips, or in any other way.</param>
internal readonly record struct HabitOdds(double OnRequest, double ByCount, double Either, double Other)
{
    public static HabitOdds Even { get; } = Each(1.0 / 4);

    [JsonIgnore]
    public double Sum => OnRequest + ByCount + Either + Other;

    public static HabitOdds operator +(HabitOdds a, HabitOdds b) =>
        new(a.OnRequest + b.OnRequest, a.ByCount + b.ByCount, a.Either + b.Either, a.Other + b.Other);

    public static HabitOdds operator *(HabitOdds a, HabitOdds b) =>
        new(a.OnRequest * b.OnRequest, a.ByCount * b.ByCount, a.Either * b.Either, a.Other * b.Other);

    public static HabitOdds operator /(HabitOdds a, HabitOdds b) =>
        new(a.OnRequest / b.OnRequest, a.ByCount / b.ByCount, a.Either / b.Either, a.Other / b.Other);

    public static HabitOdds operator *(HabitOdds a, double factor) => a * Each(factor);

    public static HabitOdds Each(double figure) => new(figure, figure, figure, figure);

    public HabitOdds Normalised() => Sum > 0 ? this * (1 / Sum) : Even;

    /// <summary>Of chances: that each does not come true.</summary>
    public HabitOdds Not() => Each(1) + this * -1;

    public HabitOdds AtLeast(double least) =>
        new(Math.Max(OnRequest, least), Math.Max(ByCount, least), Math.Max(Either, least), Math.Max(Other, least));

    /// <summary>With a share of the whole spread evenly, since habits change.</summary>
    public HabitOdds Loosened(double share) => this * (1 - share) + Even * (share * Sum);
}
