using CncAdvisor.Advising.Passes;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Advising.Tools;

/// <summary>Follows one tool from pass to pass and from edge to edge.</summary>
internal sealed class ToolTracker
{
    private const int MostPrograms = 12;

    private readonly AdvisorSettings settings;

    /// <summary>The tool's first operation with a job. It sets the wear model, and stands in for programs that have none.</summary>
    private readonly Operation? main;

    public ToolTracker(string name, ToolState state, AdvisorSettings settings)
    {
        (Name, State, this.settings) = (name, state, settings);
        main = Array.Find(settings.Operations, o => o.Tool == name && o.Job is not null);
        if (main is null)
            return;
        var model = main.WearModel ?? WearModel.For(main.Job!);
        var (usedShare, usedLife) = settings.FirstEdge == FirstEdge.Unknown || state.Passes > 0 ? (1, 0.9) : (0.2, 0.1);
        Filter = WearFilter.Resume(model, state.Wear ??= WearFilter.Start(model, usedShare, usedLife).State);
    }

    public string Name { get; }

    public ToolState State { get; }

    public WearFilter? Filter { get; }

    /// <summary>The load is not what wear alone explains, so nothing may be sped up.</summary>
    public bool InDoubt => State.Falls > 0 || State.Jumps > 0 || State.Raised.Contains(AlertKind.MissingCut);

    /// <summary>Null if the tool did not cut.</summary>
    public Pass? EndPass(OpenPass open, LoadMeter meter, List<AdvisorEvent> events)
    {
        var own = settings.OperationFor(open.Program, Name) is { Job: not null } found ? found : null;
        var job = (own ?? main)?.Job;
        var habit = HabitIn(open.Program, open.Start);
        var pass = new PassAnalysis(
            open,
            meter,
            100 * job?.Machine.IdlePowerKw / job?.Machine.PowerKw ?? 0,
            habit.NetLoad
        );
        if (pass.CuttingSeconds <= 0)
            return null;
        if (open.ToolLifeUsed < State.LifeCounter && State.Passes > 0)
            ChangeEdge(new EdgeChanged(Name), events);
        State.LifeCounter = open.ToolLifeUsed;

        // Loads above an assumed idle level cannot be compared with loads above the real one.
        if (habit.IdleWasAssumed && !pass.IdleIsAssumed)
            State.Wear?.Channels.Remove($"spindle {open.Program}");
        habit.IdleWasAssumed = pass.IdleIsAssumed;

        var whole = !open.LostData && IsUsualLength(habit, pass.Steady.Sum(s => s.Moment.Travel));
        var missed =
            whole
            && habit.Signal == SignalVerdict.Good
            && habit.NetLoad >= 2 * meter.LeastUsefulLoad
            && pass.NetLoad < 0.2 * habit.NetLoad;
        State.Raise(
            missed,
            AlertKind.MissingCut,
            Name,
            () => $"Tool {Name} fed through {open.Program} with no load. Check for a broken edge or a missing part.",
            events
        );
        var (spindlePct, feedPct) = (pass.MeanOverCutting(m => m.SpindlePct), pass.MeanOverCutting(m => m.FeedPct));
        var use = 0.0;
        if (job is not null && !missed)
        {
            var reading = new CutReading(pass, job);
            use = reading.LifeUsed() * LifeScale(own ?? main!);
            // In a program without a job the depth is a guess.
            Filter!.Advance(use, own is null || open.LostData ? 0.3 : 0);
            if (pass.FeedLoadInAir is { } air)
                habit.FeedLoadInAir = habit.FeedLoadInAir == 0 ? air : (habit.FeedLoadInAir + air) / 2;
            if (whole && pass.Steady.Length >= 3)
                Weigh([.. reading.Evidence(open.Program, habit, Filter.Model, meter.IsDeadbanded())], habit, events);
            if (own is not null)
                LearnProgram(own, open, pass, reading, habit, events);
            if (own is not null && whole)
                habit.UseFactor = use / NominalUse(own, RegimeAt(own, spindlePct, feedPct));
        }
        else if (!missed)
        {
            // With no job to weigh it against, a load must stand well clear of idle, in two passes in a row.
            habit.Signal =
                pass.IsLoaded
                && Math.Min(pass.NetLoad ?? 0, habit.NetLoad) >= 2 * meter.LeastUsefulLoad
                && pass.Steady.Length >= 3
                    ? SignalVerdict.Good
                    : SignalVerdict.Weak;
        }

        (State.Passes, State.Minutes) = (State.Passes + 1, State.Minutes + pass.CuttingSeconds / 60);
        if (State.Falls > 0)
            (State.UseSinceFall, State.MinutesSinceFall) = (
                State.UseSinceFall + use,
                State.MinutesSinceFall + pass.CuttingSeconds / 60
            );
        (habit.Rpm, habit.FeedMmRev, habit.SpindlePct, habit.FeedPct) = (
            pass.MeanOverCutting(m => m.Rpm),
            pass.MeanOverCutting(m => m.Feed),
            spindlePct,
            feedPct
        );
        if ((whole || habit.CuttingSeconds == 0) && !missed)
            (habit.NetLoad, habit.LifeUsed, habit.CuttingSeconds) = (pass.NetLoad ?? 0, use, pass.CuttingSeconds);
        return Report(open, pass, habit, own, use);
    }

