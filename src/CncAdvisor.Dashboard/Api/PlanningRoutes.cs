using System.Text.Json;
using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Machining.Solving;
using CncAdvisor.Storage.State;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace CncAdvisor.Dashboard.Api;

public sealed record PlanResult(Outcome Best, string[] Binding, ProcessCard Card, FrontReport Pareto, string RegionSvg);

public sealed record ReplayRequest(string Session, WhatIfChanges? Changes = null);

internal static class PlanningRoutes
{
    public const double MostWearMm = 5;

    public static void Map(RouteGroupBuilder api)
    {
        api.MapPost("/plan", Plan).For(Role.Engineer, "Solve a job, given as in a job file");
        api.MapGet("/sessions", (IReplayLab lab) => lab.Sessions()).For(Role.Engineer, "The recorded sessions");
        api.MapPost("/sessions/replay", Replay)
            .For(Role.Engineer, "Replay a session against the simulator with changed settings");
    }

    private static PlanResult Plan(JsonElement body, double wearMm = 0)
    {
        if (wearMm is not (>= 0 and <= MostWearMm))
            throw new InputException($"wearMm must be from 0 to {MostWearMm}.");
        var job = ModelLibrary.Binder().Read<Job>(body.GetRawText(), "job");
        var best = Solver.Require(job, wearMm);
        return new(
            best,
            Solver.Binding(job, best),
            ProcessCard.For(job),
            FrontReport.For(job, wearMm),
            RegionPlot.Of(job, best, [], Units.Metric)
        );
    }

    private static WhatIfResult Replay(IReplayLab lab, ReplayRequest request) =>
        lab.Replay(request.Session, request.Changes ?? new());
}
