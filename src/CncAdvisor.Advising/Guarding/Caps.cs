using CncAdvisor.Advising.Guarding.Rules;

namespace CncAdvisor.Advising.Guarding;

/// <summary>For each override, the lowest of the caps that apply. Of equal ones the first gives the reason.</summary>
internal sealed record Caps(Cap Spindle, Cap Feed)
{
    public Overrides Most => new(Spindle.Most.SpindleOverridePct, Feed.Most.FeedOverridePct);

    public static Caps Of(params IReadOnlyList<Cap> caps) =>
        new(caps.MinBy(cap => cap.Most.SpindleOverridePct)!, caps.MinBy(cap => cap.Most.FeedOverridePct)!);
}