    public void ChangeEdge(EdgeChanged change, List<AdvisorEvent> events)
    {
        var (use, minutes, passes) = change.Confirms
            ? (State.UseSinceFall, State.MinutesSinceFall, State.Falls)
            : (0, 0, 0);
        // A change that is reported twice must not teach that an unused edge wore out.
        if (State.Passes > 0)
        {
            events.Add(
                new EdgeEnded(
                    Name,
                    State.Edge++,
                    State.Passes - passes,
                    State.Minutes - minutes,
                    Filter?.Estimate().Value,
                    change.MeasuredWearMm
                )
            );
            if (change.MeasuredWearMm is { } measured && State.Falls == 0)
                Filter?.Measure(measured);
        }
        Filter?.ChangeEdge();
        Filter?.Advance(use);
        (State.Passes, State.Minutes, State.AgeAssumed, State.LifeCounter) = (passes, minutes, false, null);
        ClearDoubt();
    }

    public void Measure(double wearMm, List<AdvisorEvent> events)
    {
        // A sharp edge after the load fell is the confirmation that was asked for.
        if (State.Falls > 0 && wearMm < Filter?.Estimate().Low)
            ChangeEdge(new EdgeChanged(Name, Confirms: true), events);
        Filter?.Measure(wearMm);
        events.Add(new Measurement(Name, State.Edge, State.Minutes, wearMm));
        State.AgeAssumed = false;
        ClearDoubt();
    }

    /// <summary>Counts cycles of a program that ran while nothing was heard.</summary>
    public void AddUnseen(string program, double cycles, double doubt)
    {
        if (!State.Programs.TryGetValue(program, out var habit))
            return;
        Filter?.Advance(cycles * habit.LifeUsed, doubt);
        State.Minutes += cycles * habit.CuttingSeconds / 60;
    }

    /// <summary>The life that the next pass takes in a regime.</summary>
    public double UseAt(Operation operation, string program, Outcome regime) =>
        NominalUse(operation, regime) * (State.Programs.GetValueOrDefault(program)?.UseFactor ?? 1);

    public static Outcome RegimeAt(Operation operation, double spindlePct, double feedPct, double wearMm = 0)
    {
        var (job, spindle) = (operation.Job!, Math.Max(spindlePct, 1) / 100);
        var rpm = Math.Min(job.Cut.ProgrammedRpm!.Value * spindle, operation.ClampRpm ?? double.MaxValue);
        return Outcome.Of(
            job,
            rpm,
            job.Cut.ProgrammedFeedMmRev!.Value
                * Math.Max(feedPct, 1)
                / 100
                / (operation.FeedMode == FeedMode.PerMinute ? spindle : 1),
            wearMm
        );
    }

    private double NominalUse(Operation operation, Outcome regime) => LifeScale(operation) / regime.PartsPerEdge;

