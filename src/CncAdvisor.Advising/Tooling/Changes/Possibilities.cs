using System.Text.Json.Serialization;
using CncAdvisor.Advising.Wear;

namespace CncAdvisor.Advising.Tooling;

/// <summary>An edge that may be in the turret, in place of the one that is followed.</summary>
/// <param name="Position">Where in the ledger it would have been fitted.</param>
/// <param name="Counts">How long it would have been in.</param>
/// <param name="Odds">How well it explains all that was seen, under each habit.</param>
internal sealed record Possibility(int Position, double Counts, HabitOdds Odds, WearState Sketch)
{
    /// <summary>It had cut before, or has been in for longer than the followed edge.</summary>
    public bool IsUsed { get; init; }

    /// <summary>It would have taken the followed edge's own place, and not that of another that was only possible.</summary>
    public bool IsNext { get; init; }
}

/// <summary>
/// The edges that may be in a station, and their chances. Each occasion adds one that was fitted then, and each pass weighs
/// them all. The shop's habit is weighed with them, since it decides when changes are likely.
/// </summary>
/// <param name="Kept">The odds of the edge that is followed.</param>
/// <param name="Prior">The chance of each habit, by the lathe's other stations.</param>
internal sealed record Possibilities(HabitOdds Kept, Possibility[] Others, HabitOdds Prior)
{
    /// <summary>Beyond this chance of another edge, the age is unknown. An edge that may be older counts several times, since it costs parts.</summary>
    private const double MostDoubt = 0.4;
    private const double OlderFactor = 4;

    private const double LeastChance = 1e-8;

    // Between so few other edges and so many, two are merged where that moves less than this much chance by one pass.
    private const int FewestOthers = 2;
    private const int MostOthers = 12;
    private const double SlightLoss = 0.002;

    /// <summary>The chance that a shop takes up another habit, in a count's worth of parts.</summary>
    private const double HabitDrift = 0.03;

    /// <summary>A stop after a request may be chance. The benefit of that doubt goes to the habits under which no life is spent.</summary>
    private static readonly HabitOdds ForUntold = new(OnRequest: 0.85, ByCount: 1, Either: 0.85, Other: 1);

    /// <summary>The chance of each habit, by this station alone.</summary>
    [JsonIgnore]
    public HabitOdds Habits => Others.Aggregate(Kept, (sum, other) => sum + other.Odds).Normalised();

    [JsonIgnore]
    public double KeptChance => ChanceOf(Kept);

    [JsonIgnore]
    public bool IsSettled => Others.Sum(other => ChanceOf(other.Odds) * (other.IsUsed ? OlderFactor : 1)) <= MostDoubt;

    [JsonIgnore]
    public Possibility? Likeliest => Others.MaxBy(other => ChanceOf(other.Odds));

    public static Possibilities Sure(HabitOdds habits) => new(habits.Normalised(), [], HabitOdds.Each(1));

    public double ChanceOf(HabitOdds odds) => (odds * Prior).Sum;

    public Possibilities Copy() =>
        this with
        {
            Others = Array.ConvertAll(Others, other => other with { Sketch = other.Sketch.Copy() }),
        };

    public bool IsWhole() => Others?.All(other => other?.Sketch?.IsWhole() == true) == true;

    /// <summary>The odds of each habit, given that the edge was changed at an occasion.</summary>
    public HabitOdds Changed(Occasion gap, Edge edge) =>
        Others.Aggregate(Kept * ChanceOfChange(gap, edge), (sum, other) =>
            sum + other.Odds * ChanceOfChange(gap, other)
        );

    /// <summary>Carries both: that the edge stayed in at an occasion, and that another was fitted untold.</summary>
    /// <param name="sketch">Makes the other edge, which is a used one or a sharp one.</param>
    public Possibilities Branched(Occasion gap, Edge edge, int position, Func<bool, WearState> sketch)
    {
        var changed = Changed(gap, edge);
        var isNext = ChanceOf(Kept * ChanceOfChange(gap, edge)) > (1 - MostDoubt) * ChanceOf(changed);
        HabitOdds Staying(HabitOdds odds, HabitOdds change) =>
            (odds * change.Not() * gap.IfKept).Loosened(HabitDrift * Math.Min(gap.Counts, 1));

        var others = Array.ConvertAll(Others, other =>
            other with
            {
                Odds = Staying(other.Odds, ChanceOfChange(gap, other)),
            }
        );
        foreach (var (isUsed, share) in new[] { (false, 1 - gap.UsedShare), (true, gap.UsedShare) })
        {
            var odds = changed * ForUntold * (gap.IfChanged * share);
            if (ChanceOf(odds) > LeastChance)
                others =
                [
                    .. others,
                    new(position, Counts: 0, odds, sketch(isUsed)) { IsUsed = isUsed, IsNext = isNext },
                ];
        }

        return new Possibilities(Staying(Kept, ChanceOfChange(gap, edge)), others, gap.Lathe.Odds).Normalised();
    }

