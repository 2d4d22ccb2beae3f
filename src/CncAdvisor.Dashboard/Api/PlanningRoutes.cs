using System.Net.Mime;
using CncAdvisor.Dashboard.Fronts;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Storage.State;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace CncAdvisor.Dashboard.Api;

public sealed record PlanResult(Outcome Best, string[] Binding, ProcessCard Card, FrontReport Pareto, string RegionSvg);

public sealed record ReplayRequest(string Session, WhatIfChanges? Changes = null);

/// <param name="Grades">Each is another name for the group.</param>
internal sealed record MaterialGroup(string Name, IEnumerable<string> Grades);

/// <summary>Planning and replay. They change nothing, though two of them are posted.</summary>
internal static class PlanningRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Planning");
        routes
            .MapGet("/materials", () =>
                Material.Groups.Select(group => new MaterialGroup(group.Key, group.Value.Names))
            )
            .Reads("listMaterials", "The groups of materials, and the grades in each");
        routes
            .MapPost("/plan", PlanAsync)
            .Accepts<Job>(MediaTypeNames.Application.Json)
            .Reads("plan", "Solve a job, given as in a job file", Role.Engineer);
        routes
            .MapGet("/sessions", (Call call) => call.Shop.Replays.Sessions(call.Who).Select(Views.Of).ToList())
            .Reads("listSessions", "The recorded sessions", Role.Engineer);
        routes
            .MapPost("/sessions/replay", Replay)
            .Reads("replaySession", "Replay a session against the simulator with changed settings", Role.Engineer);
    }

    private static async Task<PlanResult> PlanAsync(Call call, double wearMm = 0)
    {
        var body = await call.BodyAsync();
        var job = ModelLibrary.Binder().Read<Job>(body.GetRawText(), "job");
        var (best, binding, front) = call.Shop.Planner.Solve(call.Who, job, wearMm);
        return new(best, binding, ProcessCard.For(job), front, RegionPlot.Of(job, best, [], Units.Metric));
    }

    private static WhatIfResult Replay(Call call, ReplayRequest request)
    {
        var (objective, feedPct, spindlePct, risk, maxRoughnessUm) = request.Changes ?? new();
        return Views.Of(
            call.Shop.Replays.Replay(
                call.Who,
                request.Session,
                new(objective, feedPct, spindlePct, risk, maxRoughnessUm)
            )
        );
    }
}
