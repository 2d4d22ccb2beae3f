using CncAdvisor.Advising;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Simulator.Studies;

namespace CncAdvisor.Shop.Replay;

/// <summary>Replay against the simulator: what the same parts would have cost under other settings.</summary>
public static class WhatIf
{
    /// <summary>A short session is run for longer, or one lucky edge would decide. Its programs share these parts.</summary>
    private const int FewestParts = 300;
    private const int FewestPartsAProgram = 100;
    private const int MostParts = 5000;

    /// <param name="replace">Gives an operation another job.</param>
    public static (Tally[] Tallies, ReplayComparison Result) Run(
        Replayer replayer,
        ReplayChanges changes,
        Func<Operation, Job>? replace = null,
        ulong seed = 1
    )
    {
        // A mistake in the changes is reported before the session is read.
        new ChangedSettings(changes, replace, replayer.Advisor.Settings).Of(replayer.Advisor.Settings);
        var session = new FittedSession(replayer);
        var changed = new ChangedSettings(changes, replace, replayer.Advisor.Settings);
        var parts = (double)session.Programs.Sum(program => program.Parts);
        var runs = session.Programs.ConvertAll(program =>
            (
                Runs: RunsOf(program, changed.Of(program.Settings), program.Parts / parts, seed),
                Share: program.Parts / parts
            )
        );
        Tally Mixed(int which) => Tally.Mixed(runs.ConvertAll(program => (program.Runs[which], program.Share)));
        Tally[] tallies = [Mixed(0), Mixed(1), Mixed(2)];

        var main = session.Programs[0].Spec;
        var tool = $"tool {main.Tools[0].Name}{(session.Programs.Count > 1 ? $" in {main.Program}" : "")}";
        var result = new WhatIfReport(tallies[0], tallies[1], tallies[2], tool).ToResult(session.ToSheet());
        return (tallies, result with { Context = [.. Covers(session, replayer.Machine), .. changed.InWords()] });
    }

    /// <summary>What happened, and the simulator's runs as before and with the changes.</summary>
    private static Tally[] RunsOf(FittedLathe fitted, AdvisorSettings after, double share, ulong seed)
    {
        var spec = fitted.Spec with { Seed = seed };
        // The metal and the machine stay as they were fitted; the program, the limits and the prices are the new job's.
        Job Changed(Job was, Job now) =>
            now with
            {
                Model = was.Model with { Roughness = was.Model.Roughness ?? now.Model.Roughness },
            };
        var changedSpec = spec with
        {
            Tools = Array.ConvertAll(spec.Tools, tool =>
                tool with
                {
                    Job = Changed(tool.Job, after.OperationFor(spec.Program, tool.Name)!.Job!),
                }
            ),
        };
        var wanted = Math.Clamp(fitted.Parts, Math.Max(FewestPartsAProgram, share * FewestParts), MostParts);
        bool Done(int parts, int edges) => parts >= wanted;
        return
        [
            fitted.WhatHappened(),
            ClosedLoop.Advised("Simulated, advised as before", spec, fitted.Settings, Done),
            ClosedLoop.Advised("Simulated, with the changes", changedSpec, after, Done),
        ];
    }

    private static IEnumerable<string> Covers(FittedSession session, string? machine)
    {
        var programs = session.Programs.Select(program => $"{program.Parts} parts of {program.Spec.Program}");
        yield return FormattableString.Invariant(
            $"This covers {machine ?? "one lathe"}, from {session.From.UtcDateTime:d MMM yyyy HH:mm} to {session.To.UtcDateTime:d MMM yyyy HH:mm} (UTC): {string.Join(", ", programs)}."
        );
        if (session.LeftOut is not [])
            yield return $"Too few passes had a turning job to fit {string.Join(", ", session.LeftOut)}, so those parts are left out.";
    }
}
