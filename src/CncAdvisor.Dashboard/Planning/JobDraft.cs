using System.Text.Json.Nodes;
using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Dashboard.Planning;

/// <summary>A job while it is being filled in. It may be wrong until it is parsed.</summary>
internal sealed class JobDraft(Job start)
{
    private const string Source = "Job";

    /// <summary>Another way to write a force law, which reading a job turns into the usual one.</summary>
    private static readonly string[] KienzleKeys = [".kc11", ".mc", ".approachAngleDeg"];

    private readonly JsonObject json = JobEdit.ToJson(start);

    public string? Name
    {
        get => (string?)json["name"];
        set => JobEdit.Set(json, "name", value);
    }

    public Objective Objective
    {
        get => Enum.Parse<Objective>((string)json["objective"]!, ignoreCase: true);
        set => json["objective"] = value.Key();
    }

    /// <summary>Choosing one brings the starter library's laws for it.</summary>
    public string? Material
    {
        get => (string?)json["material"];
        set
        {
            JobEdit.Set(json, "material", string.IsNullOrEmpty(value) ? null : value);
            if (ModelLibrary.KeyOf(value ?? "") is { } entry)
                json["model"] = Json.ToNode(ModelLibrary.Entries[entry] with { Library = entry });
        }
    }

    public int CutCount => Cuts?.Count ?? 1;

    private JsonArray? Cuts => json["cuts"]?.AsArray();

    /// <summary>Null takes the key out.</summary>
    public double? this[string key]
    {
        get => (double?)JobEdit.Get(json, key);
        set => Set(key, value);
    }

    /// <summary>Its numeric keys, by what they belong to.</summary>
    public IEnumerable<IGrouping<string, string>> Groups() =>
        JobEdit
            .NumericKeys.Where(key => !KienzleKeys.Any(end => key.EndsWith(end, StringComparison.Ordinal)))
            .SelectMany(InEachEntry)
            .GroupBy(JobWords.GroupOf)
            .OrderBy(group => JobWords.RankOf(group.Key));

    /// <summary>A copy of the last, to be changed.</summary>
    public void AddCut()
    {
        if (Cuts is null)
        {
            json.Remove("cut", out var only);
            json["cuts"] = new JsonArray(only ?? new JsonObject());
        }
        Cuts!.Add(Cuts[^1]!.DeepClone());
    }

    public void RemoveCut(int index)
    {
        Cuts!.RemoveAt(index);
        if (Cuts is not [var only])
            return;
        json["cut"] = only!.DeepClone();
        json.Remove("cuts");
    }

    /// <summary>Its errors are in the form's words.</summary>
    public Job Parse()
    {
        try
        {
            return JobEdit.Parse(json, Source);
        }
        catch (InputException bad)
        {
            throw new InputException([.. bad.Errors.Select(error => JobWords.InError(error[$"{Source}: ".Length..]))]);
        }
    }

    private static IEnumerable<int> Indices(JsonNode? list) => Enumerable.Range(0, list?.AsArray().Count ?? 0);

    /// <summary>A program commands an rpm or a surface speed, so giving one takes out the other.</summary>
    private void Set(string key, double? value)
    {
        string[] speeds = [$"{JobWords.GroupOf(key)}.programmedRpm", $"{JobWords.GroupOf(key)}.programmedSpeedMMin"];
        JobEdit.Set(json, key, value);
        if (value is not null && speeds.Contains(key))
            JobEdit.Set(json, speeds.Single(other => other != key), null);
    }

    /// <summary>A key of a tool-life band or of a cut, once for each that the job lists.</summary>
    private IEnumerable<string> InEachEntry(string key)
    {
        if (key.Contains('['))
            return Indices(json["model"]?["toolLife"])
                .Select(i => key.Replace("[0]", $"[{i}]", StringComparison.Ordinal));
        if (key.StartsWith("cut.", StringComparison.Ordinal) && Cuts is not null)
            return Indices(Cuts).Select(i => $"cuts[{i}]{key["cut".Length..]}");

        // A lone cut needs no limits beside the job's.
        var isSpare = key.StartsWith("cut.max", StringComparison.Ordinal) && this[key] is null;
        return isSpare ? [] : [key];
    }
}
