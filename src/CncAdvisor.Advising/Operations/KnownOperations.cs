using CncAdvisor.Advising.Tools;

namespace CncAdvisor.Advising.Operations;

/// <summary>A lathe's operations, typed or learned. Nothing that asks here is told which.</summary>
internal sealed class KnownOperations(AdvisorSettings settings)
{
    /// <summary>Stands in on a lathe that has no entry under learn. Only its material's exponents come to matter.</summary>
    public static readonly LearnSettings AnyShop = new()
    {
        Material = "C45",
        Costs = new() { MachinePerMin = 1, Edge = 1 },
    };

    private readonly Dictionary<LearnedOperation, Operation?> built = [];
    private double builtForTopRpm;

    /// <summary>A typed operation wins. Null for a tool that is not listed, or of which nothing has been learned yet.</summary>
    /// <param name="seenTopRpm">The highest rpm that the lathe's programs have used.</param>
    public Operation? For(string program, string tool, CutHabit? habit, double seenTopRpm)
    {
        if (settings.OperationFor(program, tool) is { } typed)
            return typed;
        if (habit?.Learned is not { } learned || settings.Learn?.EntryFor(program, tool) is not { } entry)
            return null;
        if (seenTopRpm != builtForTopRpm)
            built.Clear();
        builtForTopRpm = seenTopRpm;
        if (!built.TryGetValue(learned, out var operation))
            built[learned] = operation = new LearnedJob(settings.Learn, entry, program, learned).ToOperation(
                seenTopRpm
            );
        return operation;
    }

    /// <summary>For a tool that is switched off: a job by which its loads can be read, ready for the day when it is switched on.</summary>
    public Operation? StandIn(string program, string tool, LearnedOperation learned)
    {
        var entry = new ListedTool
        {
            Tool = tool,
            Duty = Duty.Roughing,
            PartsPerEdge = 1,
        };
        return new LearnedJob(settings.Learn ?? AnyShop, entry, program, learned).ToOperation(builtForTopRpm);
    }

    /// <summary>More has been learned of an operation, or it is forgotten.</summary>
    public void Outdate(LearnedOperation learned) => built.Remove(learned);
}