    /// <summary>After a cutting. That an edge has lasted says which edge is in, but nothing of the shop's habit.</summary>
    /// <param name="otherLasts">Wears another edge, and gives the chance that it has lasted.</param>
    public Possibilities Worn(double counts, Func<WearState, double> otherLasts, double keptLasts)
    {
        var others = Array.ConvertAll(Others, other =>
            other with
            {
                Counts = other.Counts + counts,
                Odds = other.Odds * otherLasts(other.Sketch),
            }
        );
        var lasted = this with { Kept = Kept * keptLasts, Others = others };
        return lasted.Times(Habits / lasted.Habits.AtLeast(double.Epsilon));
    }

    /// <param name="ofOther">How well another edge explains what was seen. Each is asked before the followed one is.</param>
    /// <param name="isByLoad">A load was weighed, so a change that is unlikely now will show by itself if it comes.</param>
    public Possibilities Weighed(Func<WearState, double> ofOther, Func<double> ofKept, bool isByLoad = false)
    {
        var others = Array.ConvertAll(Others, other => other with { Odds = other.Odds * ofOther(other.Sketch) });
        var weighed = new Possibilities(Kept * ofKept(), others, Prior).Normalised();
        var likely = Array.FindAll(weighed.Others, other => weighed.ChanceOf(other.Odds) >= LeastChance);
        return (weighed with { Others = likely })
            .Thinned(SlightLoss * (isByLoad ? 1 : 1 - weighed.KeptChance))
            .Normalised();
    }

    /// <summary>Another edge is followed from now on. Those that were fitted before it stay possible, and so does the one that was followed.</summary>
    public Possibilities Following(Possibility next, Possibility former) =>
        this with
        {
            Kept = next.Odds,
            Others =
            [
                .. from other in Others.Prepend(former)
                where other != next
                select other with
                {
                    IsUsed = other.IsUsed || other.Position < next.Position,
                },
            ],
        };

    private static HabitOdds ChanceOfChange(Occasion gap, Edge edge) =>
        new ChangePrior(gap).For(edge.Used.Counts, edge.Age == EdgeAge.Known);

    private static HabitOdds ChanceOfChange(Occasion gap, Possibility other) =>
        new ChangePrior(gap).For(other.Counts, isFromNew: !other.IsUsed || other.Counts > 0);

    /// <summary>If nothing explains what was seen, the followed edge stays.</summary>
    private Possibilities Normalised()
    {
        var total = KeptChance + Others.Sum(other => ChanceOf(other.Odds));
        if (!(total > 0 && double.IsFinite(total)))
            return Sure(HabitOdds.Even);
        return Times(HabitOdds.Each(1 / total));
    }

    private Possibilities Times(HabitOdds factors) =>
        new(Kept * factors, Array.ConvertAll(Others, other => other with { Odds = other.Odds * factors }), Prior);

    /// <summary>The two neighbours whose merging loses least become one, which is the likelier of them, for as long as that is needed or harmless.</summary>
    private Possibilities Thinned(double slightLoss)
    {
        if (Others.Length <= FewestOthers)
            return this;

        double Loss(Possibility a, Possibility b) =>
            Math.Min(ChanceOf(a.Odds), ChanceOf(b.Odds))
            * (a.IsUsed == b.IsUsed ? Math.Abs(a.Position - b.Position) : MostOthers * OlderFactor);
        var (first, second) = Others.Zip(Others.Skip(1)).MinBy(pair => Loss(pair.First, pair.Second));
        if (Others.Length <= MostOthers && Loss(first, second) > slightLoss)
            return this;

        var likelier = ChanceOf(first.Odds) > ChanceOf(second.Odds) ? first : second;
        var both = likelier with { Odds = first.Odds + second.Odds };
        Possibility[] merged = [.. from other in Others where other != second select other == first ? both : other];
        return (this with { Others = merged }).Thinned(slightLoss);
    }
}
