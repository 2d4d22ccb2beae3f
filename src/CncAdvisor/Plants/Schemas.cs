using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Schema;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Links;
using CncAdvisor.Links.Signals;
using CncAdvisor.Machining.Fitting;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Planning;

namespace CncAdvisor.Plants;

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
            ["shop"] = typeof(Shop),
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
        if (
            (context.PropertyInfo?.AttributeProvider as MemberInfo)?.GetCustomAttribute<BetweenAttribute>() is { } range
        )
            (schema["minimum"], schema["maximum"]) = (range.Low, range.High);
        if (type.IsGenericType && type.GetGenericArguments() is [{ IsEnum: true } keys, _])
            schema["propertyNames"] = new JsonObject { ["enum"] = Names(Enum.GetNames(keys).Select(Json.Key)) };
        if (context.Path.IsEmpty || !Named.Contains(type))
            return schema;
        schema["type"] = Names(["object", "string", "null"]);
        if (type == typeof(CuttingModel) || type == typeof(Profile))
            schema["examples"] = Names(type == typeof(Profile) ? Profile.Shipped() : ModelLibrary.Entries.Keys);
        return schema;
    }

    private static JsonArray Names(IEnumerable<string> names) => [.. names.Select(name => JsonValue.Create(name))];
}
