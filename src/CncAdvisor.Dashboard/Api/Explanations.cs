using System.Text.Json;
using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Solving;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Http;

namespace CncAdvisor.Dashboard.Api;

/// <summary>Turns what a caller got wrong into an answer that says what to mend.</summary>
internal static class Explanations
{
    public static async ValueTask<object?> OfBadInput(EndpointFilterInvocationContext call, EndpointFilterDelegate next)
    {
        try
        {
            return await next(call);
        }
        catch (InputException bad)
        {
            return Results.Problem(bad.Message, statusCode: StatusCodes.Status400BadRequest);
        }
        catch (InfeasibleException none)
        {
            return Results.Problem(none.Message, statusCode: StatusCodes.Status422UnprocessableEntity);
        }
    }

    public static async Task OfBadRequests(HttpContext http, RequestDelegate next)
    {
        try
        {
            await next(http);
        }
        catch (BadHttpRequestException bad) when (!http.Response.HasStarted)
        {
            var why = bad.InnerException switch
            {
                JsonException json => $"The body is wrong at {json.Path}; /openapi/v1.json describes it.",
                AntiforgeryValidationException => "The form has expired; load the page again.",
                _ => bad.Message,
            };
            await Results.Problem(why, statusCode: bad.StatusCode).ExecuteAsync(http);
        }
    }
}
