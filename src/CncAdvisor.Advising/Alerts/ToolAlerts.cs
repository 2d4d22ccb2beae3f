using CncAdvisor.Advising.Guarding;
using CncAdvisor.Advising.Tools;
using static System.FormattableString;

namespace CncAdvisor.Advising.Alerts;

/// <summary>Raises an alert when its cause appears in a tool's state, once for as long as the cause lasts.</summary>
internal sealed class ToolAlerts(string name, ToolState tool, List<Slot> slots)
{
    public void Review(List<AdvisorEvent> events)
    {
        Keep(AlertKind.MissingCut, MissingCut());
        Keep(AlertKind.LoadJump, LoadJump());
        Keep(AlertKind.EdgeUnconfirmed, EdgeUnconfirmed());
        Keep(AlertKind.JobMismatch, JobMismatch());
        Keep(AlertKind.Wear, Wear());
        Keep(AlertKind.Infeasible, Infeasible());
        Keep(AlertKind.Overruled, Overruled());

        void Keep(AlertKind kind, string? cause)
        {
            if (cause is null)
                tool.Raised.Remove(kind);
            else if (tool.Raised.Add(kind))
                events.Add(new Alert(kind, name, cause));
        }
    }

    private string? MissingCut() =>
        tool.CutMissed
            ? $"Tool {name} fed through {LastProgram()} with no load. Check for a broken edge or a missing part."
            : null;

    private string? LoadJump() =>
        tool.Jumps > 0
            ? $"The load of tool {name} jumped by more than wear explains. Check the edge and the stock."
            : null;

    private string? EdgeUnconfirmed() =>
        tool.FallLasts
            ? $"The load of tool {name} is back at a sharp edge's. Confirm the edge change, or enter its measured wear."
            : null;

    private string? JobMismatch() =>
        tool
            .Programs.Where(program => program.Value.Mismatch is not null)
            .Select(program =>
                $"Tool {name} in {program.Key}: {program.Value.Mismatch}. Correct the job's programmed values."
            )
            .FirstOrDefault();

    private string? Wear()
    {
        if (!tool.ChangeAsked)
            return null;
        var advice = slots.Select(slot => slot.Latest).MaxBy(latest => latest?.PlanningWearMm);
        return Invariant(
            $"Change the edge of tool {name}: its wear is {advice?.WearMm:0.00} mm and may reach {advice?.PlanningWearMm:0.00} mm in the next pass."
        );
    }

    private string? Infeasible() =>
        slots.Find(slot => slot.NoRegime is not null) is { } stuck
            ? $"Tool {name} in {stuck.Program}. {stuck.NoRegime}"
            : null;

    private string? Overruled() =>
        slots.Find(slot => slot.Overruled)?.OperatorsOverrides is var (spindle, feed)
            ? Invariant(
                $"The operator runs tool {name} at {spindle:0}% speed and {feed:0}% feed. Advice resumes after a pass at 100%."
            )
            : null;

    private string LastProgram() => tool.Programs.MaxBy(program => program.Value.LastSeen).Key;
}
