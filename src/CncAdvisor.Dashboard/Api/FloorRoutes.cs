using CncAdvisor.Shop;
using CncAdvisor.Storage.State;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace CncAdvisor.Dashboard.Api;

/// <summary>All the lathes at once.</summary>
internal static class FloorRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Floor").VersionedBy(call => Versions.OfAll(call.Shop.Machines));
        routes
            .MapGet("/machines", (IFloor floor) => floor.Lathes())
            .Reads("listMachines", "Every lathe, with its wear, advice and the overrides in effect");
        routes
            .MapGet("/notices", (IFloor floor) => floor.Notices)
            .Reads("listNotices", "What is wrong with the service as a whole");
        routes
            .MapGet("/edges-due", (IFloor floor) => DueEdge.Among(floor.Lathes()))
            .Reads("listEdgesDue", "Which edges are due on which lathe, the soonest first");
        routes
            .MapGet("/needs-an-engineer", (Call call) => call.Shop.Questions.Rows())
            .Reads(
                "listQuestions",
                "New programs, edits to accept, ceilings and queried readings, on every lathe of this service"
            );
        routes
            .MapPost("/hold", (Call call) => call.Shop.Actions.HoldAll(call.Who, on: true))
            .Writes("holdAll", "Hold every lathe of this service", Role.Supervisor);
        routes
            .MapPost("/resume", (Call call) => call.Shop.Actions.HoldAll(call.Who, on: false))
            .Writes("resumeAll", "Resume every lathe of this service", Role.Supervisor);
    }
}
