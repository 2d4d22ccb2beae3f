using CncAdvisor.Advising;
using CncAdvisor.Dashboard.Access;
using CncAdvisor.Machining.Input;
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

    public static void Acts(this RouteHandlerBuilder route, string summary, Role role = Role.Supervisor) =>
        route
            .For(role, summary)
            .Produces(StatusCodes.Status204NoContent)
            .ProducesProblem(StatusCodes.Status409Conflict);

    /// <summary>The gate then turns away anyone with a lesser role.</summary>
    public static RouteHandlerBuilder For(this RouteHandlerBuilder route, Role role, string summary) =>
        route
            .WithSummary($"{summary} ({role.Key()})")
            .WithMetadata(new NeedsRole(role))
            .ProducesProblem(StatusCodes.Status403Forbidden);
}
