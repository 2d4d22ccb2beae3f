using CncAdvisor.Machining;

namespace CncAdvisor.Simulator.Physics;

/// <summary>Decides, by the habits of a lathe's people, when the lathe stops and which edges are changed.</summary>
internal sealed class Operator(LatheSpec spec)
{
    /// <summary>This share of the other stops comes in the middle of a cycle, as to clear chips.</summary>
    private const double MidCycleShare = 0.3;

    // Stops have a sequence of their own, so that a shop meets the same ones with advice and without.
    private readonly Chance stops = new(spec.Seed ^ 0x570B5);
    private readonly Chance whims = new(spec.Seed ^ 0x3417);
    private readonly Dictionary<string, int> promisedAtPart = [];
    private readonly Dictionary<string, int> fittedInShift = [];

    private People People => spec.People;

    public bool StopsBetweenParts() => stops.Uniform() < (1 - MidCycleShare) * People.OtherStopsAPart;

    public bool StopsBeforeACall(int calls) => stops.Uniform() < MidCycleShare * People.OtherStopsAPart / calls;

    public double StopSeconds() => whims.Between(People.StopSeconds.Least, People.StopSeconds.Most);

    public bool Reports() => whims.Uniform() < People.ReportedShare;

    /// <param name="isAsked">Advice asks for the change, and the operator has noticed.</param>
    public bool Changes(ToolSpec tool, Edge edge, bool isAsked, DateTimeOffset now)
    {
        if (tool.ChangeEvery is { } count)
            return edge.Parts >= count;
        if (tool.ChangeEveryShifts is { } shifts)
            return ShiftAt(now) >= fittedInShift.GetValueOrDefault(tool.Name) + shifts;

        if (isAsked && !promisedAtPart.ContainsKey(tool.Name))
            promisedAtPart[tool.Name] = edge.Parts + whims.Below(People.MostPartsLate + 1);
        var showsOnThePart = edge.WearMm >= spec.ChangeAtShare * tool.Job.Tool.WearLimitMm;
        return showsOnThePart || edge.Parts >= promisedAtPart.GetValueOrDefault(tool.Name, int.MaxValue);
    }

    public void NoteFitted(string tool, DateTimeOffset now)
    {
        promisedAtPart.Remove(tool);
        fittedInShift[tool] = ShiftAt(now);
    }

    private int ShiftAt(DateTimeOffset time) => (int)((time - spec.Start).TotalMinutes / People.ShiftMinutes);
}
