using CncAdvisor.Advising;
using CncAdvisor.Advising.Tooling;
using CncAdvisor.Dashboard.Access;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace CncAdvisor.Dashboard.Api;

/// <summary>When something happened. With neither, it is now.</summary>
public record DatedRequest
{
    /// <summary>The parts that the tool has cut since.</summary>
    public int? PartsAgo { get; init; }

    /// <summary>On the lathe's clock.</summary>
    public DateTimeOffset? At { get; init; }
}

/// <param name="MeasuredWearMm">The wear of the edge that was taken out.</param>
/// <param name="Confirms">The change is the one that the advisor has inferred or suspects, and holds from then.</param>
public sealed record EdgeChangeRequest(double? MeasuredWearMm = null, bool Confirms = false) : DatedRequest
{
    /// <summary>The edge that was fitted has cut before.</summary>
    public bool PartUsed { get; init; }
}

public sealed record WearRequest(double MeasuredWearMm) : DatedRequest;

public sealed record RoughnessRequest(double RaUm) : DatedRequest;

internal sealed record SizeRequest(double SizeMm) : DatedRequest;

/// <summary>What holds one operation's advice back.</summary>
/// <param name="Binding">The names of the limits and rules; <paramref name="Reason"/> has them in words.</param>
public sealed record HeldBack(string Program, string[] Binding, string? Reason, MeasurementGain? BestMeasurement);

/// <summary>What can be entered for one tool of one lathe, and corrected.</summary>
internal static class ToolRoutes
{
    public static void Map(RouteGroupBuilder routes)
    {
        routes
            .MapPost("/edge-change", ([AsParameters] Call call, EdgeChangeRequest? change) =>
                call.Give(
                    new EdgeChanged(call.Tool, change?.MeasuredWearMm, change?.Confirms ?? false)
                    {
                        PartUsed = change?.PartUsed ?? false,
                    },
                    change
                )
            )
            .Acts("Report or confirm an edge change");
        routes
            .MapPost("/wear", ([AsParameters] Call call, WearRequest wear) =>
                call.Give(new WearMeasured(call.Tool, wear.MeasuredWearMm), wear)
            )
            .Acts("Enter measured wear");
        routes
            .MapPost("/roughness", ([AsParameters] Call call, RoughnessRequest roughness) =>
                call.Give(new RoughnessMeasured(call.Tool, roughness.RaUm), roughness)
            )
            .Acts("Enter the Ra of the part just made");
        routes
            .MapPost("/size", ([AsParameters] Call call, SizeRequest size) =>
                call.Give(new SizeMeasured(call.Tool, size.SizeMm), size)
            )
            .Acts("Enter the size of the part just made");
        routes
            .MapPost("/entries/{entry:int}/undo", ([AsParameters] Call call, int entry) =>
                call.Give(new EntryUndone(call.Tool, entry))
            )
            .Acts("Undo an entry");
        routes
            .MapPost("/entries/{entry:int}/confirm", ([AsParameters] Call call, int entry) =>
                call.Give(new EntryConfirmed(call.Tool, entry))
            )
            .Acts("Confirm a queried reading or an inferred edge change");
        routes
            .MapPost("/entries/{entry:int}/redate", ([AsParameters] Call call, int entry, DatedRequest when) =>
                call.Give(new EntryRedated(call.Tool, entry), when)
            )
            .Acts("Date an entry back");

        Shows("/entries", "The entries that can still be corrected, newest first", (lathe, tool) =>
            lathe.Entries(tool)
        );
        Shows(
            "/size",
            "In each program, the gauged sizes, the parts until a limit, and the correction that would centre the next",
            SizesIn
        );
        Shows("/held-back", "In each program, what holds advice back and what to measure", HeldBackIn);

        void Shows<T>(string path, string summary, Func<ILathe, string, T> show) =>
            routes
                .MapGet(path, (IFloor floor, string id, string tool) =>
                    floor.Find(id) is { } lathe
                        ? Results.Ok(show(lathe, Sample.ToolName(tool)))
                        : Denial.NoLathe(id).ToResult()
                )
                .WithSummary(summary)
                .Produces<T>()
                .ProducesProblem(StatusCodes.Status404NotFound);
    }

    private static List<SizeOutlook> SizesIn(ILathe lathe, string tool) =>
        [
            .. lathe
                .View()
                .Tools.Where(view => view.Tool == tool)
                .Select(view => (lathe as ILatheInsight)?.Size(view.Program, tool))
                .OfType<SizeOutlook>(),
        ];

    private static List<HeldBack> HeldBackIn(ILathe lathe, string tool) =>
        [
            .. lathe
                .View()
                .Tools.Where(view => view.Tool == tool)
                .Select(view => new HeldBack(
                    view.Program,
                    view.Advice?.Binding ?? [],
                    view.Advice?.Reason ?? view.WhyNoAdvice,
                    lathe.BestMeasurement(view.Program, tool)
                )),
        ];

    private sealed record Call(
        HttpContext Http,
        Actions Actions,
        [FromRoute(Name = "id")] string Id,
        [FromRoute(Name = "tool")] string Tool
    )
    {
        public IResult Give(ToolInput input, DatedRequest? when = null) =>
            ActingRoutes.Give(Http, Actions, Id, input with { PartsAgo = when?.PartsAgo, At = when?.At });
    }
}
