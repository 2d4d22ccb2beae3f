using CncAdvisor.Advising;
using CncAdvisor.Advising.Operations;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Shop.Access;
using CncAdvisor.Shop.Watching;

namespace CncAdvisor.Shop.SetUp;

/// <summary>A lathe's operations with their settings: its prices, which tools are switched on, and which are on trial.</summary>
public sealed class OperationSetUp(IMachines machines, SetUpAccess setUp)
{
    /// <summary>Those that have been seen, and then those that are listed and have not.</summary>
    public List<OperationView> Of(string id)
    {
        var lathe = machines.Get(id);
        var settings = lathe.Settings;
        var seen = (lathe as ILiveLathe)?.Operations() ?? [];
        var unseen = settings
            .Listed()
            .Where(listed => !seen.Any(operation => Covers(listed, operation.Program, operation.Tool)))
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

    public Task PriceAsync(Caller who, string id, string material, Costs costs) =>
        setUp.ChangeAsync(
            who,
            NewValue.Of(new(machines.Get(id).Id, Keys.Material), material),
            NewValue.Of(new(id, Keys.Costs), costs)
        );

    /// <param name="formerly">The entry that this one takes the place of, where it is for other programs.</param>
    public Task SwitchOnAsync(Caller who, string id, ListedTool entry, ListedTool? formerly = null)
    {
        var settings = machines.Get(id).Settings;
        if (settings.OperationFor(entry.Program ?? "", entry.Tool) is not null)
            throw new RejectedException(
                Rejection.Conflict,
                $"Tool {entry.Tool} has an entry under operations in the plant file, which wins over this; take it out there first."
            );
        RequirePrices(id, settings);

        var on = NewValue.Of(Keys.OfTool(id, entry.Program, entry.Tool), entry);
        return formerly is null ? setUp.ChangeAsync(who, on) : setUp.ChangeAsync(who, Off(id, formerly), on);
    }

    /// <summary>Takes out every entry that would keep the tool on in that program, so also one for every program.</summary>
    public Task SwitchOffAsync(Caller who, string id, string program, string tool)
    {
        var entries = (machines.Get(id).Settings.Learn?.Tools ?? [])
            .Where(entry => Covers((entry.Program, entry.Tool), program, tool))
            .Select(entry => Off(id, entry))
            .ToList();
        return entries is not []
            ? setUp.ChangeAsync(who, entries)
            : throw new RejectedException(
                Rejection.NotFound,
                $"Tool {tool} has no entry for {program}, so it is off already."
            );
    }

    /// <summary>In a trial, every other edge of the tool runs as programmed.</summary>
    public Task SetTrialAsync(Caller who, string id, string tool, bool isOn)
    {
        var lathe = machines.Get(id);
        if (isOn && !lathe.Settings.Listed().Any(entry => entry.Tool == tool))
            throw new RejectedException(
                Rejection.Conflict,
                $"Tool {tool} of {id} is not switched on; switch it on first."
            );

        return setUp
            .For(who)
            .ChangeAsync(who, _ =>
            {
                var standing = lathe.Settings.TrialTools ?? [];
                string[] tools = [.. isOn ? standing.Union([tool]) : standing.Except([tool])];
                return [NewValue.Of(new(id, Keys.TrialTools), tools is [] ? null : tools)];
            });
    }

    internal static void RequirePrices(string id, AdvisorSettings settings)
    {
        if (settings.Learn is null)
            throw new RejectedException(
                Rejection.Conflict,
                $"{id} has no material and no costs yet; give them first, on its set-up page or with PUT /api/machines/{id}/learn."
            );
    }

    private static NewValue Off(string id, ListedTool entry) => new(Keys.OfTool(id, entry.Program, entry.Tool), null);

    private static bool Covers((string? Program, string Tool) entry, string program, string tool) =>
        entry.Tool == tool && entry.Program?.Equals(program, StringComparison.OrdinalIgnoreCase) != false;

    private OperationView ViewOf(string id, OperationSummary seen, AdvisorSettings settings)
    {
        if (settings.OperationFor(seen.Program, seen.Tool) is not null)
            return new(seen, null, SetBy.Job);
        if (settings.Learn?.EntryFor(seen.Program, seen.Tool) is not { } entry)
            return new(seen, null, null);
        var isBrowsers = setUp.OriginOf(Keys.OfTool(id, entry.Program, entry.Tool)).HasFlag(Origin.Browser);
        return new(seen, entry, isBrowsers ? SetBy.Browser : SetBy.PlantFile);
    }
}
