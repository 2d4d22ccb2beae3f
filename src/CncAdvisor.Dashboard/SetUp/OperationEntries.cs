using CncAdvisor.Advising;
using CncAdvisor.Advising.Operations;
using CncAdvisor.Dashboard.Access;
using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Jobs;
using Microsoft.AspNetCore.Http;

namespace CncAdvisor.Dashboard.SetUp;

/// <summary>A lathe's operations with their settings, for the pages and the API alike. A change returns null when it is done.</summary>
internal sealed class OperationEntries(IFloor floor, Engineering engineering)
{
    /// <summary>Those that have been seen, and then those that are listed and have not. Null if there is no such lathe.</summary>
    public List<OperationView>? Of(string id)
    {
        if (floor.Find(id) is not { } lathe)
            return null;
        var settings = lathe.Settings;
        var seen = (lathe as ILatheInsight)?.Operations() ?? [];
        var unseen = settings
            .Listed()
            .Where(listed => !seen.Any(operation => Matches(listed.Program, listed.Tool, operation)))
            .Select(listed => new OperationSummary(
                listed.Program ?? "",
                listed.Tool,
                OperationKind.Unknown,
                false,
                0,
                0,
                []
            ))
            .Distinct();
        return [.. seen.Concat(unseen).Select(operation => ViewOf(id, operation, settings))];
    }

    public async Task<Denial?> PriceAsync(Visitor who, string id, string material, Costs costs) =>
        floor.Find(id) is null
            ? Denial.NoLathe(id)
            : await engineering.ChangeAsync(
                who,
                new NewValue(new(id, Keys.Material), material),
                new NewValue(new(id, Keys.Costs), Json.ToNode(costs))
            );

    /// <param name="formerly">The entry that this one takes the place of, where it is for other programs.</param>
    public async Task<Denial?> SwitchOnAsync(Visitor who, string id, ListedTool entry, ListedTool? formerly = null)
    {
        if (floor.Find(id)?.Settings is not { } settings)
            return Denial.NoLathe(id);
        if (settings.OperationFor(entry.Program ?? "", entry.Tool) is not null)
            return Conflict(
                $"Tool {entry.Tool} has an entry under operations in the plant file, which wins over this; take it out there first."
            );
        if (settings.Learn is null)
            return Conflict(
                $"{id} has no material and no costs yet; give them first, on its set-up page or with PUT /api/machines/{id}/learn."
            );

        var on = new NewValue(Keys.OfTool(id, entry.Program, entry.Tool), Json.ToNode(entry));
        return formerly is null
            ? await engineering.ChangeAsync(who, on)
            : await engineering.ChangeAsync(who, Off(id, formerly), on);
    }

    /// <summary>An entry for every program is taken out of them all.</summary>
    public async Task<Denial?> SwitchOffAsync(Visitor who, string id, string program, string tool)
    {
        if (floor.Find(id)?.Settings is not { } settings)
            return Denial.NoLathe(id);
        return settings.Learn?.EntryFor(program, tool) is { } entry
            ? await engineering.ChangeAsync(who, Off(id, entry))
            : new(StatusCodes.Status404NotFound, $"Tool {tool} has no entry under learn.tools for {program}.");
    }

    private static NewValue Off(string id, ListedTool entry) => new(Keys.OfTool(id, entry.Program, entry.Tool), null);

    private static Denial Conflict(string why) => new(StatusCodes.Status409Conflict, why);

    private static bool Matches(string? program, string tool, OperationSummary seen) =>
        tool == seen.Tool && program?.Equals(seen.Program, StringComparison.OrdinalIgnoreCase) != false;

    private OperationView ViewOf(string id, OperationSummary seen, AdvisorSettings settings)
    {
        if (settings.OperationFor(seen.Program, seen.Tool) is not null)
            return new(seen, null, SetBy.Job);
        if (settings.Learn?.EntryFor(seen.Program, seen.Tool) is not { } entry)
            return new(seen, null, null);
        var isBrowsers = engineering.IsSetInBrowser(Keys.OfTool(id, entry.Program, entry.Tool));
        return new(seen, entry, isBrowsers ? SetBy.Browser : SetBy.PlantFile);
    }
}
