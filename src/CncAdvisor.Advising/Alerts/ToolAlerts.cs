using CncAdvisor.Advising.Guarding;
using CncAdvisor.Advising.Guarding.Rules;
using CncAdvisor.Advising.Operations;
using CncAdvisor.Advising.Tooling;
using static System.FormattableString;

namespace CncAdvisor.Advising.Alerts;

/// <summary>Raises an alert when its cause appears in a tool's state, once for as long as the cause lasts.</summary>
internal sealed class ToolAlerts(string name, Station station, List<Slot> slots, double maxLoadPct)
{
    public void Review(List<AdvisorEvent> events)
    {
        Keep(AlertKind.MissingCut, MissingCut());
        Keep(AlertKind.LoadJump, LoadJump());

        Keep(AlertKind.JobMismatch, JobMismatch());
        Keep(AlertKind.ProgramMismatch, ProgramMismatch());
        Keep(AlertKind.Wear, Wear());
        Keep(AlertKind.Infeasible, Infeasible());
        Keep(AlertKind.Overruled, Overruled());
        Keep(AlertKind.HighLoad, HighLoad());
        Keep(AlertKind.LoadScatter, LoadScatter());
        Keep(AlertKind.OffsetQueried, station.Now.Insert.Offset?.DoubtInWords(name));

        // Another reading is another question.
        var query = station.Now.Queries.MaxBy(open => open.EntryId);
        if (query?.EntryId != station.QueryRaised)
            station.Raised.Remove(AlertKind.EntryQueried);
        station.QueryRaised = query?.EntryId ?? 0;
        Keep(
            AlertKind.EntryQueried,
            query is null ? null : $"Tool {name}, entry {query.EntryId}: {query.Words}. Confirm it or undo it."
        );

        void Keep(AlertKind kind, string? cause)
        {
            if (cause is null)
                station.Raised.Remove(kind);
            else if (station.Raised.Add(kind))
                events.Add(new Alert(kind, name, cause));
        }
    }

    private string? MissingCut() =>
        station.Edge.Trouble.CutMissed
            ? $"Tool {name} fed through {station.LastProgram} with no load. Check for a broken edge or a missing part."
            : null;

    private string? LoadJump() =>
        station.Edge.Trouble.Jumps > 0
            ? $"The load of tool {name} jumped by more than wear explains. Check the edge and the stock."
            : null;

    /// <summary>Only where it took a rise back. Otherwise it is the shop's own cut, which the operator can hear.</summary>
    private string? LoadScatter()
    {
        var calls = station.Operations.GetValueOrDefault(station.LastProgram ?? "")?.AllCalls ?? [];
        var isAdvised = slots.Exists(slot => slot.IsIn(station.LastProgram));
        return
            isAdvised
            && calls.FirstOrDefault(call => call.Scatter is { CalmPassesAwaited: > 0, TakenBackFor: > 0 }) is { } high
            ? $"Tool {name} in {station.LastProgram}: {ScatterRule.InWords(high.Scatter)}, so its rise is taken back. Check for chatter or a chip nest."
            : null;
    }

    private string? JobMismatch() =>
        station
            .Operations.Where(program => program.Value.Mismatch is not null)
            .Select(program =>
                $"Tool {name} in {program.Key}: {program.Value.Mismatch}. Correct the job's programmed values."
            )
            .FirstOrDefault();

    private string? ProgramMismatch() =>
        station
            .Operations.Where(program => program.Value.FileDiffers is not null)
            .Select(program =>
                $"Tool {name} in {program.Key}: {program.Value.FileDiffers}. Check the program at the control, or bring the file up to date."
            )
            .FirstOrDefault();

    private string? Wear()
    {
        if (!station.ChangeAsked)
            return null;
        if (!station.Now.Insert.Possibilities.IsSettled)
            return $"Change the edge of tool {name}: its age is not known, and by the count it is due.";

        var advice = slots
            .Where(slot => !slot.IsDormant)
            .Select(slot => slot.Latest)
            .MaxBy(latest => latest?.PlanningWearMm);
        var reachMm = new[] { advice?.PlanningWearMm, advice?.WearHighMm }.Max();
        return Invariant(
            $"Change the edge of tool {name}: its wear is {advice?.WearMm:0.00} mm and may reach {reachMm:0.00} mm in the next pass."
        );
    }

    private string? Infeasible() =>
        slots.Find(slot => slot.NoRegime is not null) is { } stuck
            ? $"Tool {name} in {stuck.Program}. {stuck.NoRegime}"
            : null;

    private string? Overruled()
    {
        if (slots.Find(slot => slot.Overruled) is not { } slot)
            return null;

        var ceiling = station.Operations.GetValueOrDefault(slot.Program)?.Proof.Ceiling?.Most;
        var limit = ceiling is { } most ? $", and stays within {most.InWords()} until a supervisor lifts that" : "";
        return $"The operator runs tool {name} at {slot.OperatorsOverrides.InWords()}. Advice resumes after a pass at 100%{limit}.";
    }

    /// <summary>Advice aims just under the limit, so a reading a little over it is no news there.</summary>
    private string? HighLoad()
    {
        const double RoomUnderAdvicePct = 5;
        var isAdvised = slots.Exists(slot => slot.IsIn(station.LastProgram));
        var calls = isAdvised ? station.Operations.GetValueOrDefault(station.LastProgram!)?.AllCalls : null;
        if (calls?.Select(call => call.Heaviest).MaxBy(cut => cut?.LoadPct) is not { } heaviest)
            return null;
        var cuts = Invariant($"Tool {name} in {station.LastProgram} cuts at {heaviest.LoadPct:0}% spindle load");
        if (heaviest.Fault == MeterFault.Pegged)
            return $"{cuts}, where the meter ends. The true load may be higher; lighten the cut.";
        var most = maxLoadPct + (heaviest.Overrides == Overrides.None ? 0 : RoomUnderAdvicePct);
        return heaviest.LoadPct > most
            ? Invariant($"{cuts}, above the limit of {maxLoadPct:0.#}%. Lighten the cut.")
            : null;
    }
}
