using CncAdvisor.Advising;
using CncAdvisor.Machining.Jobs;
using static System.FormattableString;

namespace CncAdvisor.Shop.Replay;

/// <summary>Applies a what-if's changes to a lathe's settings, and says what they are.</summary>
/// <param name="replace">Gives an operation another job.</param>
/// <param name="lathe">The session's own settings.</param>
internal sealed class ChangedSettings(ReplayChanges changes, Func<Operation, Job>? replace, AdvisorSettings lathe)
{
    /// <summary>The library has one law of roughness for all materials.</summary>
    private static readonly CuttingModel Library = ModelLibrary.ExampleJob.Model;

    private readonly SortedSet<string> givenALaw = new(ToolNumbers.Order);

    private OverrideBand Band =>
        lathe.Overrides with
        {
            FeedPct = Merged(lathe.Overrides.FeedPct, changes.FeedPct),
            SpindlePct = Merged(lathe.Overrides.SpindlePct, changes.SpindlePct),
        };

    public AdvisorSettings Of(AdvisorSettings before)
    {
        var problems = new Problems("The changes");
        Band.Check(problems);
        problems.AddIf(changes.Risk is < 0.001 or > 0.5, "risk", "must be from 0.1% to 50%.");
        problems.AddIf(changes.MaxRoughnessUm <= 0, "maxRoughnessUm", "must be above 0.");
        var finishes = before.Operations.Any(operation => !IsRoughing(operation));
        var operations = Array.ConvertAll(before.Operations, operation =>
            Changed(operation, leavesTheSurface: !finishes || !IsRoughing(operation), problems)
        );
        problems.ThrowIfAny();
        return before with { Overrides = Band, Risk = changes.Risk ?? before.Risk, Operations = operations };
    }

    public IEnumerable<string> InWords()
    {
        yield return Invariant(
            $"It ran in the mode {lathe.Mode.Key()}, with a feed of {Words(lathe.Overrides.FeedPct)}, a speed of {Words(lathe.Overrides.SpindlePct)} and a risk of {100 * lathe.Risk:0.##}%."
        );
        string?[] changed =
        [
            replace is null ? null : "another job",
            changes.Objective is { } aim ? $"the objective {aim.Key()}" : null,
            changes.FeedPct is null ? null : $"a feed of {Words(Band.FeedPct)}",
            changes.SpindlePct is null ? null : $"a speed of {Words(Band.SpindlePct)}",
            changes.Risk is { } risk ? Invariant($"a risk of {100 * risk:0.##}%") : null,
            changes.MaxRoughnessUm is { } most ? Invariant($"a roughness of at most {most:0.##} µm") : null,
        ];
        yield return changed.OfType<string>().ToList() is [_, ..] named
            ? $"Your changes are {string.Join(", ", named)}."
            : "You have changed nothing.";
        if (givenALaw.Count > 0)
            yield return $"The roughness left by tool {string.Join(", ", givenALaw)} is not known, so the library's law for Rz stands in, as if it had been measured.";
    }

    /// <summary>An end that is 0 stays as it was.</summary>
    private static double[] Merged(double[] old, double[]? given) =>
        given is [var low, var high] ? [low == 0 ? old[0] : low, high == 0 ? old[1] : high] : given ?? old;

    private static string Words(double[] band) => Invariant($"{band[0]:0.#}% to {band[1]:0.#}%");

    private bool IsRoughing(Operation operation) =>
        lathe.OperationFor(operation.Program ?? "", operation.Tool) is null
        && lathe.Learn?.EntryFor(operation.Program ?? "", operation.Tool)?.Duty == Duty.Roughing;

    /// <param name="leavesTheSurface">False for a learned roughing tool that a finishing tool follows, which no limit on roughness is for.</param>
    private Operation Changed(Operation operation, bool leavesTheSurface, Problems problems)
    {
        if (operation.Job is null)
            return operation;
        var job = replace?.Invoke(operation) ?? operation.Job;
        job = job with { Objective = changes.Objective ?? job.Objective };
        if (changes.MaxRoughnessUm is { } most && leavesTheSurface)
            job = WithALaw(job, operation.Tool) with { Limits = job.Limits with { MaxRoughnessUm = most } };
        return (Operation)(operation with { Job = (Job)job.Check(problems) }).Check(problems);
    }

    private Job WithALaw(Job job, string tool)
    {
        if (job.Model is not { Roughness: null, Networks: null or { Roughness: null } })
            return job;
        givenALaw.Add(tool);
        return job with { Model = job.Model with { Roughness = Library.Roughness } };
    }
}
