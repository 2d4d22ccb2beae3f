using System.Reflection;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Machining.Jobs;

/// <summary>Changes a job by its keys, and checks the result as a file would be checked.</summary>
public static class JobEdit
{
    /// <summary>Every numeric key that a job can have, such as cut.diameterMm; the first tool-life band stands for them all, and cut for each of cuts.</summary>
    /// <summary>The starts of keys that a short name means only if it fits no other. A new key goes here, so that short names keep their meaning.</summary>
    private static readonly string[] YieldingKeys =
    [
        "cut.endDiameter",
        "cut.programmedSpeed",
        "cut.clamp",
        "cut.max",
        "tool.min",
        "tool.max",
        "model.trials.",
        "limits.maxForce",
        "costs.handling",
        "costs.setup",
        "costs.batch",
    ];

    public static IReadOnlyList<string> NumericKeys { get; } = [.. KeysOf(typeof(Job), "")];

    public static JsonObject ToJson(Job job) => Json.ToNode(job)!.AsObject();

    /// <summary>Takes a whole key, or the start of its last part if only one fits: "diameter" is cut.diameterMm.</summary>
    public static string Resolve(string key)
    {
        var numbered = System.Text.RegularExpressions.Regex.Replace(key, @"\[\d+\]", "[0]");
        if (
            NumericKeys.Contains(numbered.Replace("cuts[0].", "cut.", StringComparison.Ordinal), StringComparer.Ordinal)
        )
            return key;
        var fits = NumericKeys
            .Where(name =>
                name.StartsWith(key, StringComparison.OrdinalIgnoreCase)
                || LastStep(name).StartsWith(key, StringComparison.OrdinalIgnoreCase)
            )
            .ToList();
        if (fits.Exists(name => !Yields(name)))
            fits.RemoveAll(Yields);
        return fits is [var one]
            ? one
            : throw new InputException(
                fits.Count > 1
                    ? $"\"{key}\" could be {string.Join(" or ", fits)}; name one."
                    : $"\"{key}\" is not a numeric key of a job; {Spelling.Suggest(key, NumericKeys)}"
            );
    }

    /// <summary>The metric key of which a name is the twin in inch units: "diameterIn" or "cut.diameterIn". Null if it is none.</summary>
    public static string? MetricTwinOf(string name)
    {
        var last = LastStep(name);
        var metric = NumericKeys
            .Select(LastStep)
            .FirstOrDefault(key => Measure.TwinsOf(key).Contains(last, StringComparer.OrdinalIgnoreCase));
        return metric is null ? null : Resolve(name[..^last.Length] + metric);
    }

    public static Job With(Job job, string key, double value)
    {
        if (job.Cuts is not null && key.StartsWith("cut.", StringComparison.Ordinal))
            throw new InputException($"{key}: the job lists its cuts; name one, as in cuts[0]{key["cut".Length..]}.");
        if (job.Cuts is null && key.StartsWith("cuts[", StringComparison.Ordinal))
            throw new InputException($"{key}: the job has one cut; write cut{key[key.IndexOf('.')..]}.");
        return Parse(Set(ToJson(job), key, value), FormattableString.Invariant($"with {key} at {value}"));
    }

    public static Job Parse(JsonNode json, string place) => ModelLibrary.Binder().Read<Job>(json.ToJsonString(), place);

    public static JsonNode? Get(JsonNode job, string key) =>
        Steps(key)
            .Aggregate((JsonNode?)job, (node, step) =>
                int.TryParse(step, out var index)
                    ? (node as JsonArray)?.ElementAtOrDefault(index)
                    : (node as JsonObject)?[step]
            );

    /// <summary>Null takes the key out.</summary>
    public static JsonNode Set(JsonNode job, string key, JsonNode? value)
    {
        var steps = Steps(key);
        var parent = steps[..^1]
            .Aggregate(job, (node, step) =>
                int.TryParse(step, out var index)
                    ? node.AsArray().ElementAtOrDefault(index)
                        ?? throw new InputException($"{key}: the job has no such entry.")
                    : node[step] ??= new JsonObject()
            );
        if (value is null)
            parent.AsObject().Remove(steps[^1]);
        else
            parent[steps[^1]] = value;
        // A holder, workpiece or law that has been emptied is no longer there.
        if (parent is JsonObject { Count: 0, Parent: JsonObject owner })
            owner.Remove(steps[^2]);
        return job;
    }

    public static string LastStep(string key) => key[(key.LastIndexOf('.') + 1)..];

    private static string[] Steps(string key) => key.Split(['.', '[', ']'], StringSplitOptions.RemoveEmptyEntries);

    private static bool Yields(string key) =>
        YieldingKeys.Any(start => key.StartsWith(start, StringComparison.Ordinal));

    private static IEnumerable<string> KeysOf(Type type, string prefix) =>
        type.GetProperties(BindingFlags.Instance | BindingFlags.Public)
            .Where(property =>
                property.GetCustomAttribute<JsonIgnoreAttribute>()?.Condition != JsonIgnoreCondition.Always
            )
            .SelectMany(property =>
                (Key: prefix + Json.Key(property.Name), Type: property.PropertyType) switch
                {
                    var (key, number) when number == typeof(double) || number == typeof(double?) => [key],
                    ("cuts", _) => [],
                    (var key, { IsArray: true } list) => KeysOf(list.GetElementType()!, key + "[0]."),
                    (var key, { IsClass: true } record) when record != typeof(string) && record != typeof(Networks) =>
                        KeysOf(record, key + "."),
                    _ => [],
                }
            );
}
