using CncAdvisor.Dashboard.Components;
using CncAdvisor.Dashboard.Plots;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Machining.Methods;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Machining.Solving;
using CncAdvisor.Shop.Planning;
using CncAdvisor.Shop.Plants;
using static System.FormattableString;

namespace CncAdvisor.Dashboard.Planning;

/// <summary>What the planner is asked.</summary>
/// <param name="Method">Null for all, side by side.</param>
internal sealed record PlanRequest(Job Job, double WearMm, Method? Method);

/// <summary>One method's way to its answer.</summary>
internal sealed record MethodSteps(string Name, Sheet Steps, string? Region);

internal sealed record CardParts(ProcessCard Card, Sheet Regimes, Sheet[] Cuts, string? Region);

/// <summary>All that the planner shows of one job, in a visitor's units.</summary>
internal sealed class Plan
{
    /// <summary>A long path shows its first steps and its last.</summary>
    private const int MostSteps = 12;

    private readonly Units units;
    private readonly FrontPlot plot;

    public Plan(PlanRequest asked, SolvedJob solved, Units units, BookTerms terms)
    {
        Job = asked.Job;
        this.units = units;
        var method = asked.Method ?? Method.Exact;
        Objection = ObjectionTo(method);
        var search =
            method == Method.Exact || Objection is not null
                ? new(solved.Best, 1, [])
                : Search.Run(method, Job, asked.WearMm);
        var isExact = ReferenceEquals(search.Best, solved.Best);

        Title =
            Invariant($"{Words.Of(Job.Objective)} at {units.OfMm(asked.WearMm):0.####} {units.Length} of wear")
            + (isExact ? "" : $", by the method \"{NameOf(method)}\"");
        Best = Shown(Explanation.Regime(Job, search.Best)) with { Title = "The best regime" };
        Cuts = CutsOf([search.Best]);
        Uses = Shown(Explanation.Uses(Job, search.Best, isExact ? Sensitivity.Multipliers(Job, search.Best) : []));
        Region = RegionOf(search);

        var comparison = asked.Method is null
            ? MethodComparison.Of(Job, each => Search.Run(each, Job, asked.WearMm))
            : null;
        Methods = comparison is null ? null : SheetOf(comparison);
        IEnumerable<(Method, Search)> ways = comparison?.Runs.Select(run => (run.Method, run.Search))
            ?? [(method, search)];
        Steps =
        [
            .. ways.Where(way => way.Item2.Path is not [])
                .Select(way => StepsOf(way.Item1, way.Item2, comparison is not null)),
        ];
        Lives = method == Method.Taylor && Objection is null ? Shown(Explanation.Taylor(Job)) : null;

        plot = new FrontPlot(solved.Front, genetic: []);
        Front = Shown(solved.Front.ToSheet(units));
        FrontPlots = [plot.OfCost(terms.Heading("Cost per part")), plot.OfEnergy()];
        (Card, WhyNoCard) = CardOf();
    }

    public Job Job { get; }
    public string Title { get; }

    /// <summary>Why the chosen method was not used; null if it was.</summary>
    public string? Objection { get; }
    public Sheet Best { get; }

    /// <summary>Each cut's rpm and feed, where the best regime is a pair of overrides.</summary>
    public Sheet[] Cuts { get; }
    public Sheet Uses { get; }
    public string Region { get; }
    public Sheet? Methods { get; }
    public List<MethodSteps> Steps { get; }
    public Sheet? Lives { get; }
    public Sheet Front { get; }
    public string[] FrontPlots { get; }
    public CardParts? Card { get; }
    public string? WhyNoCard { get; }

    public string DrawFrontFile() => plot.OfBoth();

    public static string NameOf(Method method) =>
        method switch
        {
            Method.Exact => "Exact",
            Method.Linear => "Linear programme",
            Method.Corners => "Corners",
            Method.Newton => "Newton",
            Method.Gradient => "Gradient",
            Method.Taylor => "Taylor's optimal life",
            _ => "Genetic",
        };

    public static string InWords(InfeasibleException failure, Units units) =>
        units.InWords(
            failure.Conflict.Aggregate(failure.Message, (text, limit) =>
                text.Replace(limit, LimitWords.Plain(limit), StringComparison.Ordinal)
            )
        );

    /// <summary>A note may start with a limit's name.</summary>
    private static Sheet Shown(Sheet sheet)
    {
        static string Spelled(string note) =>
            note.Split(": ", 2) is [var limit, var rest] && char.IsLower(limit[0])
                ? $"{Words.Capital(LimitWords.Plain(limit))}: {rest}"
                : note;
        return sheet.InShopWords() with { Notes = [.. sheet.Notes.Select(Spelled)] };
    }

    private string? ObjectionTo(Method method) =>
        Search.Objection(method, Job) is { } objection
            ? Words.In(units, $"The method \"{NameOf(method)}\" cannot solve this job: {objection.Split("; use ")[0]}.")
            : null;

    private Sheet[] CutsOf(IEnumerable<Outcome> regimes) => [.. CutsSheet.Of(Job, regimes, units).Select(Shown)];

    private string RegionOf(Search search) =>
        RegionPlot.ChartOf(Job, search.Best, search.Path, units).ToSvg(LathePlots.Width, LathePlots.TallHeight);

    private Sheet SheetOf(MethodComparison comparison)
    {
        var sheet = Shown(comparison.ToSheet(units));
        return sheet with
        {
            Title = "Methods",
            Rows = [.. sheet.Rows.Zip(comparison.Runs, (row, run) => (object?[])[NameOf(run.Method), .. row.Skip(1)])],
            Notes = [.. Enum.GetValues<Method>().Select(ObjectionTo).OfType<string>()],
        };
    }

    private MethodSteps StepsOf(Method method, Search search, bool isDrawn)
    {
        var regime = new RegimeColumns(Job, units);
        var end = search.Best.Score(Job.Objective);
        var last = search.Path.Count - 1;
        var rows = search
            .Path.Index()
            .Where(step => step.Index < MostSteps - 1 || step.Index == last)
            .Select(step =>
                (object?[])
                    [
                        step.Index + 1,
                        .. regime.Of(step.Item),
                        Math.Round(100 * (step.Item.Score(Job.Objective) / end - 1), 2),
                    ]
            );
        var sheet = new Sheet(
            $"Steps of {NameOf(method)}",
            ["Point", .. regime.Headers, "Above its end, %"],
            [.. rows]
        );
        return new(NameOf(method), Shown(sheet), isDrawn ? RegionOf(search) : null);
    }

    /// <summary>A job may have a regime at the wear that is asked for, and none at its wear limit.</summary>
    private (CardParts?, string?) CardOf()
    {
        try
        {
            var card = ProcessCard.For(Job);
            var cuts = CutsOf(card.Rows.Select(row => row.Regime));
            return (new(card, Shown(card.ToSheet(units)), cuts, RegionPlot.OverWear(Job, null, units)), null);
        }
        catch (InfeasibleException failure)
        {
            return (null, InWords(failure, units));
        }
    }
}
