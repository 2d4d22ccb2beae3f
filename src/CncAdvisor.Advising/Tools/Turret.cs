using CncAdvisor.Advising.Learning;
using CncAdvisor.Advising.Motion;
using CncAdvisor.Advising.Passes;

namespace CncAdvisor.Advising.Tools;

/// <summary>All the tools of one lathe.</summary>
internal sealed class Turret(AdvisorSettings settings, AdvisorState state, List<AdvisorEvent> events)
{
    public const int MostTools = 200;
    public const int MostProgramsATool = 12;

    /// <summary>The tools that were taken up since this was last cleared.</summary>
    public HashSet<string> Touched { get; } = [];

    public bool HasRoomFor(string tool)
    {
        var isKnown =
            state.Tools.ContainsKey(tool) || Array.Exists(settings.Operations, operation => operation.Tool == tool);
        return isKnown || state.Tools.Count < MostTools;
    }

    /// <summary>A tool's state, in order to change it.</summary>
    public ToolState Touch(string name)
    {
        if (!state.Tools.TryGetValue(name, out var tool))
            state.Tools[name] = tool = new ToolState();
        state.ChangedTools.Add(name);
        Touched.Add(name);
        return tool;
    }

    /// <summary>A tool, in order to change it.</summary>
    public TrackedTool Take(string name) => Track(name, Touch(name));

    /// <summary>A tool, only to look at it.</summary>
    public TrackedTool? Find(string name) => state.Tools.TryGetValue(name, out var tool) ? Track(name, tool) : null;

    /// <summary>Null if the tool did not cut.</summary>
    public Pass? EndPass(OpenPass open)
    {
        var tool = Take(open.Tool);
        var habit = HabitOf(tool.State, open);
        var analysis = new PassAnalysis(open, state.Meter, AssumedIdle(open), habit.NetLoad);
        if (analysis.CuttingSeconds <= 0)
            return null;

        tool.ReadLifeCounter(open.ToolLifeUsed);
        NoteIdle(tool.State, habit, analysis);
        var isWhole = !open.LostData && habit.NoteTravel(analysis.SteadyTravel);
        var pass = new SeenPass(analysis, habit, state.Meter, isWhole);
        if (!pass.MissedItsCut && WithJob(open.Program, open.Tool) is { } operation)
            Learn(pass, operation);
        return tool.EndPass(pass);
    }

    public void AddUnseen(Gap gap)
    {
        if (gap is not { Cycles: > 0, Before.Program: { } program })
            return;
        foreach (var (name, tool) in state.Tools)
        {
            if (tool.Programs.TryGetValue(program, out var habit))
                Take(name).AddUnseen(habit, gap);
        }
    }

    private static void Learn(SeenPass pass, Operation operation)
    {
        SpindleHabits.Learn(pass.Habit, pass.Analysis, operation);
        if (pass.IsWhole)
            pass.Habit.Mismatch = JobCheck.Mismatch(pass.Analysis, operation.Job!.Cut, pass.Habit.AtClamp);
    }

    /// <summary>Loads above an assumed idle level cannot be compared with loads above the real one.</summary>
    private static void NoteIdle(ToolState tool, CutHabit habit, PassAnalysis pass)
    {
        if (habit.IdleWasAssumed && !pass.IdleIsAssumed)
            tool.Wear?.Channels.Remove(LoadEvidence.SpindleChannel(pass.Open.Program));
        habit.IdleWasAssumed = pass.IdleIsAssumed;
    }

    private static CutHabit HabitOf(ToolState tool, OpenPass pass)
    {
        if (!tool.Programs.TryGetValue(pass.Program, out var habit))
        {
            if (tool.Programs.Count >= MostProgramsATool)
                ForgetOldestProgram(tool);
            tool.Programs[pass.Program] = habit = new CutHabit();
        }
        habit.LastSeen = pass.Start;
        return habit;
    }

    private static void ForgetOldestProgram(ToolState tool)
    {
        var oldest = tool.Programs.MinBy(program => (program.Value.LastSeen, program.Key.Length)).Key;
        tool.Programs.Remove(oldest);
        tool.Wear?.Channels.Remove(LoadEvidence.SpindleChannel(oldest));
        tool.Wear?.Channels.Remove(LoadEvidence.FeedChannel(oldest));
    }

    private TrackedTool Track(string name, ToolState tool) =>
        MainOperation(name) is { } main
            ? new WearingTool(name, tool, events, main, program => WithJob(program, name), settings.FirstEdge)
            : new WatchedTool(name, tool, events);

    private Operation? MainOperation(string tool) =>
        Array.Find(settings.Operations, operation => operation.Tool == tool && operation.Job is not null);

    private Operation? WithJob(string program, string tool) =>
        settings.OperationFor(program, tool) is { Job: not null } operation ? operation : null;

    private double AssumedIdle(OpenPass pass) =>
        (WithJob(pass.Program, pass.Tool) ?? MainOperation(pass.Tool))?.Job?.Machine is { } machine
            ? 100 * machine.IdlePowerKw / machine.PowerKw
            : 0;
}
