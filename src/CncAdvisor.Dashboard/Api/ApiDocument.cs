using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace CncAdvisor.Dashboard.Api;

/// <summary>Completes /openapi/v1.json with what all routes share: the token, the headers, and the form of an error.</summary>
internal static class ApiDocument
{
    private const string TokenScheme = "token";

    private static readonly Dictionary<string, string> QueryWords = new()
    {
        ["from"] = "The start of the span",
        ["to"] = "Its end, which is not part of it",
        [HistoryQuery.CursorName] = $"The {HistoryQuery.CursorHeader} of an answer, for the rows before it",
        ["count"] = "How many of the newest rows, up to 10,000",
    };

    public static void Describe(OpenApiOptions options) =>
        options
            .AddDocumentTransformer(DescribeDocument)
            .AddOperationTransformer(DescribeOperationAsync)
            .AddSchemaTransformer(ApiSchemas.Refine);

    private static Task DescribeDocument(
        OpenApiDocument document,
        OpenApiDocumentTransformerContext context,
        CancellationToken stop
    )
    {
        document.Info.Title = "CncAdvisor";
        document.AddComponent<IOpenApiSecurityScheme>(
            TokenScheme,
            new OpenApiSecurityScheme
            {
                Type = SecuritySchemeType.Http,
                Scheme = "bearer",
                Description = "From `cncadvisor users token`. A service that has had no user needs none, on loopback.",
            }
        );
        document.Security = [new() { [new(TokenScheme, document)] = [] }, []];
        return Task.CompletedTask;
    }

    private static async Task DescribeOperationAsync(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken stop
    )
    {
        var metadata = context.Description.ActionDescriptor.EndpointMetadata;
        var responses = operation.Responses ??= [];
        foreach (var parameter in operation.Parameters ?? [])
            parameter.Description ??= QueryWords.GetValueOrDefault(parameter.Name ?? "");
        if (metadata.OfType<Write>().Any())
        {
            responses.Remove("200");
            operation.Parameters =
            [
                .. operation.Parameters ?? [],
                Header(
                    "If-Match",
                    "An ETag that was read earlier. The write is refused with 412 if its subject has changed since."
                ),
                Header(
                    Repeats.KeyHeader,
                    "Any text that is new for each write. A repeat within a day gets the first answer, and does not act."
                ),
            ];
        }

        if (metadata.OfType<MayAsk>().Any())
            operation.Parameters?.Add(
                new OpenApiParameter
                {
                    Name = MayAsk.Parameter,
                    In = ParameterLocation.Query,
                    Description =
                        "True goes on with what the service would otherwise answer with 409, as a likely slip",
                    Schema = new OpenApiSchema { Type = JsonSchemaType.Boolean },
                }
            );

        var success = (OpenApiResponse)responses.First(response => response.Key.StartsWith('2')).Value;
        if (metadata.OfType<Versioned>().Any())
            AddHeader(success, "ETag", "For the If-Match of a later write");
        if (operation.Parameters?.Any(parameter => parameter.Name == HistoryQuery.CursorName) == true)
            AddHeader(
                success,
                HistoryQuery.CursorHeader,
                "The cursor for the older rows. It is absent when there are none."
            );

        context.Document!.AddComponent<IOpenApiSchema>(
            nameof(ProblemDetails),
            await context.GetOrCreateSchemaAsync(typeof(ProblemDetails), cancellationToken: stop)
        );
        responses["4XX"] = Problem(
            "Refused: 400 bad input, 401 no sign-in, 403 the wrong role, 404 not there, 409 it does not fit how things stand, 412 stale, 422 no feasible regime",
            context.Document
        );
        responses["5XX"] = Problem(
            "500 a fault of the service, 503 not possible just now, 507 in effect but not stored",
            context.Document
        );
    }

    private static OpenApiParameter Header(string name, string description) =>
        new()
        {
            Name = name,
            In = ParameterLocation.Header,
            Description = description,
            Schema = new OpenApiSchema { Type = JsonSchemaType.String },
        };

    private static void AddHeader(OpenApiResponse response, string name, string description) =>
        (response.Headers ??= new Dictionary<string, IOpenApiHeader>())[name] = new OpenApiHeader
        {
            Description = description,
            Schema = new OpenApiSchema { Type = JsonSchemaType.String },
        };

    private static OpenApiResponse Problem(string description, OpenApiDocument document) =>
        new()
        {
            Description = description,
            Content = new Dictionary<string, OpenApiMediaType>
            {
                ["application/problem+json"] = new()
                {
                    Schema = new OpenApiSchemaReference(nameof(ProblemDetails), document),
                },
            },
        };
}
