using CncAdvisor.Machining;

namespace CncAdvisor.Simulator.Physics;

/// <summary>Decides, by the habits of a lathe's people, when the lathe stops and which edges are changed.</summary>
internal sealed class Operator(LatheSpec spec)
{
    /// <summary>This share of the other stops comes in the middle of a cycle, as to clear chips.</summary>
    private const double MidCycleShare = 0.3;

    // Stops and miscounts have sequences of their own, so that a shop meets the same ones with advice and without.
    private readonly Chance stops = new(spec.Seed ^ 0x570B5);
    private readonly Chance miscounts = new(spec.Seed ^ 0xC0047);
    private readonly Chance whims = new(spec.Seed ^ 0x3417);
    private readonly Dictionary<string, int> promisedAtPart = [];
    private readonly Dictionary<string, double> countFactors = [];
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
            return edge.Parts >= count * CountFactor(tool) || (People.AlsoHeedRequests && Answers(tool, edge, isAsked));
        if (tool.ChangeEveryShifts is { } shifts)
            return ShiftAt(now) >= fittedInShift.GetValueOrDefault(tool.Name) + shifts;

        var showsOnThePart = edge.WearMm >= spec.ChangeAtShare * tool.Job.Tool.WearLimitMm;
        return Answers(tool, edge, isAsked) || showsOnThePart;
    }

    public void NoteFitted(string tool, DateTimeOffset now)
    {
        promisedAtPart.Remove(tool);
        countFactors.Remove(tool);
        fittedInShift[tool] = ShiftAt(now);
    }

    private bool Answers(ToolSpec tool, Edge edge, bool isAsked)
    {
        if (isAsked && !promisedAtPart.ContainsKey(tool.Name))
            promisedAtPart[tool.Name] = edge.Parts + whims.Below(People.MostPartsLate + 1);
        return edge.Parts >= promisedAtPart.GetValueOrDefault(tool.Name, int.MaxValue);
    }

    /// <summary>The share of its count for which the edge in the turret stays in.</summary>
    private double CountFactor(ToolSpec tool) =>
        countFactors.TryGetValue(tool.Name, out var factor)
            ? factor
            : countFactors[tool.Name] = miscounts.Between(1 - People.CountSlack, 1 + People.CountSlack);

    private int ShiftAt(DateTimeOffset time) => (int)((time - spec.Start).TotalMinutes / People.ShiftMinutes);
}
