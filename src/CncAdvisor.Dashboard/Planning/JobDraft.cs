using System.Text.Json;
using System.Text.Json.Nodes;
using CncAdvisor.Dashboard.Forms;
using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Dashboard.Planning;

/// <summary>A job while it is being filled in. It may be wrong until it is parsed. Each edit gives a new draft.</summary>
/// <param name="Keys">As in a job file. It is never changed.</param>
internal sealed record JobDraft(JsonObject Keys)
{
    /// <summary>Another way to write a force law, which reading a job turns into the usual one.</summary>
    private static readonly string[] KienzleKeys = [".kc11", ".mc", ".approachAngleDeg"];

    /// <summary>What an engineer should know of where it came from.</summary>
    public string? Origin { get; init; }

    /// <summary>The version of the saved job that it was made from, if any.</summary>
    public string? SavedVersion { get; init; }

    internal int CutCount => Cuts?.Count ?? 1;

    internal Objective Objective =>
        Enum.Parse<Objective>(TextAt("objective") ?? nameof(Objective.Cost), ignoreCase: true);

    internal bool HasLaws => Keys["model"]?["toolLife"] is not null;

    private JsonArray? Cuts => Keys["cuts"]?.AsArray();

    public static JobDraft Of(Job job) => new(JobEdit.ToJson(job));

    public static JobDraft Read(string text) => JsonSerializer.Deserialize<JobDraft>(text, Json.Compact)!;

    public string ToText() => JsonSerializer.Serialize(this, Json.Compact);

    public double? NumberAt(string key) => (double?)JobEdit.Get(Keys, key);

    public string? TextAt(string key) => (string?)JobEdit.Get(Keys, key);

    /// <summary>Null takes the key out.</summary>
    public JobDraft With(string key, JsonNode? value) => Edited(keys => JobEdit.Set(keys, key, value));

    /// <summary>A material brings the starter library's laws for it.</summary>
    public JobDraft WithMaterial(string? name) =>
        ModelLibrary.KeyOf(name ?? "") is { } entry
            ? With("material", name).With("model", Json.ToNode(ModelLibrary.Entries[entry] with { Library = entry }))
            : With("material", name);

    /// <summary>A program commands an rpm or a surface speed, so a value at one of these keys takes out the other. Null for any other key.</summary>
    public static string? RivalOf(string key) =>
        JobEdit.LastStep(key) switch
        {
            "programmedRpm" => $"{JobWords.GroupOf(key)}.programmedSpeedMMin",
            "programmedSpeedMMin" => $"{JobWords.GroupOf(key)}.programmedRpm",
            _ => null,
        };

    /// <summary>The new cut is a copy of the last, to be changed.</summary>
    public JobDraft WithAnotherCut()
    {
        JsonNode?[] cuts = Cuts is null ? [Keys["cut"] ?? new JsonObject()] : [.. Cuts];
        return WithCuts([.. cuts, cuts[^1]]);
    }

    public JobDraft WithoutCut(int index) => WithCuts([.. (Cuts ?? []).Where((_, place) => place != index)]);

    public JobDraft WithCuts(JsonNode?[] cuts) =>
        With("cut", cuts is [var only] ? only?.DeepClone() : null)
            .With("cuts", cuts is [_] ? null : new JsonArray([.. cuts.Select(cut => cut?.DeepClone())]));

    /// <summary>Its numeric keys, by what they belong to.</summary>
    public IEnumerable<IGrouping<string, string>> Groups() =>
        JobEdit
            .NumericKeys.Where(key => !KienzleKeys.Any(end => key.EndsWith(end, StringComparison.Ordinal)))
            .Where(key => HasLaws || !key.StartsWith("model.", StringComparison.Ordinal))
            .SelectMany(InEachEntry)
            .GroupBy(JobWords.GroupOf)
            .OrderBy(group => JobWords.RankOf(group.Key));

    /// <summary>A cut along the part cannot be deeper than its radius. A face can.</summary>
    public double? RadiusAround(string depthKey)
    {
        var cut = JobWords.GroupOf(depthKey);
        var isAlong = JobEdit.LastStep(depthKey) == "depthMm" && NumberAt($"{cut}.endDiameterMm") is null;
        return isAlong ? NumberAt($"{cut}.diameterMm") / 2 : null;
    }

    /// <summary>Gives the job, or else what is wrong with it.</summary>
    public (Job? Job, List<ProblemText> Problems) Parse()
    {
        var tooDeep = Groups()
            .SelectMany(group => group)
            .Where(key => NumberAt(key) > RadiusAround(key))
            .Select(key => new ProblemText(
                key,
                FormattableString.Invariant(
                    $"is more than the cut's radius of {RadiusAround(key):0.###} mm; check the depth and the diameter."
                )
            ))
            .ToList();
        try
        {
            // With these there, what is missing is named field by field.
            var whole = Edited(keys =>
            {
                keys["machine"] ??= new JsonObject();
                if (Cuts is null)
                    keys["cut"] ??= new JsonObject();
            });
            var job = JobEdit.Parse(whole.Keys, "Job");
            return (tooDeep is [] ? job : null, tooDeep);
        }
        catch (InputException bad)
        {
            return (null, [.. tooDeep, .. bad.Errors.Select(ProblemText.Of)]);
        }
    }

    private static IEnumerable<int> Indices(JsonNode? list) => Enumerable.Range(0, list?.AsArray().Count ?? 0);

    private JobDraft Edited(Action<JsonObject> change)
    {
        var keys = Keys.DeepClone().AsObject();
        change(keys);
        return this with { Keys = keys };
    }

    /// <summary>A key of a tool-life band or of a cut, once for each that the job lists.</summary>
    private IEnumerable<string> InEachEntry(string key)
    {
        if (key.Contains('['))
            return Indices(Keys["model"]?["toolLife"])
                .Select(i => key.Replace("[0]", $"[{i}]", StringComparison.Ordinal));
        if (key.StartsWith("cut.", StringComparison.Ordinal) && Cuts is not null)
            return Indices(Cuts).Select(i => $"cuts[{i}]{key["cut".Length..]}");

        // A lone cut needs no limits beside the job's.
        var isSpare = key.StartsWith("cut.max", StringComparison.Ordinal) && NumberAt(key) is null;
        return isSpare ? [] : [key];
    }
}
