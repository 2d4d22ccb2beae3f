using CncAdvisor.Advising.Guarding;
using CncAdvisor.Advising.Motion;
using CncAdvisor.Advising.Operations;
using CncAdvisor.Advising.Passes;
using CncAdvisor.Advising.Tools;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Advising.Tooling;

/// <summary>Records each pass, cycle and gap with the operations that it teaches and the edges that it wears.</summary>
internal sealed class PassRecorder(AdvisorSettings settings, LoadMeter meter, Turret turret)
{
    /// <summary>With more, the one that ran longest ago is forgotten.</summary>
    public const int MostProgramsATool = 40;

    /// <summary>A tool that is in place for less without feeding is only passing, as the last one does at the start of a cycle.</summary>
    private const double ShortestIdleCallSeconds = 5;

    private readonly WarmUps warmUps = new(settings, meter, turret);

    /// <summary>Null if the tool did not cut.</summary>
    public Pass? EndPass(OpenPass open)
    {
        if (!open.HasFed)
        {
            if (open.Moments.Sum(moment => moment.Seconds) >= ShortestIdleCallSeconds)
                OperationOf(open);
            return null;
        }
        var (habit, learned) = OperationOf(open);
        var call = Math.Min(learned.CallsNow, CutHabit.MostCalls - 1);
        var analysis = new PassAnalysis(
            open,
            meter,
            AssumedIdle(open),
            habit.AllCalls.ElementAtOrDefault(call)?.NetLoad ?? 0
        );
        if (analysis.CuttingSeconds <= 0 || warmUps.IsOne(analysis, habit))
            return null;

        var hasNewLevel = Learn(analysis, habit, learned, call);
        var isWhole = !open.LostData && habit.Call(call).NoteTravel(analysis.Travel, analysis.StepMm);
        var seen = new SeenPass(analysis, habit, learned, call, meter, isWhole) { HasNewLevel = hasNewLevel };
        var ledger = turret.LedgerOf(open.Tool);
        var cutting = new PassCutting(seen, turret, ledger).Read();
        ledger.Add(cutting);

        var report = new PassReport(seen, cutting, ledger, turret.WearOf(open.Program, open.Tool));
        report.Remember();
        NoteScatter(seen);
        return report.ToPass(turret.OperationWithJob(open.Program, open.Tool), turret.MainOperation(open.Tool));
    }

    /// <summary>Returns the operations whose advice may change now that a whole cycle of them has been seen.</summary>
    public List<(string Program, string Tool)> EndCycle(CycleEnd end)
    {
        var changed = new List<(string, string)>();
        var stations = turret
            .Stations.Select(each => (each.Name, each.Station, Ran: InOpenCycle(each.Station)))
            .ToList();
        var interruption = stations
            .SelectMany(each => each.Ran)
            .Select(entry => entry.Value.Learned!.ProveOut.Now)
            .DefaultIfEmpty()
            .Max();
        foreach (var (tool, station, ran) in stations)
        {
            if (end.IsComplete)
                ShareCount(tool, ran);
            foreach (var (program, habit) in ran)
            {
                var before = Standing.Of(habit);
                EndCycle(end, interruption, program, tool, habit);
                if (Standing.Of(habit) != before)
                    changed.Add((program, tool));
            }
            station.FirstPrograms ??= FirstPrograms(tool, ran);
        }
        return changed;
    }

    /// <summary>Returns the tools that it has worn.</summary>
    public List<string> AddUnseen(UnseenCycles unseen)
    {
        var worn = new List<string>();
        foreach (var (name, station) in turret.Stations)
        {
            foreach (var (program, habit) in station.Operations.OrderBy(entry => entry.Key, StringComparer.Ordinal))
            {
                if (!habit.IsCurrentIn(unseen.LastCycle) || habit.CuttingSecondsAPart == 0)
                    continue;
                turret.LedgerOf(name).Add(UnseenCutting.Of(unseen, program, habit, station.Ledger));
                station.ChangedOperations.Add(program);
                habit.Proved = null;
                worn.Add(name);
            }
        }
        return [.. worn.Distinct()];
    }

