using CncAdvisor.Shop;
using Microsoft.AspNetCore.Http;

namespace CncAdvisor.Dashboard.Access;

/// <summary>Why something was not done, with the HTTP status that says so.</summary>
public sealed record Denial(int Status, string Why)
{
    private static readonly Dictionary<Rejection, int> Statuses = new()
    {
        [Rejection.Invalid] = StatusCodes.Status400BadRequest,
        [Rejection.Forbidden] = StatusCodes.Status403Forbidden,
        [Rejection.NotFound] = StatusCodes.Status404NotFound,
        [Rejection.Conflict] = StatusCodes.Status409Conflict,
        [Rejection.Unconfirmed] = StatusCodes.Status409Conflict,
        [Rejection.Stale] = StatusCodes.Status412PreconditionFailed,
        [Rejection.Infeasible] = StatusCodes.Status422UnprocessableEntity,
        [Rejection.Failed] = StatusCodes.Status500InternalServerError,
        [Rejection.Unavailable] = StatusCodes.Status503ServiceUnavailable,

        // Clients repeat a 503 by themselves, and this has acted.
        [Rejection.NotStored] = StatusCodes.Status507InsufficientStorage,
    };

    /// <summary>Null for a failure that nobody has foreseen.</summary>
    internal static Denial? Of(Exception failure) =>
        RejectedException.Of(failure) is { } rejected ? new(Statuses[rejected.Kind], rejected.Message) : null;

    /// <summary>Null when the use case has done it.</summary>
    internal static Denial? Of(Action useCase)
    {
        try
        {
            useCase();
            return null;
        }
        catch (Exception failure) when (Of(failure) is { } denial)
        {
            return denial;
        }
    }

    internal static async Task<Denial?> OfAsync(Func<Task> useCase)
    {
        try
        {
            await useCase();
            return null;
        }
        catch (Exception failure) when (Of(failure) is { } denial)
        {
            return denial;
        }
    }

    internal IResult ToResult() => Results.Problem(Why, statusCode: Status);
}
