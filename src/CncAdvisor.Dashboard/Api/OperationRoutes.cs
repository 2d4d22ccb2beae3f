using System.Net.Mime;
using System.Text.Json;
using System.Text.Json.Nodes;
using CncAdvisor.Advising;
using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Storage.State;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace CncAdvisor.Dashboard.Api;

/// <summary>A lathe's operations. Bodies are read as a plant file is, so they take the same keys, in inches too, and give the same errors.</summary>
internal static class OperationRoutes
{
    private const string Body = "The body";

    public static void Map(RouteGroupBuilder routes)
    {
        routes
            .MapGet("/operations", (Call call, string id) => call.Shop.Operations.Of(id))
            .Reads("listOperations", "What has been learned of each operation, with its settings");
        routes
            .MapGet("/learn", (Call call, string id) => PricesOf(call.Shop.Machines.Get(id).Settings, id))
            .Reads("getPrices", "The lathe's material and costs");
        routes
            .MapPut("/learn", PriceAsync)
            .Accepts<Prices>(MediaTypeNames.Application.Json)
            .Writes("setPrices", "Give a lathe its material and costs", Role.Engineer);
        MapOne(routes.MapGroup("/operations/{program}/{tool}"));
        ProgramRoutes.Map(routes.MapGroup("/programs/{program}"));
    }

    private static void MapOne(RouteGroupBuilder routes)
    {
        routes
            .MapPut("", SwitchOnAsync)
            .Accepts<ListedTool>(MediaTypeNames.Application.Json)
            .Writes(
                "switchOn",
                "Switch an operation on, given an entry of learn.tools. The program * stands for every program",
                Role.Engineer
            );
        routes
            .MapDelete("", (Call call, string id, string program, string tool) =>
                call.Shop.Operations.SwitchOffAsync(call.Who, id, Call.ProgramName(program), Call.ToolName(tool))
            )
            .Writes("switchOff", "Switch an operation off", Role.Engineer);
        routes
            .MapPost("/confirm", (Call call, string id, string program, string tool) =>
                call.Shop.Questions.Confirm(call.Who, id, Call.ProgramName(program), Call.ToolName(tool))
            )
            .Writes(
                "confirmOperation",
                "Lift the operator's ceiling; as an engineer, also confirm the program and accept an edit as proved",
                Role.Supervisor
            );
        routes
            .MapGet("/load", (Call call, string id, string program, string tool) =>
                call.Live(id)?.LoadCourses(Call.ProgramName(program), Call.ToolName(tool)) ?? []
            )
            .Reads("listLoadCourses", "The spindle load along each call of the tool, with what is usual there");
    }

    private static Prices PricesOf(AdvisorSettings settings, string id) =>
        settings.Learn is { } learn
            ? new() { Material = learn.Material, Costs = learn.Costs }
            : throw new Shop.RejectedException(Shop.Rejection.NotFound, $"{id} has no material and no costs yet.");

    private static async Task PriceAsync(Call call, string id)
    {
        var body = await call.BodyAsync();
        var given = new JsonBinder().Read<Prices>(body.GetRawText(), Body);
        await call.Shop.Operations.PriceAsync(call.Who, id, given.Material, given.Costs);
    }

    private static async Task SwitchOnAsync(Call call, string id, string program, string tool)
    {
        var entry = EntryIn(await call.BodyAsync(), Call.ProgramName(program), Call.ToolName(tool));
        await call.Shop.Operations.SwitchOnAsync(call.Who, id, entry);
    }

    /// <summary>The body may leave out what the address says, but not gainsay it.</summary>
    private static ListedTool EntryIn(JsonElement body, string program, string tool)
    {
        var problems = new Problems(Body);
        var entry = new JsonBinder().Read<ListedTool>(WithTool(body, tool), Body);
        problems.AddIf(entry.Tool != tool, "tool", $"is {entry.Tool}, but the address names {tool}; leave it out.");
        problems.AddIf(
            entry.Program?.Equals(program, StringComparison.OrdinalIgnoreCase) == false,
            "program",
            $"is {entry.Program}, but the address names {program}; leave it out."
        );
        problems.ThrowIfAny();
        return entry with { Program = program == "*" ? null : program };
    }

    private static string WithTool(JsonElement body, string tool)
    {
        var text = body.GetRawText();
        if (body.ValueKind != JsonValueKind.Object || body.EnumerateObject().Any(NamesTool))
            return text;
        return $"{{\"tool\": {JsonValue.Create(tool).ToJsonString()}, {text[1..]}";
    }

    private static bool NamesTool(JsonProperty key) =>
        key.Name.Equals("tool", StringComparison.OrdinalIgnoreCase) && key.Value.ValueKind != JsonValueKind.Null;

    private sealed record Prices
    {
        public required string Material { get; init; }
        public required Costs Costs { get; init; }
    }
}