    public void NoteThreadingBlock(OpenPass open) => OperationOf(open).Learned.NoteThreadingBlock();

    /// <summary>Holds the typed jobs and program files, which may have been edited since the state was stored, against what has been learned.</summary>
    public void CheckJobs()
    {
        foreach (var (tool, station) in turret.Stations)
        {
            foreach (var (program, habit) in station.Operations)
                CheckJob(program, tool, habit);
        }
    }

    private static List<KeyValuePair<string, CutHabit>> InOpenCycle(Station station) =>
        [
            .. station
                .Operations.Where(entry => entry.Value.Learned?.CallsNow > 0)
                .OrderBy(entry => entry.Key, StringComparer.Ordinal),
        ];

    /// <summary>A cycle may have sub-programs. One that has run only once, as a warm-up has, is not the entry's first.</summary>
    private string[]? FirstPrograms(string tool, List<KeyValuePair<string, CutHabit>> ran)
    {
        var covered = ran.FindAll(entry => settings.Covers(entry.Key, tool) && !settings.Names(entry.Key, tool));
        return covered.Exists(entry => entry.Value.Learned!.IsLearned) ? [.. covered.Select(entry => entry.Key)] : null;
    }

    /// <summary>A count for any program is of whole parts, so the programs of one cycle share it by their cutting time.</summary>
    private void ShareCount(string tool, List<KeyValuePair<string, CutHabit>> ran)
    {
        var sharing = ran.Where(entry => !settings.Names(entry.Key, tool)).Select(entry => entry.Value).ToList();
        var seconds = sharing.Sum(habit => habit.CuttingSecondsAPart);
        foreach (var habit in sharing.Where(habit => habit.CuttingSecondsAPart > 0))
            habit.Learned!.ShareOfCount = habit.CuttingSecondsAPart / seconds;
    }

    /// <summary>A rise that has to be taken back twice in a short time is not tried a third time.</summary>
    private void NoteScatter(SeenPass pass)
    {
        if (ScatterReading.Of(pass.Analysis) is not { } reading)
            return;

        var before = pass.Habit.Scatter;
        if (!before.IsFarBelow(reading, meter.IsDeadbanded()))
        {
            var isInterrupted = pass.Analysis.Open.Interruptions.Kind != Interruption.None;
            pass.Habit.Scatter = isInterrupted ? before : before.AfterCalm(reading);
            return;
        }

        var ran = pass.LeastOverrides;
        pass.Habit.Scatter = before.AfterHigh(reading, ran.IsRaised);
        if (!ran.IsRaised || before is not { TakenBackFor: > 0, CalmPassesAwaited: 0 })
            return;
        var step = settings.Overrides.MaxRisePct;
        var lower = new Overrides(ran.SpindleOverridePct - step, ran.FeedOverridePct - step);
        pass.Operation.Proof = pass.Operation.Proof.WithCeiling(lower, CeilingCause.LoadScatter, ran);
    }

    /// <summary>True if the pass's loads have another level than those before.</summary>
    private bool Learn(PassAnalysis pass, CutHabit habit, LearnedOperation learned, int call)
    {
        var open = pass.Open;
        var station = turret.Touch(open.Tool);
        var thisCall = habit.Call(call);
        var hasNewCut = learned.Add(
            pass,
            ReachOfOthers(open),
            station.Edge is { Used.Passes: > 0, Wear: { } wear } ? wear.Value : 0
        );
        turret.Outdate(learned);
        var isEdit = hasNewCut && learned.Cycles > 0;
        if (isEdit)
            thisCall.ForgetLoads();
        var hasNewLevel = thisCall.NoteIdle(pass) || isEdit;

        SpindleHabits.Learn(thisCall, pass, learned, settings.OperationFor(open.Program, open.Tool)?.ClampRpm);
        turret.NoteTopRpm(station, learned.CurrentCuts.Max(cut => (double?)cut.Pattern.HighRpm) ?? 0);
        CheckJob(open.Program, open.Tool, habit);
        return hasNewLevel;
    }

