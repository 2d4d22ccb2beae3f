using CncAdvisor.Advising;
using CncAdvisor.Advising.Tooling;
using CncAdvisor.Storage.State;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace CncAdvisor.Dashboard.Api;

/// <summary>What holds one operation's advice back.</summary>
/// <param name="Binding">The names of the limits and rules; <paramref name="Reason"/> has them in words.</param>
public sealed record HeldBack(string Program, string[] Binding, string? Reason, MeasurementGain? BestMeasurement);

/// <summary>One tool of one lathe: what is entered for it and corrected, and its trial.</summary>
internal static class ToolRoutes
{
    public static void Map(RouteGroupBuilder routes)
    {
        MapEntries(routes);
        MapCorrections(routes.MapGroup("/entries/{entry:int}"));
        routes
            .MapGet("/entries", (Call call, string id, string tool) => call.Lathe(id).Entries(Sample.ToolName(tool)))
            .Reads("listEntries", "The entries that can still be corrected, newest first");
        routes
            .MapGet("/size", SizesOf)
            .Reads(
                "listSizes",
                "In each program, the gauged sizes, the parts until a limit, and the correction that would centre the next"
            );
        routes
            .MapGet("/held-back", HeldBackOf)
            .Reads("listHeldBack", "In each program, what holds advice back and what to measure");
        routes
            .MapPut("/trial", (Call call, string id, string tool) => SetTrialAsync(call, id, tool, isOn: true))
            .Writes("startTrial", "Run every other edge as programmed, from the next edge on", Role.Engineer);
        routes
            .MapDelete("/trial", (Call call, string id, string tool) => SetTrialAsync(call, id, tool, isOn: false))
            .Writes("endTrial", "End the trial", Role.Engineer);
    }

    private static void MapEntries(RouteGroupBuilder routes)
    {
        routes
            .MapPost("/edge-change", (Call call, string id, string tool, EdgeChangeRequest? change) =>
                call.Give(id, Dated(ChangeOf(tool, change ?? new()), change))
            )
            .Writes("changeEdge", "Report or confirm an edge change", Role.Supervisor);
        routes
            .MapPost("/wear", (Call call, string id, string tool, WearRequest wear) =>
                call.Give(id, Dated(new WearMeasured(tool, wear.MeasuredWearMm), wear))
            )
            .Writes("enterWear", "Enter measured wear", Role.Supervisor);
        routes
            .MapPost("/roughness", (Call call, string id, string tool, RoughnessRequest roughness) =>
                call.Give(id, Dated(new RoughnessMeasured(tool, roughness.RaUm), roughness))
            )
            .Writes("enterRoughness", "Enter the Ra of the part just made", Role.Supervisor);
        routes
            .MapPost("/size", (Call call, string id, string tool, SizeRequest size) =>
                call.Give(id, Dated(new SizeMeasured(tool, size.SizeMm), size))
            )
            .Writes("enterSize", "Enter the size of the part just made", Role.Supervisor);
    }

    private static void MapCorrections(RouteGroupBuilder routes)
    {
        routes
            .MapPost("/undo", (Call call, string id, string tool, int entry) =>
                call.Give(id, new EntryUndone(tool, entry))
            )
            .Writes("undoEntry", "Undo an entry", Role.Supervisor);
        routes
            .MapPost("/confirm", (Call call, string id, string tool, int entry) =>
                call.Give(id, new EntryConfirmed(tool, entry))
            )
            .Writes("confirmEntry", "Confirm a queried reading or an inferred edge change", Role.Supervisor);
        routes
            .MapPost("/redate", (Call call, string id, string tool, int entry, DatedRequest when) =>
                call.Give(id, Dated(new EntryRedated(tool, entry), when))
            )
            .Writes("redateEntry", "Date an entry back", Role.Supervisor);
    }

    private static EdgeChanged ChangeOf(string tool, EdgeChangeRequest change) =>
        new(tool, change.MeasuredWearMm, change.Confirms) { PartUsed = change.PartUsed };

    private static ToolInput Dated(ToolInput input, DatedRequest? when) =>
        input with
        {
            PartsAgo = when?.PartsAgo,
            At = when?.At,
        };

    private static Task SetTrialAsync(Call call, string id, string tool, bool isOn) =>
        call.Shop.Operations.SetTrialAsync(call.Who, id, Call.ToolName(tool), isOn);

    private static IEnumerable<ToolView> ViewsOf(Call call, string id, string tool) =>
        call.Lathe(id).View().Tools.Where(view => view.Tool == Sample.ToolName(tool));

    private static List<SizeOutlook> SizesOf(Call call, string id, string tool) =>
        [.. ViewsOf(call, id, tool).Select(view => call.Live(id)?.Size(view.Program, view.Tool)).OfType<SizeOutlook>()];

    private static List<HeldBack> HeldBackOf(Call call, string id, string tool) =>
        [
            .. ViewsOf(call, id, tool)
                .Select(view => new HeldBack(
                    view.Program,
                    view.Advice?.Binding ?? [],
                    view.Advice?.Reason ?? view.WhyNoAdvice,
                    call.Lathe(id).BestMeasurement(view.Program, view.Tool)
                )),
        ];
}
