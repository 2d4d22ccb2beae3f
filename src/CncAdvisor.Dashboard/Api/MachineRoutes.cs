using CncAdvisor.Advising;
using CncAdvisor.Dashboard.Access;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Storage.State;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using static CncAdvisor.Dashboard.Api.ActingRoutes;

namespace CncAdvisor.Dashboard.Api;

internal static class MachineRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/machines", (IFloor floor) => floor.Lathes())
            .WithSummary("Every lathe, with its wear, advice and the overrides in effect");
        api.MapGet("/notices", (IFloor floor) => floor.Notices)
            .WithSummary("What is wrong with the service as a whole");
        api.MapPost("/hold", (HttpContext http, Actions actions) => Done(actions.HoldFloor(Visitor.Of(http), true)))
            .Acts("Hold every lathe of this service");
        api.MapPost("/resume", (HttpContext http, Actions actions) => Done(actions.HoldFloor(Visitor.Of(http), false)))
            .Acts("Resume every lathe of this service");

        var machine = api.MapGroup("/machines/{id}");
        Shows("", "One lathe", (lathe, _, _) => lathe.View());
        Shows("/load", "The last few minutes of spindle load", (lathe, _, _) => lathe.RecentLoad());
        Shows("/passes", "The newest passes with their wear estimates, oldest first", (lathe, history, count) =>
            history.Latest<Pass>(lathe.View().Id, null, count)
        );
        Shows("/edges", "The newest edges that were taken out, oldest first", (lathe, history, count) =>
            history.Latest<EdgeEnded>(lathe.View().Id, null, count)
        );
        Shows("/measurements", "The newest wear measurements, oldest first", (lathe, history, count) =>
            history.Latest<Measurement>(lathe.View().Id, null, count)
        );
        Shows("/advice", "Advice, newest first: suggested, acknowledged and in effect", (lathe, history, count) =>
            history.Advice(lathe.View().Id, count)
        );
        Shows("/cards", "The process card of each operation", (lathe, _, _) => CardsOf(lathe));

        machine
            .MapPost("/hold", (HttpContext http, Actions actions, string id) => Give(http, actions, id, new Hold(true)))
            .Acts("Withdraw advice until resumed");
        machine
            .MapPost("/resume", (HttpContext http, Actions actions, string id) =>
                Give(http, actions, id, new Hold(false))
            )
            .Acts("Resume advice");
        machine
            .MapPost("/advice/{adviceId}/approve", (HttpContext http, Actions actions, string id, string adviceId) =>
                Give(http, actions, id, new Approval(adviceId, true))
            )
            .Acts("Approve one piece of advice");
        machine
            .MapPost("/advice/{adviceId}/reject", (HttpContext http, Actions actions, string id, string adviceId) =>
                Give(http, actions, id, new Approval(adviceId, false))
            )
            .Acts("Reject one piece of advice");
        ToolRoutes.Map(machine.MapGroup("/tools/{tool}"));
        machine
            .MapPost("/alerts/{alertId}/acknowledge", (HttpContext http, Actions actions, string id, string alertId) =>
                Done(actions.Acknowledge(Visitor.Of(http), id, alertId))
            )
            .Acts("Acknowledge an alert");

        void Shows<T>(string path, string summary, Func<ILathe, History, int, T> show) =>
            machine
                .MapGet(path, (IFloor floor, History history, string id, int count = ReportRoutes.UsualRows) =>
                    floor.Find(id) is { } lathe
                        ? Results.Ok(show(lathe, history, Math.Clamp(count, 1, ReportRoutes.MostRows)))
                        : Denial.NoLathe(id).ToResult()
                )
                .WithSummary(summary)
                .Produces<T>()
                .ProducesProblem(StatusCodes.Status404NotFound);
    }

    /// <summary>The typed operations, and then the learned ones that turn.</summary>
    private static List<OperationCard> CardsOf(ILathe lathe)
    {
        var typed = lathe
            .Settings.Operations.Where(o => o.Job is not null)
            .Select(o => new OperationCard(o.Program, o.Tool, ProcessCard.For(o.Job!)));
        var learned =
            from tool in lathe.View().Tools
            where tool.Kind == OperationKind.Turning && lathe.Settings.OperationFor(tool.Program, tool.Tool) is null
            let card = tool.Planner?.Card()
            where card is not null
            select new OperationCard(tool.Program, tool.Tool, card);
        return [.. typed, .. learned];
    }
}

public sealed record OperationCard(string? Program, string Tool, ProcessCard Card);
