using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Schema;
using System.Text.Json.Serialization.Metadata;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Links;
using CncAdvisor.Links.Signals;
using CncAdvisor.Machining.Fitting;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Planning;
using CncAdvisor.Shop.Plants;

namespace CncAdvisor.Commands;

/// <summary>JSON schemas for editors, made from the very records that the files are read into.</summary>
internal static class Schemas
{
    /// <summary>What a string may stand for.</summary>
    private static readonly Type[] Named =
    [
        typeof(Job),
        typeof(Machine),
        typeof(CuttingModel),
        typeof(Network),
        typeof(WearModel),
        typeof(Profile),
        typeof(SignalMap),
        typeof(Rules),
    ];

    public static Dictionary<string, Type> Kinds { get; } =
        new()
        {
            ["plant"] = typeof(Plant),
            ["job"] = typeof(Job),
            ["profile"] = typeof(Profile),
            ["part"] = typeof(Part),
            ["shop"] = typeof(Machining.Planning.Shop),
            ["lathe"] = typeof(Programs.Review.ReviewedLathe),
        };

    public static string Of(string kind)
    {
        var options = new JsonSerializerOptions(Json.Options)
        {
            UnmappedMemberHandling = System.Text.Json.Serialization.JsonUnmappedMemberHandling.Disallow,
        };
        var schema = options
            .GetJsonSchemaAsNode(
                Kinds[kind],
                new() { TreatNullObliviousAsNonNullable = true, TransformSchemaNode = Refine }
            )
            .AsObject();
        schema.Insert(0, "$schema", "https://json-schema.org/draft/2020-12/schema");
        schema["properties"]!["$schema"] = new JsonObject { ["type"] = "string" };
        schema["allowTrailingCommas"] = true;
        schema["allowComments"] = true;
        return schema.ToJsonString(Json.Indented) + "\n";
    }

    private static JsonNode Refine(JsonSchemaExporterContext context, JsonNode node)
    {
        var type = context.TypeInfo.Type;
        if (type == typeof(Secret) || type == typeof(FileName))
            return new JsonObject { ["type"] = "string" };
        if (node is not JsonObject schema || schema.ContainsKey("$ref"))
            return node;
        var property = context.PropertyInfo?.AttributeProvider as MemberInfo;
        if (property?.GetCustomAttribute<BetweenAttribute>() is { } range)
        {
            schema["minimum"] = range.Low;
            schema["maximum"] = range.High;
        }
        if (type.IsGenericType && type.GetGenericArguments() is [{ IsEnum: true } names, _])
            schema["propertyNames"] = new JsonObject { ["enum"] = Names(Enum.GetNames(names).Select(Json.Key)) };
        if (schema["properties"] is JsonObject keys && context.TypeInfo.Kind == JsonTypeInfoKind.Object)
            AddInchTwins(schema, keys, type);
        if (context.Path.IsEmpty || !Named.Contains(type))
            return schema;
        schema["type"] = Names(["object", "string", "null"]);
        if (type == typeof(CuttingModel) || type == typeof(Profile))
            schema["examples"] = Names(type == typeof(Profile) ? Profile.Shipped() : ModelLibrary.Entries.Keys);
        return schema;
    }

    /// <summary>A required key may be given as any of its twins.</summary>
    private static void AddInchTwins(JsonObject schema, JsonObject keys, Type type)
    {
        JsonArray alternatives = [];
        var byMetricKey = RecordKeys.Of(type).Twins.GroupBy(twin => Json.Key(twin.Property.Name), twin => twin.Name);
        foreach (var twins in byMetricKey)
        {
            foreach (var twin in twins)
                keys[twin] = new JsonObject { ["type"] = Names(["number", "null"]) };
            if ((schema["required"] as JsonArray)?.RemoveAll(name => (string?)name == twins.Key) is not > 0)
                continue;
            var anyOne = twins.Prepend(twins.Key).Select(name => new JsonObject { ["required"] = Names([name]) });
            alternatives.Add(new JsonObject { ["anyOf"] = new JsonArray([.. anyOne]) });
        }
        if (alternatives.Count > 0)
            schema["allOf"] = alternatives;
    }

    private static JsonArray Names(IEnumerable<string> names) => [.. names.Select(name => JsonValue.Create(name))];
}