    /// <summary>The model's lives in one life of a job: they differ by the wear limit, and by what a fitted model has measured.</summary>
    private double LifeScale(Operation operation)
    {
        var (job, model) = (operation.Job!, Filter!.Model);
        if (operation == main && model.Life is { } life)
            return Outcome.LifeMinutes(job, life.Reference()) / life.At(life.Reference(), operation.Material);
        return job.Tool.WearLimitMm == model.WearLimitMm
            ? 1
            : model.Curve.LifeAt(job.Tool.WearLimitMm / model.WearLimitMm);
    }

    /// <summary>Gives the loads to the filter, unless they moved as wear cannot.</summary>
    private void Weigh(Evidence[] evidence, CutHabit habit, List<AdvisorEvent> events)
    {
        var (channels, particles) = (Filter!.State.Channels, Filter.State.Particles);
        var (jumped, fell) = (false, false);
        if (
            evidence is [var lead, ..]
            && channels.GetValueOrDefault(lead.Channel) is { } channel
            && channel.Expected(lead.Model, particles) is var (now, sharp)
        )
        {
            var noise = Math.Max(
                Math.Sqrt(channel.NoiseVariance + lead.Model.Wander * lead.Model.Wander),
                lead.Resolution
            );
            jumped = lead.LnLoad - now > Math.Max(0.22, 5 * noise) && State.Passes >= 3;
            fell =
                channel.TrustNow(particles) >= 0.5
                && now - lead.LnLoad > Math.Max(0.1, 3 * noise)
                && (State.Falls > 0 || lead.LnLoad - sharp < 0.45 * (now - sharp));
        }
        State.Jumps = jumped ? State.Jumps + 1 : 0;
        // Once asked, the question stands until it is answered: the new edge's load will climb back by itself.
        State.Falls = fell || State.Raised.Contains(AlertKind.EdgeUnconfirmed) ? State.Falls + 1 : 0;
        if (State.Falls == 0)
            (State.UseSinceFall, State.MinutesSinceFall) = (0, 0);
        State.Raise(
            jumped,
            AlertKind.LoadJump,
            Name,
            () => $"The load of tool {Name} jumped by more than wear explains. Check the edge and the stock.",
            events
        );
        State.Raise(
            State.Falls >= 3,
            AlertKind.EdgeUnconfirmed,
            Name,
            () =>
                $"The load of tool {Name} is back at a sharp edge's. Confirm the edge change, or enter its measured wear.",
            events
        );
        if (State.Falls == 0 && State.Jumps is 0 or > 2)
            Array.ForEach(evidence, Filter.Observe);
        habit.Signal = evidence.Any(e => channels.GetValueOrDefault(e.Channel)?.IsGood(e.Model, particles) == true)
            ? SignalVerdict.Good
            : SignalVerdict.Weak;
    }

    private void LearnProgram(
        Operation operation,
        OpenPass open,
        PassAnalysis pass,
        CutReading reading,
        CutHabit habit,
        List<AdvisorEvent> events
    )
    {
        var (rpm, spindlePct) = (pass.MeanOverCutting(m => m.Rpm), pass.MeanOverCutting(m => m.SpindlePct));
        var clamp = operation.ClampRpm ?? pass.PlateauAfterRamp();
        var clamped = pass.Cutting.Where(m => m.Rpm >= 0.995 * clamp).Sum(m => m.Seconds) / pass.CuttingSeconds;
        var ignoredOverride =
            habit.Rpm > 0 && Math.Abs(spindlePct - habit.SpindlePct) >= 3 && Math.Abs(rpm / habit.Rpm - 1) < 0.003;
        habit.TopRpm = pass.Cutting.Select(CutReading.BaseRpm).OrderDescending().ElementAt(pass.Cutting.Length / 50);
        habit.TouchesClamp |= clamped > 0 && operation.ClampRpm is null;
        habit.AtClamp |= ignoredOverride || (clamped > 0.5 && spindlePct <= 100);
        habit.MayFeedPerMinute |= open.SawFeedPerMinute || reading.FeedsPerMinute();
        if (!open.LostData && habit.OddPasses == 0)
            habit.Mismatch = reading.Mismatch(habit.AtClamp);
        State.Raise(
            State.Programs.Values.Any(h => h.Mismatch is not null),
            AlertKind.JobMismatch,
            Name,
            () => $"Tool {Name} in {open.Program}: {habit.Mismatch}. Correct the job's programmed values.",
            events
        );
    }

