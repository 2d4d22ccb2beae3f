using System.Net.Mime;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using CncAdvisor.Advising;
using CncAdvisor.Dashboard.Access;
using CncAdvisor.Dashboard.SetUp;
using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Storage.State;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using static CncAdvisor.Dashboard.Api.ActingRoutes;

namespace CncAdvisor.Dashboard.Api;

/// <summary>Bodies are read as a plant file is, so they take the same keys, in inches too, and give the same errors.</summary>
internal static class SetUpRoutes
{
    private const string Operation = "/machines/{id}/operations/{program}/{tool}";
    private const string Body = "The body";

    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/machines/{id}/operations", Operations)
            .WithSummary("What has been learned of each operation, with its settings")
            .Produces<List<OperationView>>()
            .ProducesProblem(StatusCodes.Status404NotFound);
        api.MapPut(Operation, SwitchOnAsync)
            .Acts("Switch an operation on, given an entry of learn.tools", Role.Engineer);
        api.MapDelete(Operation, SwitchOffAsync).Acts("Switch an operation off", Role.Engineer);
        api.MapPost($"{Operation}/confirm", Confirm)
            .Acts("Lift the operator's ceiling; as an engineer, also confirm the program and accept an edit as proved");
        api.MapGet("/needs-an-engineer", (IFloor floor, EngineerList list) => list.Among(floor.Lathes()))
            .WithSummary(
                "New programs, edits to accept, ceilings and queried readings, on every lathe of this service"
            );
        api.MapPut("/machines/{id}/learn", PriceAsync).Acts("Give a lathe its material and costs", Role.Engineer);
        api.MapGet("/plant.json", Export).For(Role.Engineer, "The whole set-up as a plant file, without its secrets");
        api.MapGet("/certificate.der", Certificate)
            .For(Role.Engineer, "The OPC UA certificate that controls must trust");
    }

    private static IResult Operations(OperationEntries entries, string id) =>
        entries.Of(id) is { } operations ? Results.Ok(operations) : Denial.NoLathe(id).ToResult();

    private static async Task<IResult> SwitchOnAsync([AsParameters] OperationCall call, JsonElement body) =>
        Done(await call.Entries.SwitchOnAsync(Visitor.Of(call.Http), call.Id, call.EntryIn(body)));

    private static async Task<IResult> SwitchOffAsync([AsParameters] OperationCall call) =>
        Done(await call.Entries.SwitchOffAsync(Visitor.Of(call.Http), call.Id, call.Program, call.Tool));

    private static IResult Confirm([AsParameters] OperationCall call, EngineerList list) =>
        Done(list.Confirm(Visitor.Of(call.Http), call.Id, call.Program, call.Tool));

    private static async Task<IResult> PriceAsync(
        HttpContext http,
        OperationEntries entries,
        string id,
        JsonElement body
    )
    {
        var given = new JsonBinder().Read<Prices>(body.GetRawText(), Body);
        return Done(await entries.PriceAsync(Visitor.Of(http), id, given.Material, given.Costs));
    }

    private static IResult Export(HttpContext http, Engineering engineering) =>
        engineering.ViewFor(Visitor.Of(http)) is { } setUp
            ? Results.File(Encoding.UTF8.GetBytes(setUp.Export()), MediaTypeNames.Application.Json, "plant.json")
            : Denial.Needs(Role.Engineer).ToResult();

    private static IResult Certificate(HttpContext http, Engineering engineering) =>
        engineering.ViewFor(Visitor.Of(http)) is { } setUp
            ? Results.File(setUp.OwnCertificate(), "application/pkix-cert", "cncadvisor.der")
            : Denial.Needs(Role.Engineer).ToResult();

    private sealed record Prices
    {
        public required string Material { get; init; }
        public required Costs Costs { get; init; }
    }

    private sealed record OperationCall(
        HttpContext Http,
        OperationEntries Entries,
        [FromRoute(Name = "id")] string Id,
        [FromRoute(Name = "program")] string RouteProgram,
        [FromRoute(Name = "tool")] string RouteTool
    )
    {
        public string Program => Unescaped(RouteProgram).Trim();
        public string Tool => Sample.ToolName(Unescaped(RouteTool));

        /// <summary>The body may leave out what the address says, but not gainsay it.</summary>
        public ListedTool EntryIn(JsonElement body)
        {
            var problems = new Problems(Body);
            var entry = new JsonBinder().Read<ListedTool>(WithTool(body), Body);
            problems.AddIf(entry.Tool != Tool, "tool", $"is {entry.Tool}, but the address names {Tool}; leave it out.");
            problems.AddIf(
                entry.Program?.Equals(Program, StringComparison.OrdinalIgnoreCase) == false,
                "program",
                $"is {entry.Program}, but the address names {Program}; leave it out."
            );
            problems.ThrowIfAny();
            return entry with { Program = Program };
        }

        /// <summary>A program's name may be a path, and routing leaves its slashes escaped.</summary>
        private static string Unescaped(string segment) =>
            segment.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase);

        private string WithTool(JsonElement body)
        {
            var text = body.GetRawText();
            if (body.ValueKind != JsonValueKind.Object || body.EnumerateObject().Any(NamesTool))
                return text;
            return $"{{\"tool\": {JsonValue.Create(Tool).ToJsonString()}, {text[1..]}";
        }

        private static bool NamesTool(JsonProperty key) =>
            key.Name.Equals("tool", StringComparison.OrdinalIgnoreCase) && key.Value.ValueKind != JsonValueKind.Null;
    }
}
