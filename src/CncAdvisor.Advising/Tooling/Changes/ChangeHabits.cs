using System.Text.Json.Serialization;
using CncAdvisor.Advising.Motion;

namespace CncAdvisor.Advising.Tooling;

/// <summary>How often something has been so, with the newest times counting most.</summary>
internal readonly record struct Frequency(double Yes, double All)
{
    public static Frequency operator +(Frequency a, Frequency b) => new(a.Yes + b.Yes, a.All + b.All);

    /// <param name="memory">About so many times are remembered.</param>
    public Frequency With(bool isSo, double memory) =>
        new(Yes * (1 - 1 / memory) + (isSo ? 1 : 0), All * (1 - 1 / memory) + 1);

    /// <param name="weight">The expected share counts as so many times.</param>
    public double Share(double expected, double weight) => (Yes + weight * expected) / (All + weight);
}

/// <summary>What one station has shown of how its edges are changed.</summary>
internal sealed record ChangeHabits
{
    private const double ChangesRemembered = 20;
    private const double PassesRemembered = 200;

    /// <summary>A request that no load or reading bears out is dropped after this share of a count, but not before so many passes.</summary>
    private const double RequestCounts = 0.25;
    private const int LeastRequestPasses = 3;

    private const double MostlyTold = 0.7;
    private const double Rounding = 1e-4;

    /// <summary>Of its changes: those that a report or a counter told, and those that took no unusual stop.</summary>
    public Frequency Told { get; init; }
    public Frequency Quick { get; init; }

    /// <summary>Of its passes: those that came after an unusual stop, and those whose edge's age was unknown.</summary>
    public Frequency Stops { get; init; }
    public Frequency Unknown { get; init; }

    /// <summary>The changes that were seen, and not only guessed, to be made while a request stood.</summary>
    public int Answers { get; init; }

    /// <summary>How long the last edge stayed in, in counts. A shop's real count may differ from the one that it has typed.</summary>
    public double LastCounts { get; init; }

    /// <summary>A plain counter: the counts since the last sure change or answered request, and those for which a request has stood.</summary>
    public double CountsRun { get; init; }
    public double CountsAsked { get; init; }

    /// <summary>A request has gone unanswered since the last sure change, so only the count brings another.</summary>
    public bool HasLapsed { get; init; }

    [JsonIgnore]
    public bool AreMostlyTold => Told.Share(expected: 0, weight: 1) > MostlyTold;

    /// <summary>So many counts make up a whole one.</summary>
    public static bool IsACount(double counts) => counts >= 1 - Rounding;

    public ChangeHabits After(Occasion gap, bool isAgeUnknown)
    {
        var asked = gap.IsAsked ? CountsAsked + gap.Counts : 0;
        var isDropped = asked >= Math.Max(RequestCounts, LeastRequestPasses * gap.Counts) - Rounding;
        var run = gap.MayAnswerARequest ? gap.Counts : CountsRun + gap.Counts;
        return this with
        {
            Stops = Stops.With(gap.HasUnusualStop, PassesRemembered),
            Unknown = Unknown.With(isAgeUnknown, PassesRemembered),
            Quick = gap.Kind == OccasionKind.Fitted && Told.All > 0 ? ChangedAt(gap.Stop).Quick : Quick,
            CountsRun = isDropped ? Math.Min(run, asked) : run,
            CountsAsked = asked,
            HasLapsed = HasLapsed || isDropped || gap.EndsARequest,
        };
    }

    public ChangeHabits ChangedAt(Stop stop) =>
        this with
        {
            Quick = Quick.With(stop < Stop.Unusual, ChangesRemembered),
        };

    /// <param name="wasAsked">A request stood as the old edge came out.</param>
    /// <param name="oldCounts">How long the old edge stayed in, and the new one has been in since.</param>
    /// <param name="untold">The chance that the old edge had already been changed, untold.</param>
    public ChangeHabits AfterAChange(Witness by, bool wasAsked, double oldCounts, double newCounts, double untold = 0)
    {
        var told = Told.With(by is Witness.Report or Witness.Counter, ChangesRemembered) + new Frequency(0, untold);
        if (by == Witness.Guess)
            return this with { Told = told };

        return this with
        {
            Told = told,
            Answers = wasAsked ? Answers + 1 : Answers,
            LastCounts = oldCounts,
            CountsRun = newCounts,
            CountsAsked = 0,
            HasLapsed = false,
        };
    }
}