    /// <summary>Three odd passes in a row are the program's new length.</summary>
    private static bool IsUsualLength(CutHabit habit, double travel)
    {
        var usual =
            habit.Travel == 0
            || Math.Abs(travel / habit.Travel - 1) <= 0.3
            || (habit.OddPasses >= 1 && travel > habit.Travel)
            || habit.OddPasses >= 2;
        habit.OddPasses = usual ? 0 : habit.OddPasses + 1;
        if (usual)
            habit.Travel = travel;
        return usual;
    }

    private CutHabit HabitIn(string program, DateTimeOffset now)
    {
        if (!State.Programs.TryGetValue(program, out var habit))
        {
            if (State.Programs.Count >= MostPrograms)
            {
                var oldest = State.Programs.MinBy(p => (p.Value.LastSeen, p.Key.Length)).Key;
                State.Programs.Remove(oldest);
                State.Wear?.Channels.Remove($"spindle {oldest}");
                State.Wear?.Channels.Remove($"feed {oldest}");
            }
            State.Programs[program] = habit = new CutHabit();
        }
        habit.LastSeen = now;
        return habit;
    }

    private void ClearDoubt()
    {
        (State.Falls, State.Jumps, State.UseSinceFall, State.MinutesSinceFall) = (0, 0, 0, 0);
        State.Raised.ExceptWith([AlertKind.EdgeUnconfirmed, AlertKind.LoadJump, AlertKind.MissingCut, AlertKind.Wear]);
    }

    /// <summary>Parts and cutting minutes until the wear limit, at the regime last run.</summary>
    public (Interval Parts, Interval Minutes)? Left(string program, Job job)
    {
        if (State.Programs.GetValueOrDefault(program) is not { LifeUsed: > 0 } habit)
            return null;
        var left = Filter!.UseLeft(job.Tool.WearLimitMm);
        Interval Times(double factor, int digits) =>
            new(
                Math.Round(left.Value * factor, digits),
                Math.Round(left.Low * factor, digits),
                Math.Round(left.High * factor, digits)
            );
        return (Times(1 / habit.LifeUsed, 0), Times(habit.CuttingSeconds / 60 / habit.LifeUsed, 1));
    }

    private Pass Report(OpenPass open, PassAnalysis pass, CutHabit habit, Operation? own, double use)
    {
        var wear = Filter?.Estimate();
        var left = main is null ? null : Left(open.Program, (own ?? main).Job!);
        Spending? Spent(double spindlePct, double feedPct) =>
            own is not null && RegimeAt(own, spindlePct, feedPct, wear!.Value) is var o
                ? new(o.TimePerPartMin, o.CostPerPart, o.EnergyKwh)
                : null;
        return new Pass
        {
            Program = open.Program,
            Tool = Name,
            Start = open.Start,
            Seconds = Math.Round(open.Seconds, 3),
            CuttingSeconds = Math.Round(pass.CuttingSeconds, 3),
            Rpm = Math.Round(habit.Rpm, 1),
            FeedMmRev = Math.Round(habit.FeedMmRev, 4),
            SpindleOverridePct = Math.Round(habit.SpindlePct, 1),
            FeedOverridePct = Math.Round(habit.FeedPct, 1),
            NetLoadPct = pass.NetLoad is { } net ? Math.Round(net, 2) : null,
            IdleLoadPct = pass.IdleLoad is { } idle ? Math.Round(idle, 2) : null,
            Signal = habit.Signal,
            Edge = State.Edge,
            EdgeMinutes = Math.Round(State.Minutes, 3),
            LifeUsed = use,
            WearMm = wear?.Value,
            WearLowMm = wear?.Low,
            WearHighMm = wear?.High,
            PartsLeft = left?.Parts,
            MinutesLeft = left?.Minutes,
            Spent = Spent(habit.SpindlePct, habit.FeedPct),
            Programmed = Spent(100, 100),
            Stretches = pass.Stretches,
        };
    }
}
