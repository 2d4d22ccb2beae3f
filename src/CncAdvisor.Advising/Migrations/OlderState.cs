using System.Text.Json;
using CncAdvisor.Advising.Tooling;
using CncAdvisor.Advising.Tools;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Advising.Wear.Lessons;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Advising.Migrations;

/// <summary>Reads an advisor's state as databases and recordings up to version 4 stored it.</summary>
public static class OlderState
{
    private static readonly JsonSerializerOptions Strict = new(Json.Compact) { RespectNullableAnnotations = true };

    /// <param name="state">As it heads a recording, with its tools in it.</param>
    public static AdvisorState Of(JsonElement state) =>
        Of(
            state,
            state.TryGetProperty("tools", out var tools)
                ? tools.EnumerateObject().Select(tool => (tool.Name, tool.Value))
                : []
        );

    /// <param name="stored">Each tool's own part, as a database kept it.</param>
    public static AdvisorState Of(JsonElement lathe, IEnumerable<(string Name, JsonElement Json)> stored)
    {
        var topRpm = lathe.TryGetProperty("topRpm", out var rpm) ? rpm.GetDouble() : 0;
        var tools = stored.ToDictionary(tool => tool.Name, tool => Read<OlderTool>(tool.Json));
        var state = Read<AdvisorState>(lathe) with
        {
            Tools = tools.ToDictionary(
                tool => tool.Key,
                tool => new ToolState { Station = tool.Value.ToStation(topRpm) }
            ),
        };
        state.PendingMigration = settings =>
        {
            OlderProofs.TakeUp(state);
            var turret = new Turret(settings, state.Tools, state.ChangedTools, events: []);
            foreach (var (name, tool) in tools)
                TakeUp(tool, turret.LedgerOf(name), turret.MainOperation(name));
        };
        return state;
    }

    private static T Read<T>(JsonElement json) => json.Deserialize<T>(Strict) ?? throw new JsonException();

    /// <summary>What was stored is taken to have been worked out under today's settings, so no edge's wear moves.</summary>
    private static void TakeUp(OlderTool old, LedgerWriter writer, Operation? main)
    {
        var (station, terms, ledger) = (writer.Station, writer.Terms, writer.Station.Ledger);
        var law = terms.LawAt(station.Now.Insert.LastPlace, station.Now.Insert);
        var model = terms.MainLaw(insert: null)?.Model ?? WearModel.Usual(station.Now.Insert.Filter?.WearLimitMm ?? 1);
        var shift =
            main is not null && OlderCalibration.IsIn(station.Now.Insert.Filter)
                ? FormerLaws.ShiftOf(main, model)
                : default;

        StationState TakenUp(StationState state, OlderTool stored)
        {
            if (
                state.Insert.Filter is { } filter
                && stored.Wear?.Deserialize<OlderCalibration>(Json.Compact) is { } calibration
            )
                calibration.TakeUp(filter, model, law?.Pairing ?? Pairing.Unnamed, shift);

            var program = state.Insert.LastPlace?.Program ?? "";
            var calls = Math.Max(station.Operations.GetValueOrDefault(program)?.Learned?.Calls ?? 1, 1);
            var counts = (double)state.Edge.Used.Passes / calls / law?.Count ?? 0;
            var edge = state.Edge with { Used = state.Edge.Used with { Counts = counts } };
            return state with
            {
                Insert = state.Insert with { Name = terms.InsertIn(program), Edge = edge },
                Habits = new() { CountsRun = counts },
            };
        }

        ledger.Start = TakenUp(ledger.Start, old.Ledger.Start ?? old);
        station.Now = TakenUp(station.Now, old);
        for (var i = 0; i < ledger.Cuttings.Count; i++)
            ledger.Cuttings[i] = WithItsUse(
                ledger.Cuttings[i],
                old.Ledger.Cuttings[i].Use * Math.Exp(-shift.Rate),
                writer,
                model
            );

        // The figure that stood for the job included the wear limit. Forgetting it keeps each load's level.
        foreach (var call in station.Operations.Values.SelectMany(habit => habit.AllCalls))
            call.LoadBasis = null;
    }

    /// <param name="use">0 for a pass that was cut while its tool had no job.</param>
    private static Cutting WithItsUse(Cutting cutting, double use, LedgerWriter writer, WearModel model)
    {
        var insert = writer.Station.Now.Insert;
        if (use == 0 || writer.Terms.LawAt(cutting.Place, insert) is not { } law)
            return cutting;

        var plain = cutting with
        {
            Marks = cutting.Marks | (writer.Terms.OwnLaw(cutting.Place) is null ? 0 : CuttingMarks.OwnJob),
            Work = law.Anchored(cutting.Work, new(cutting.Work.SpindlePct, cutting.Work.FeedPct)),
        };
        return writer.Terms.UseOf(plain, insert, model) is > 0 and var byLaw
            ? plain with
            {
                Severity = (float)(use / byLaw),
            }
            : plain;
    }
}