    private void EndCycle(CycleEnd end, Interruption interruption, string program, string tool, CutHabit habit)
    {
        var learned = habit.Learned!;
        turret.Touch(tool).ChangedOperations.Add(program);
        learned.EndCycle(end, interruption, program, tool);
        turret.Outdate(learned);
        while (habit.LaterCalls is [_, ..] later && later.Count >= learned.Calls)
            later.RemoveAt(later.Count - 1);
        var version = ProgramVersion.Of(learned, habit.AllCalls.Max(call => call.FeedOverJob));
        habit.Proof = habit.Proof.AfterCycle(version, learned.ProveOut.IsOver);
        CheckJob(program, tool, habit);
    }

    private void CheckJob(string program, string tool, CutHabit habit)
    {
        if (habit.Learned is not { } learned)
            return;
        var check = settings.OperationFor(program, tool) is { Job: not null } typed
            ? new JobCheck(typed, learned, habit.AllCalls.Any(call => call.AtClamp))
            : null;
        // Until a cycle has ended, the job's cut may yet come in a later call.
        habit.Mismatch = learned.Cycles > 0 ? check?.Mismatch() : null;
        habit.Undescribed = check?.Undescribed();
        habit.FileDiffers = FileCheck.For(settings, program, tool, learned)?.Disagreement();
    }

    private (CutHabit Habit, LearnedOperation Learned) OperationOf(OpenPass pass)
    {
        var station = turret.Touch(pass.Tool);
        if (!station.Operations.TryGetValue(pass.Program, out var habit))
        {
            if (station.Operations.Count >= MostProgramsATool)
                ForgetOldestProgram(station);
            station.Operations[pass.Program] = habit = new CutHabit();
        }

        station.ChangedOperations.Add(pass.Program);
        habit.LastSeen = pass.Start;
        habit.LastCycle = pass.Cycle;
        return (habit, habit.Learned ??= new LearnedOperation());
    }

    private void ForgetOldestProgram(Station station)
    {
        var (program, habit) = station
            .Operations.OrderBy(entry => entry.Value.LastSeen)
            .ThenBy(entry => entry.Key, StringComparer.Ordinal)
            .First();
        station.Operations.Remove(program);
        station.ChangedOperations.Add(program);
        if (habit.Learned is { } learned)
            turret.Outdate(learned);
    }

    private Reach? ReachOfOthers(OpenPass pass) =>
        turret
            .Names.Where(tool => tool != pass.Tool)
            .Select(tool => turret.HabitOf(pass.Program, tool)?.Learned?.Reach)
            .Aggregate((Reach?)null, (all, one) => one?.With(all) ?? all);

    /// <summary>A learned job's idle load is itself measured, so only a typed one has anything to add.</summary>
    private double? AssumedIdle(OpenPass pass)
    {
        var typed = settings.OperationFor(pass.Program, pass.Tool)?.Job ?? settings.TypedFor(pass.Tool)?.Job;
        return 100 * typed?.Machine.IdlePowerKw / typed?.Machine.PowerKw;
    }

    /// <summary>What the guard's rules read of an operation's learning.</summary>
    private sealed record Standing(
        (bool IsOver, int Cycles, Interruption Last) ProveOut,
        string? Edit,
        bool IsLearned,
        OperationKind Kind,
        string? Mismatch,
        string? Undescribed,
        string? FileDiffers
    )
    {
        public static Standing Of(CutHabit habit) =>
            new(
                ProgressOf(habit.Learned!.ProveOut),
                habit.Proof.Edit?.Words,
                habit.Learned.IsLearned,
                habit.Learned.Kind,
                habit.Mismatch,
                habit.Undescribed,
                habit.FileDiffers
            );

        private static (bool, int, Interruption) ProgressOf(ProveOut proveOut) =>
            (proveOut.IsOver, proveOut.IsOver ? 0 : proveOut.CleanCycles, proveOut.Last);
    }
}
