using System.Text.Json;
using CncAdvisor.Dashboard.Access;
using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Machining.Solving;
using CncAdvisor.Storage.State;
using CncAdvisor.Storage.Tables;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace CncAdvisor.Dashboard.Api;

public sealed record PlanResult(Outcome Best, string[] Binding, ProcessCard Card, FrontReport Pareto, string RegionSvg);

public sealed record ReplayRequest(string Session, WhatIfChanges? Changes = null);

internal static class ReportRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/shift", Shift).WithSummary("The shift report; by default of the last eight hours");
        api.MapGet("/shift.csv", (IFloor floor, History history, DateTimeOffset? from, DateTimeOffset? to) =>
                Results.File(
                    System.Text.Encoding.UTF8.GetBytes(Csv.Of(Shift(floor, history, from, to).ToSheet())),
                    "text/csv",
                    "shift.csv"
                )
            )
            .WithSummary("The shift report as CSV");
        api.MapGet("/audit", (History history, int count = 200) => history.AuditLog(Math.Clamp(count, 1, 10_000)))
            .WithSummary("Who changed what, newest first");

        var engineer = api.MapGroup("")
            .AddEndpointFilter(
                (call, next) =>
                    call.HttpContext.RequestServices.GetRequiredService<Accounts>().RoleOf(Visitor.Of(call.HttpContext))
                    >= Role.Engineer
                        ? next(call)
                        : ValueTask.FromResult<object?>(Denial.Needs(Role.Engineer).ToResult())
            );
        engineer
            .MapPost("/plan", (JsonElement body, double wearMm = 0) =>
            {
                if (wearMm is not (>= 0 and <= 5))
                    throw new InputException("wearMm must be from 0 to 5.");
                var job = ModelLibrary.Binder().Read<Job>(body.GetRawText(), "job");
                var best = Solver.Require(job, wearMm);
                return new PlanResult(
                    best,
                    Solver.Binding(job, best),
                    ProcessCard.For(job),
                    FrontReport.For(job, wearMm),
                    RegionPlot.Of(job, best, [], Units.Metric)
                );
            })
            .WithSummary("Solve a job, given as in a job file (engineer)");
        engineer
            .MapGet("/sessions", (IReplayLab lab) => lab.Sessions())
            .WithSummary("The recorded sessions (engineer)");
        engineer
            .MapPost("/sessions/replay", (IReplayLab lab, ReplayRequest request) =>
                lab.Replay(request.Session, request.Changes ?? new())
            )
            .WithSummary("Replay a session against the simulator with changed settings (engineer)");
    }

    /// <summary>Turns bad input and infeasible jobs into answers that say what to mend.</summary>
    public static async ValueTask<object?> ExplainErrors(
        EndpointFilterInvocationContext call,
        EndpointFilterDelegate next
    )
    {
        try
        {
            return await next(call);
        }
        catch (Exception e) when (e is InputException or InfeasibleException)
        {
            return Results.Problem(
                e.Message,
                statusCode: e is InputException
                    ? StatusCodes.Status400BadRequest
                    : StatusCodes.Status422UnprocessableEntity
            );
        }
    }

    private static ShiftReport Shift(IFloor floor, History history, DateTimeOffset? from, DateTimeOffset? to) =>
        ShiftReport.For(
            floor,
            history,
            from ?? (to ?? DateTimeOffset.UtcNow).AddHours(-8),
            to ?? DateTimeOffset.UtcNow
        );
}
