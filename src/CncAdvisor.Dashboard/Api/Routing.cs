using System.Text.Json;
using CncAdvisor.Dashboard.Access;
using CncAdvisor.Machining.Input;
using CncAdvisor.Storage.State;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Routing;

namespace CncAdvisor.Dashboard.Api;

/// <summary>Marks a route that changes something, and so takes If-Match and Idempotency-Key.</summary>
/// <param name="Summary">What it is for, in a few words.</param>
internal sealed record Write(string Summary)
{
    /// <summary>Keeps the first sentence, which says what the route does.</summary>
    public static Write Of(string summary) => new(summary.Split(". ")[0]);
}

/// <summary>Marks a route that may ask whether a request is meant.</summary>
internal sealed record MayAsk
{
    public const string Parameter = "confirmed";
}

/// <summary>Marks a route whose answers carry an ETag.</summary>
internal sealed record Versioned(Func<Call, string?> Version);

/// <summary>What the routes have in common. A route only names its use case; a refusal leaves it as an exception.</summary>
internal static class Routing
{
    private static readonly JsonSerializerOptions WithoutNulls = new(Json.Options)
    {
        RespectNullableAnnotations = true,
    };

    /// <param name="name">Its operation id.</param>
    /// <param name="role">The use case checks it too. The gate turns a lesser role away before the body is read.</param>
    public static RouteHandlerBuilder Reads(
        this RouteHandlerBuilder route,
        string name,
        string summary,
        Role role = Role.Viewer
    ) =>
        role == Role.Viewer
            ? route.WithName(name).WithSummary(summary)
            : route.WithName(name).WithSummary($"{summary} ({role.Key()})").WithMetadata(new NeedsRole(role));

    /// <summary>It answers 204.</summary>
    public static RouteHandlerBuilder Writes(this RouteHandlerBuilder route, string name, string summary, Role role) =>
        route.Reads(name, summary, role).WithMetadata(Write.Of(summary)).Produces(StatusCodes.Status204NoContent);

    /// <summary>It answers 201, with what it has made.</summary>
    public static RouteHandlerBuilder Creates<T>(this RouteHandlerBuilder route, string name, string summary) =>
        route
            .Reads(name, summary, Role.Engineer)
            .WithMetadata(Write.Of(summary))
            .Produces<T>(StatusCodes.Status201Created);

    public static RouteGroupBuilder VersionedBy(this RouteGroupBuilder group, Func<Call, string?> version) =>
        group.WithMetadata(new Versioned(version));

    /// <summary>A read takes its version first and a write last, so that an ETag is never newer than what its holder knows.</summary>
    public static async ValueTask<object?> AnswerAsync(
        EndpointFilterInvocationContext invocation,
        EndpointFilterDelegate next
    )
    {
        var http = invocation.HttpContext;
        var metadata = http.GetEndpoint()!.Metadata;
        var isWrite = metadata.GetMetadata<Write>() is not null;
        RefuseNulls(invocation.Arguments, metadata.GetMetadata<IAcceptsMetadata>()?.RequestType);

        string? Version() => metadata.GetMetadata<Versioned>()?.Version(Call.Of(http));
        var before = isWrite ? null : Version();
        var result = await next(invocation);
        if ((isWrite ? Version() : before) is { } version)
        {
            // The version leaves out samples and passes, so it must not be used to skip a read.
            http.Response.Headers.CacheControl = "no-store";
            http.Response.Headers.ETag = $"\"{version}\"";
        }
        return result is EmptyHttpResult ? Results.NoContent() : result;
    }

    private static void RefuseNulls(IList<object?> arguments, Type? bodyType)
    {
        try
        {
            if (arguments.FirstOrDefault(argument => argument?.GetType() == bodyType) is { } body)
                JsonSerializer.Serialize(Stream.Null, body, WithoutNulls);
        }
        catch (JsonException wrong)
        {
            // The serializer names the members, and the caller knows their keys.
            var place = string.Join('.', $"{wrong.Path}".Split('.').Select(JsonNamingPolicy.CamelCase.ConvertName));
            throw new InputException(
                $"The body has null at {place}, where a value is needed; /openapi/v1.json describes it."
            );
        }
        catch (ArgumentException)
        {
            throw new InputException("The body has a number that is not finite; give a plain one.");
        }
    }
}
