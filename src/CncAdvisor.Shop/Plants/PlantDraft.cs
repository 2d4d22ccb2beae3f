using System.Text.Json;
using CncAdvisor.Advising.Operations;

namespace CncAdvisor.Shop.Plants;

/// <summary>A plant file for a learned lathe. What only the shop knows is null, so the file is refused until that is given.</summary>
public static class PlantDraft
{
    public static string Of(string machine, List<OperationSummary> operations)
    {
        var tools = operations.Where(operation => operation.Cuts is not []).Select(Entry);
        return $$"""
            {
              "machines": [
                {
                  "id": {{Quoted(machine)}},
                  // monitor sends nothing. Go on to approve, and then to suggest.
                  "mode": "monitor",
                  // Put the lathe's own link here, or copy "learn" into the entry that it has.
                  "link": { "type": "mqtt" },
                  "learn": {
                    // A group or a common grade: "alloy steel", "C45", "1045", "304", "1.4301".
                    "material": null,
                    // A minute of the lathe, the price of one edge, and the minutes to change it.
                    "costs": { "machinePerMin": null, "edge": null, "toolChangeMin": null },
                    // partsPerEdge is the count at which the edge is changed today. Check each duty, and take out
                    // the tools that are only to be watched.
                    "tools": [
            {{string.Join(",\n", tools)}}
                    ]
                  }
                }
              ]
            }

            """;
    }

    private static string Entry(OperationSummary operation)
    {
        var feeds = string.Join(
            ", ",
            operation.Cuts.Select(cut => FormattableString.Invariant($"{cut.FeedMmRev:0.###}")).Distinct()
        );
        var duty = operation.LikelyDuty() is { } known ? Quoted(known.Key()) : "null";
        return $$"""
                      // {{operation.Kind.Key()}} at {{feeds}} mm/rev
                      { "program": {{Quoted(operation.Program)}}, "tool": {{Quoted(
                operation.Tool
            )}}, "duty": {{duty}}, "partsPerEdge": null }
            """;
    }

    private static string Quoted(string text) => JsonSerializer.Serialize(text, Json.Indented);
}
