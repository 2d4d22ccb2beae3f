using CncAdvisor.Advising.Motion;
using CncAdvisor.Advising.Operations;
using CncAdvisor.Advising.Passes;
using CncAdvisor.Advising.Tools;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Advising.Tooling;

/// <summary>Decides which passes may be a warm-up, and what a cut of their tool would look like.</summary>
internal sealed class WarmUps(AdvisorSettings settings, LoadMeter meter, Turret turret)
{
    /// <summary>Another part that a tool is listed for may load it as little as this share of its usual one.</summary>
    private const double LightestPartShare = 0.4;

    /// <summary>Only a program that nobody has named for the tool, and that has never loaded any tool, can be one.</summary>
    public bool IsOne(PassAnalysis pass)
    {
        var open = pass.Open;
        if (settings.Names(open.Program, open.Tool) || HasLoadedATool(open.Program))
            return false;
        var lightestShare = settings.Covers(open.Program, open.Tool) ? LightestPartShare : 1;
        return UsualJob(pass) is { } job && new AirRun(pass, meter, job, lightestShare).IsAir();
    }

    private static double LoadOf(CutHabit habit) => habit.AllCalls.Max(call => call.NetLoad);

    private bool HasLoadedATool(string program) =>
        turret.Stations.Any(each => each.Station.Operations.TryGetValue(program, out var habit) && IsLoaded(habit));

    private bool IsLoaded(CutHabit habit) => habit.HasShownLoad || LoadOf(habit) >= AirRun.LeastVisible(meter);

    private static bool FeedsAs(Job job, PassAnalysis pass) =>
        job.AllCuts.Any(cut => pass.Cutting.Any(moment => CutMatch.HasFeed(cut, moment.ProgrammedFeed)));

    /// <summary>The job that has loaded the tool most. Null if the meter cannot see this tool cut.</summary>
    private Job? UsualJob(PassAnalysis pass)
    {
        var tool = pass.Open.Tool;
        var known = (turret.Find(tool)?.Operations ?? [])
            .Where(program => program.Value.CuttingSecondsAPart > 0)
            .Select(program => (Load: LoadOf(program.Value), turret.OperationWithJob(program.Key, tool)?.Job))
            .Where(program => program.Job is not null)
            .ToList();
        if (known is [])
            return TypedJobOfAnotherCut(pass);
        var (load, job) = known.MaxBy(program => program.Load);
        return load >= AirRun.LeastVisible(meter) ? job : null;
    }

    /// <summary>Before the tool has cut, its typed job stands in, unless this very pass may be that job's.</summary>
    private Job? TypedJobOfAnotherCut(PassAnalysis pass)
    {
        var own = settings.OperationFor(pass.Open.Program, pass.Open.Tool)?.Job;
        return own is not null && FeedsAs(own, pass) ? null : settings.TypedFor(pass.Open.Tool)?.Job;
    }
}
