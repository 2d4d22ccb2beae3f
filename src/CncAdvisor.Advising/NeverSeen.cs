namespace CncAdvisor.Advising;

/// <summary>Finds the operations and listed tools that match nothing that the lathe has run, mostly through a slip in a name.</summary>
public static class NeverSeen
{
    private const int MostNamed = 12;

    public static IEnumerable<(string? Program, string Tool, string Why)> In(
        IEnumerable<(string? Program, string Tool)> listed,
        AdvisorState state
    )
    {
        foreach (var (program, tool) in listed)
        {
            var programs = state.Tools.GetValueOrDefault(tool)?.Programs.Keys.ToList() ?? [];
            if (programs.Exists(seen => program is null || seen.Equals(program, StringComparison.OrdinalIgnoreCase)))
                continue;
            yield return (
                program,
                tool,
                programs is []
                    ? NoSuchTool(tool, state)
                    : $"Tool {tool} has not been seen in {program}, only in {Some(programs)}."
            );
        }
    }

    private static string NoSuchTool(string tool, AdvisorState state)
    {
        var seen = state
            .Tools.Where(other => other.Value.Programs.Count > 0)
            .Select(other => other.Key)
            .Order(ToolNumbers.Order)
            .ToList();
        return seen is []
            ? $"Tool {tool} has not been seen cutting yet."
            : $"Tool {tool} has not been seen cutting; the lathe has run tools {Some(seen)}.";
    }

    private static string Some(List<string> names) =>
        string.Join(", ", names.Take(MostNamed)) + (names.Count > MostNamed ? " and others" : "");
}
