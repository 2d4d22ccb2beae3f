using CncAdvisor.Advising;
using CncAdvisor.Machining.Jobs;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace CncAdvisor.Dashboard.Api;

/// <summary>Mends the schemas that the framework derives, where they say other than what is read and written.</summary>
internal static class ApiSchemas
{
    private const JsonSchemaType Numbers = JsonSchemaType.Number | JsonSchemaType.Integer;

    public static Task Refine(OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken stop)
    {
        var type = Nullable.GetUnderlyingType(context.JsonTypeInfo.Type) ?? context.JsonTypeInfo.Type;
        MakePlain(schema);
        if (type.IsEnum)
        {
            schema.Type = JsonSchemaType.String;
            schema.Enum = [.. schema.Enum?.Where(name => name is not null) ?? []];
        }

        // The address names the tool.
        if (type == typeof(ListedTool))
            schema.Required?.Remove("tool");
        if (type == typeof(Job))
            AllowNameFor("model", schema, "An entry of the starter library, such as 4140/carbide");
        return Task.CompletedTask;
    }

    /// <summary>A number is also read from text, but is never written so. Generators of clients need it to have one type.</summary>
    private static void MakePlain(OpenApiSchema schema)
    {
        if ((schema.Type & Numbers) > 0)
        {
            schema.Type &= ~JsonSchemaType.String;
            schema.Pattern = null;
        }
        if ((schema.Type & JsonSchemaType.Array) > 0)
            schema.Items ??= new OpenApiSchema { Description = "A number, a text, true, false or null" };

        // The framework does not visit what is inside a nullable struct or a choice.
        foreach (var inner in (schema.Properties?.Values ?? []).Append(schema.Items).OfType<OpenApiSchema>())
            MakePlain(inner);
    }

    private static void AllowNameFor(string key, OpenApiSchema owner, string description)
    {
        if (owner.Properties is not { } keys || keys[key] is not { OneOf: null } spelledOut)
            return;
        keys[key] = new OpenApiSchema
        {
            OneOf = [spelledOut, new OpenApiSchema { Type = JsonSchemaType.String, Description = description }],
        };
    }
}
