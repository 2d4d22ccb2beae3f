using System.Net;
using System.Net.Mime;
using System.Text.Json;
using CncAdvisor.Dashboard.Access;
using CncAdvisor.Shop;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace CncAdvisor.Dashboard.Api;

/// <summary>Turns any failure of a request into an answer that says what to mend: a page for a person, and problem details for a program.</summary>
internal static partial class Explanations
{
    public static async Task OfFailures(HttpContext http, RequestDelegate next)
    {
        try
        {
            await next(http);
        }
        catch (Exception failure) when (!http.Response.HasStarted && !IsAbandoned(http, failure))
        {
            var denial = OfBadRequest(failure) ?? OfRefusal(http, failure) ?? OfUnforeseen(http, failure);
            await (Gate.AsksForAPage(http.Request) ? PageOf(denial) : denial.ToResult()).ExecuteAsync(http);
        }
    }

    private static bool IsAbandoned(HttpContext http, Exception failure) =>
        failure is OperationCanceledException && http.RequestAborted.IsCancellationRequested;

    /// <summary>A write that is refused goes into the audit log, under what its route is for.</summary>
    public static void NoteRefusal(HttpContext http, RejectedException refusal)
    {
        var metadata = http.GetEndpoint()?.Metadata;
        if (metadata?.GetMetadata<Write>() is not { } write)
            return;
        var call = Call.Of(http);
        call.Shop.Refusals.Note(call.Who, http.Request.RouteValues["id"] as string, write.Summary, refusal);
    }

    private static Denial? OfRefusal(HttpContext http, Exception failure)
    {
        if (RejectedException.Of(failure) is not { } refusal || Denial.Of(refusal) is not { } denial)
            return null;
        NoteRefusal(http, refusal);
        return refusal.Kind == Rejection.Unconfirmed
            ? denial with
            {
                Why = $"{denial.Why} To go on, repeat the request with ?{MayAsk.Parameter}=true.",
            }
            : denial;
    }

    private static Denial? OfBadRequest(Exception failure) =>
        failure is BadHttpRequestException bad
            ? new(
                bad.StatusCode,
                bad.InnerException switch
                {
                    JsonException json => $"The body is wrong at {json.Path}; /openapi/v1.json describes it.",
                    AntiforgeryValidationException => "The form has expired; load the page again.",
                    _ => bad.Message,
                }
            )
            : null;

    private static Denial OfUnforeseen(HttpContext http, Exception failure)
    {
        var log = http.RequestServices.GetRequiredService<ILoggerFactory>().CreateLogger(typeof(Explanations));
        LogFailure(log, failure, http.GetEndpoint()?.DisplayName);
        return new(
            StatusCodes.Status500InternalServerError,
            "CncAdvisor failed in a way that it should not. The service's log has the cause; please report it."
        );
    }

    /// <summary>It is plain text in a frame, since what draws the other pages may be what has failed.</summary>
    private static IResult PageOf(Denial denial) =>
        Results.Content(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8" /><meta name="viewport" content="width=device-width, initial-scale=1" />
            <link rel="stylesheet" href="{DashboardSetup.Assets}app.css" /><link rel="icon" href="{DashboardSetup.Assets}icon.svg" />
            <title>This page cannot be shown · CncAdvisor</title>
            </head>
            <body><main><section class="card narrow">
            <h1>This page cannot be shown</h1>
            <p class="notice" role="alert">{WebUtility.HtmlEncode(denial.Why)}</p>
            <p><a href="/">Back to the floor</a></p>
            </section></main></body>
            </html>
            """,
            MediaTypeNames.Text.Html,
            statusCode: denial.Status
        );

    [LoggerMessage(10, LogLevel.Error, "A request failed: {Route}")]
    private static partial void LogFailure(ILogger log, Exception failure, string? route);
}
