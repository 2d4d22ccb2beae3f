using System.Text.Json;
using CncAdvisor.Advising.Operations;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Advising.Wear.Lessons;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Advising.Tooling;

/// <summary>All that the settings say of how one station's edges wear. A ledger and these terms give the station's state.</summary>
/// <param name="operationIn">The station's operation in a program, if that has a job.</param>
internal sealed class StationTerms(
    AdvisorSettings settings,
    string tool,
    Station station,
    Func<string, Operation?> operationIn
)
{
    /// <summary>The relative error of the life that a pass took, where the depth is a guess or a part of the pass was not seen.</summary>
    public const double GuessDoubt = 0.3;

    /// <summary>A shop would have changed an edge by this share of a typical life.</summary>
    private const double MostUseBeforeAJob = 0.6;

    private const int MostLawsKept = 100;

    private readonly Dictionary<(string Program, string? Insert), LifeLaw?> laws = [];
    private readonly Dictionary<string, LifeLaw?> mainLaws = [];
    private readonly string[] programs =
    [
        .. settings.Listed().Where(entry => entry.Tool == tool).Select(entry => entry.Program ?? ""),
    ];

    public string Tool => tool;

    /// <summary>It has a job or an entry in some program.</summary>
    public bool IsSwitchedOn => MainLaw(insert: null) is not null;

    public Operation? OperationIn(string program) => operationIn(program);

    public string? InsertIn(string program) => settings.InsertIn(program, tool);

    public PartSize? SizeAt(Place? place) => place is null ? null : settings.SizeOf(place.Program, tool);

    public LifeLaw? OwnLaw(Place place)
    {
        if (laws.Count > MostLawsKept)
            laws.Clear();
        var key = (place.Program, place.Insert);
        return laws.TryGetValue(key, out var law)
            ? law
            : laws[key] = LifeLaw.Of(settings, place.Program, tool, place.Insert);
    }

    /// <summary>It sets an insert's wear model, and stands in for programs with no law of their own. A typed one comes first.</summary>
    public LifeLaw? MainLaw(string? insert) =>
        mainLaws.TryGetValue(insert ?? "", out var known)
            ? known
            : mainLaws[insert ?? ""] = programs
                .OrderBy(program => insert is not null && InsertIn(program) != insert)
                .Select(program => OwnLaw(new(program, Call: 0, insert)))
                .FirstOrDefault(law => law is not null);

    public LifeLaw? LawAt(Place? place, Insert insert) =>
        (place is null ? null : OwnLaw(place)) ?? MainLaw(insert.Name);

    /// <summary>A cutting's share of the shop's count.</summary>
    public double CountsOf(Cutting cutting, Insert insert) =>
        cutting.Work.Parts / LawAt(cutting.Place, insert)?.Count ?? 0;

    /// <summary>The lives of a model that a cutting took. Its severity holds only if the program then had a job of its own, as now, or had none.</summary>
    public double UseOf(Cutting cutting, Insert insert, WearModel model)
    {
        var hasOwnLaw = OwnLaw(cutting.Place) is not null;
        var severity = cutting.Is(CuttingMarks.OwnJob) == hasOwnLaw ? cutting.Severity : 1;
        return LawAt(cutting.Place, insert) is { } law ? severity * law.LivesOf(cutting.Work) * law.LivesIn(model) : 0;
    }

    /// <summary>Null while the station is switched off, and before <see cref="Started"/>.</summary>
    public WearFilter? FilterOf(Insert insert) => insert.Filter is { } state ? FilterOf(insert, state) : null;

    /// <param name="state">The insert's own, or a sketch of another edge of it.</param>
    public WearFilter? FilterOf(Insert insert, WearState state) =>
        MainLaw(insert.Name) is { } main ? new(main.Model, state) { Pairing = PairingOf(insert, main) } : null;

    /// <summary>The insert with a filter that follows its edge under these terms, if there is a job.</summary>
    public Insert Started(Insert insert)
    {
        if (MainLaw(insert.Name) is not { } main)
            return insert with { IsFilterBehind = true, Edge = insert.Edge with { Wear = null } };
        if (insert is { Filter: { } state, IsFilterBehind: false })
        {
            var resumed = WearFilter.Resume(main.Model, state);
            return insert.Edge.Wear is null
                ? insert with
                {
                    Edge = insert.Edge with { Wear = EdgeWear.Estimate(insert, resumed) },
                }
                : insert;
        }

        var (filter, age) = FirstSight(insert, main);
        return insert with
        {
            Filter = filter.State,
            IsFilterBehind = false,
            Edge = insert.Edge with { Age = age, Wear = filter.Estimate() },
            Possibilities = Possibilities.Sure(insert.Possibilities.Habits),
        };
    }

    /// <summary>Changes with any setting on which the station's state depends.</summary>
    public string Key()
    {
        var typed =
            from operation in settings.Operations
            where operation.Tool == tool
            let job = operation.Job
            select new object?[]
            {
                operation.Program,
                operation.WearModel,
                operation.Material,
                job?.Model,
                job?.Tool,
                job?.Cut,
            };
        var listed =
            from entry in settings.Learn?.Tools ?? []
            where entry.Tool == tool
            select new object?[]
            {
                entry.Program,
                entry.PartsPerEdge,
                entry.WearLimitMm,
                entry.Insert,
                settings.Learn?.Materials(),
            };
        var sizes =
            from entry in settings.Learn?.Tools ?? []
            where entry.Tool == tool && entry.Size is not null
            select new object?[] { entry.Program, entry.Size };
        var json = JsonSerializer.SerializeToUtf8Bytes<object[]>(
            [settings.FirstEdge, .. typed, .. listed, .. sizes],
            Json.Compact
        );
        return Convert.ToHexString(System.Security.Cryptography.SHA256.HashData(json), 0, 8);
    }

    private Pairing PairingOf(Insert insert, LifeLaw main)
    {
        var pairing = (LawAt(insert.LastPlace, insert) ?? main).Pairing;
        return station.Pooled.TryGetValue(pairing.Name, out var pooled) ? pairing with { Pooled = pooled } : pairing;
    }

    /// <summary>
    /// One in five edges that pass for new has cut a little, and one of unknown age may be anywhere short of its end. What an
    /// edge cut before its ledger starts is counted, unless that is so much that it must have been changed.
    /// </summary>
    private (WearFilter Filter, EdgeAge Age) FirstSight(Insert insert, LifeLaw main)
    {
        var edge = insert.Edge;
        var use = main.LivesOf(new((float)edge.Used.Minutes, edge.Used.Passes, 100, 100)) * main.LivesIn(main.Model);
        var isDoubted = edge.Age == EdgeAge.Assumed && settings.FirstEdge == FirstEdge.Unknown;
        var age = isDoubted || use > MostUseBeforeAJob ? EdgeAge.Unknown : edge.Age;

        var state = insert.Filter ?? new WearState();
        state.WearLimitMm = main.Model.WearLimitMm;
        var filter = new WearFilter(main.Model, state) { Pairing = PairingOf(insert, main) };
        if (age == EdgeAge.Unknown)
        {
            filter.DoubtAge();
        }
        else
        {
            filter.Refit(usedShare: 0.2, usedLife: 0.1);
            filter.Advance(use, GuessDoubt);
        }

        return (filter, age);
    }
}
