using CncAdvisor.Advising;
using CncAdvisor.Advising.Questions;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Storage.State;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace CncAdvisor.Dashboard.Api;

public sealed record OperationCard(string? Program, string Tool, ProcessCard Card);

/// <param name="Finding">The kind of shop that has been found, in words; null while no tool is switched on.</param>
internal sealed record ShopKind(string? Finding);

/// <summary>One lathe: watching it, its history, and a supervisor's decisions.</summary>
internal static class MachineRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var machine = api.MapGroup("/machines/{id}").VersionedBy(VersionOf);
        MapViews(machine.MapGroup("").WithTags("Lathe"));
        MapHistory(machine.MapGroup("").WithTags("History"));
        MapDecisions(machine.MapGroup("").WithTags("Decisions"));
        ToolRoutes.Map(machine.MapGroup("/tools/{tool}").WithTags("Tools"));
        OperationRoutes.Map(machine.MapGroup("").WithTags("Operations"));
        LatheSetUpRoutes.Map(api, machine.MapGroup("").WithTags(LatheSetUpRoutes.Tag));
    }

    private static string? VersionOf(Call call) => call.Shop.Machines.Find($"{call.Http.GetRouteValue("id")}")?.Version;

    private static void MapViews(RouteGroupBuilder routes)
    {
        routes.MapGet("", (Call call, string id) => call.Lathe(id).View()).Reads("getMachine", "One lathe");
        routes
            .MapGet("/load", (Call call, string id) => call.Lathe(id).RecentLoad())
            .Reads("listLoad", "The last few minutes of spindle load");
        routes
            .MapGet("/cards", (Call call, string id) => CardsOf(call.Lathe(id)))
            .Reads("listCards", "The process card of each operation");
        routes
            .MapGet("/shop", (Call call, string id) => new ShopKind(call.Live(id)?.KindOfShop()))
            .Reads(
                "getKindOfShop",
                "When this lathe's edges are changed and what is reported, and what other habits would be worth"
            );
    }

    private static void MapHistory(RouteGroupBuilder routes)
    {
        MapEvents<Pass>("/passes", "listPasses", "The newest passes with their wear estimates, oldest first");
        MapEvents<EdgeEnded>("/edges", "listEdges", "The newest edges that were taken out, oldest first");
        MapEvents<Measurement>("/measurements", "listMeasurements", "The newest wear measurements, oldest first");
        routes
            .MapGet("/advice", (Call call, string id, [AsParameters] HistoryQuery query) =>
                query.Answer(window => call.Shop.History.Advice(call.Shop.Machines.Get(id).Id, window))
            )
            .Reads("listAdvice", "Advice, newest first: suggested, acknowledged and in effect");

        void MapEvents<T>(string path, string name, string summary)
            where T : AdvisorEvent =>
            routes
                .MapGet(path, (Call call, string id, string? tool, [AsParameters] HistoryQuery query) =>
                    query.Answer(window =>
                        call.Shop.History.Events<T>(
                            call.Shop.Machines.Get(id).Id,
                            tool is null or "" ? null : Call.ToolName(tool),
                            window
                        )
                    )
                )
                .Reads(name, summary);
    }

    private static void MapDecisions(RouteGroupBuilder routes)
    {
        routes
            .MapPost("/hold", (Call call, string id) => call.Give(id, new Hold(true)))
            .Writes("hold", "Withdraw advice until resumed", Role.Supervisor);
        routes
            .MapPost("/resume", (Call call, string id) => call.Give(id, new Hold(false)))
            .Writes("resume", "Resume advice", Role.Supervisor);
        routes
            .MapPost("/advice/{adviceId}/approve", (Call call, string id, string adviceId) =>
                call.Give(id, new Approval(adviceId, true))
            )
            .Writes("approveAdvice", "Approve one piece of advice", Role.Supervisor);
        routes
            .MapPost("/advice/{adviceId}/reject", (Call call, string id, string adviceId) =>
                call.Give(id, new Approval(adviceId, false))
            )
            .Writes("rejectAdvice", "Reject one piece of advice", Role.Supervisor);
        routes
            .MapPost("/alerts/{alertId}/acknowledge", (Call call, string id, string alertId) =>
                call.Shop.Actions.Acknowledge(call.Who, id, alertId)
            )
            .Writes("acknowledgeAlert", "Acknowledge an alert", Role.Supervisor);
        routes
            .MapPost("/answers", (Call call, string id, Question answered) =>
                call.Shop.Questions.AnswerAsync(call.Who, id, answered)
            )
            .Writes(
                "answerQuestion",
                "Say yes to one question of /api/needs-an-engineer, given back with its material and counts as they should be. A new program and an edit need an engineer",
                Role.Supervisor
            );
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
