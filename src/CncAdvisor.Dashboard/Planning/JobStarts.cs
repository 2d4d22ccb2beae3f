using System.Text.Json.Nodes;
using CncAdvisor.Advising;
using CncAdvisor.Dashboard.Forms;
using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Shop;
using CncAdvisor.Shop.Access;

namespace CncAdvisor.Dashboard.Planning;

/// <summary>What a job in the planner can start from, each under the name that an address has for it.</summary>
internal sealed class JobStarts(IFloor floor, UseCases shop, Caller who)
{
    public const string Example = "";
    public const string Upload = "file";

    private const string Empty = "new";
    private const string Saved = "saved:";
    private const int MostOperations = 500;

    private const string Learned =
        "This is what the lathe has shown, to four digits. Its laws agree with the measured loads and the shop's count at 100%. "
        + "The plan is not held to what the shop has proved, as live advice is, so add the limits that matter.";

    private const string AssumedDepths = " The depths only stand in for the loads; do not take them for the true ones.";

    private const string OnlyWatched =
        "These are the cuts that the lathe has shown. The tool is not switched on, so give their depths and the lathe's range.";

    public static string OfSaved(string name) => Saved + name;

    public static string OfOperation(string lathe, ToolView tool) => $"{lathe}:{tool.Tool}:{tool.Program}:";

    public static string? SavedNameIn(string start) =>
        start.StartsWith(Saved, StringComparison.Ordinal) && !start.EndsWith(':') ? start[Saved.Length..] : null;

    public static bool CanStartFrom(ToolView tool) =>
        tool.Kind <= OperationKind.Turning && (tool.Job is not null || tool.Cuts.Any(IsInMetal));

    public List<Choice> All() =>
        [
            new(Empty, "A new, empty job"),
            new(Example, "An example"),
            .. shop.Jobs.Names(who).Select(name => new Choice(OfSaved(name), name, "Saved jobs")),
            .. Operations()
                .Take(MostOperations)
                .Select(each => new Choice(
                    OfOperation(each.Lathe, each.Tool),
                    NameOf(each.Lathe, each.Tool),
                    "What the lathes have learned"
                )),
        ];

    public JobDraft Open(string start)
    {
        if (start is Example)
            return JobDraft.Of(ModelLibrary.ExampleJob);
        if (start is Empty or Upload)
            return new([]);
        if (SavedNameIn(start) is { } name && shop.Jobs.Open(who, name) is var saved)
            return JobDraft.Of(saved.Job) with { SavedVersion = saved.Version };
        return Operations().FirstOrDefault(each => OfOperation(each.Lathe, each.Tool) == start) is ({ } lathe, var tool)
            ? DraftOf(lathe, tool)
            : throw new RejectedException(
                Rejection.NotFound,
                "No lathe has that operation. Choose what to start from."
            );
    }

    private static string NameOf(string lathe, ToolView tool) => $"{lathe}, {tool.Program} tool {tool.Tool}";

    private static bool IsInMetal(ProgrammedCut cut) => cut is { LengthMm: > 0, Kind: <= OperationKind.Turning };

    private static JsonNode? Rounded(JsonNode? node) =>
        node switch
        {
            JsonObject keys => new JsonObject(keys.Select(key => KeyValuePair.Create(key.Key, Rounded(key.Value)))),
            JsonArray list => new JsonArray([.. list.Select(Rounded)]),
            JsonValue value when value.TryGetValue<double>(out var number) => Sheet.Round(number),
            _ => node?.DeepClone(),
        };

    private static JsonNode? CutOf(ProgrammedCut seen) =>
        Rounded(
            Json.ToNode(
                new
                {
                    DiameterMm = seen.MostDiameterMm,
                    seen.LengthMm,
                    seen.DepthMm,
                    ProgrammedRpm = seen.SpeedMMin is null ? seen.Rpm ?? seen.HighRpm : (double?)null,
                    ProgrammedSpeedMMin = seen.SpeedMMin,
                    seen.ClampRpm,
                    ProgrammedFeedMmRev = seen.FeedMmRev,
                }
            )
        );

    private IEnumerable<(string Lathe, ToolView Tool)> Operations() =>
        from lathe in floor.Lathes()
        where lathe.Owner is null
        from tool in lathe.Tools
        where CanStartFrom(tool)
        select (lathe.Id, tool);

    private JobDraft DraftOf(string lathe, ToolView tool)
    {
        var settings = floor.Find(lathe)?.Settings;
        if (settings?.OperationFor(tool.Program, tool.Tool)?.Job is { } typed)
            return JobDraft.Of(typed) with
            {
                Origin = "This is a copy of the job in the plant file. Saving it here does not change that file.",
            };
        if (tool.Job is { } job)
        {
            // A learned job's lowest speed is next to 0, which no engineer would type.
            var keys = JobEdit.ToJson(
                job with
                {
                    Name = NameOf(lathe, tool),
                    Machine = job.Machine with { MinRpm = 1 },
                }
            );
            return new(Rounded(keys)!.AsObject()) { Origin = Learned + (job.AreDepthsAssumed ? AssumedDepths : "") };
        }
        return new JobDraft([]) { Origin = OnlyWatched }
            .With("name", NameOf(lathe, tool))
            .With("costs", Json.ToNode(settings?.Learn?.Costs))
            .WithMaterial(settings?.Learn?.MaterialIn(tool.Program))
            .WithCuts([.. tool.Cuts.Where(IsInMetal).Select(CutOf)]);
    }
}
