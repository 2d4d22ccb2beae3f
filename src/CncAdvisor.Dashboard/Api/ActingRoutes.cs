using CncAdvisor.Advising;
using CncAdvisor.Dashboard.Access;
using CncAdvisor.Storage.State;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace CncAdvisor.Dashboard.Api;

/// <summary>What the routes that change a lathe have in common.</summary>
internal static class ActingRoutes
{
    public static IResult Give(HttpContext http, Actions actions, string id, AdvisorInput input) =>
        Done(actions.Give(Visitor.Of(http), id, input));

    public static IResult Done(Denial? denial) => denial?.ToResult() ?? Results.NoContent();

    public static void Acts(this RouteHandlerBuilder route, string summary) =>
        route
            .WithSummary(summary + " (supervisor)")
            .WithMetadata(new NeedsRole(Role.Supervisor))
            .Produces(StatusCodes.Status204NoContent)
            .ProducesProblem(StatusCodes.Status403Forbidden)
            .ProducesProblem(StatusCodes.Status409Conflict);
}
