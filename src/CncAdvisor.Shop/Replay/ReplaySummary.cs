using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Machining.Reports;
using static System.FormattableString;

namespace CncAdvisor.Shop.Replay;

/// <summary>Running totals by tool, so that a file of any length takes the same memory.</summary>
public sealed class ReplaySummary
{
    private const int MostAlerts = 20;

    private readonly Dictionary<(string Program, string Tool), Totals> tools = [];
    private readonly List<string> alerts = [];
    private int complete;
    private int finishedAnyway;
    private int incomplete;
    private int alertCount;
    private int changes;
    private int inferred;
    private double completeSeconds;

    public void Add(AdvisorEvent happened)
    {
        switch (happened)
        {
            case Cycle { Complete: true } cycle:
                complete++;
                completeSeconds += cycle.Seconds;
                break;
            case Cycle { Finished: true }:
                finishedAnyway++;
                break;
            case Cycle:
                incomplete++;
                break;
            case Alert alert when ++alertCount <= MostAlerts:
                alerts.Add($"Alert ({alert.Kind.Key()}): {alert.Message}");
                break;
            case AdviceIssued(var advice, _):
                tools.GetValueOrDefault((advice.Program, advice.Tool))?.Add(advice);
                break;
            case EdgeEnded ended:
                changes++;
                inferred += ended.Inferred ? 1 : 0;
                break;
            case Pass pass:
                tools.TryAdd((pass.Program, pass.Tool), new Totals(pass));
                tools[(pass.Program, pass.Tool)].Add(pass);
                break;
        }
    }

    public Sheet ToSheet(Replayer replayer)
    {
        var ordered = tools
            .Values.OrderBy(totals => totals.Last.Program, StringComparer.Ordinal)
            .ThenBy(totals => totals.Last.Tool, ToolNumbers.Order)
            .ToList();
        string[] headers =
        [
            "Program",
            "Tool",
            "Kind",
            "Passes",
            "Cutting, min",
            "Load above idle, %",
            "Signal",
            "Wear, mm",
            "Last advice",
        ];
        var advisor = replayer.Advisor;
        var average = complete > 0 ? Invariant($" of {completeSeconds / complete:0} s on average") : "";
        var anyway =
            finishedAnyway > 0 ? $", {finishedAnyway} more that were finished despite a dropout or a reset" : "";
        return new("By tool", headers, ordered.ConvertAll(totals => totals.Row(advisor.State)))
        {
            Notes =
            [
                $"{complete} complete cycles{average}{anyway}, and {incomplete} incomplete. {replayer.Samples} samples, {replayer.LateSamples} of them repeated or late.",
                .. ordered
                    .Where(totals => totals.Advice is not null)
                    .Select(totals => $"Tool {totals.Last.Tool} in {totals.Last.Program}: {totals.Advice!.Reason}"),
                .. ordered
                    .SelectMany(
                        totals => advisor.NotesOn(totals.Last.Program, totals.Last.Tool),
                        (totals, note) => (totals.Last.Tool, Note: note)
                    )
                    .GroupBy(each => each.Note, each => $"T{each.Tool}")
                    .Select(tools => $"{string.Join(", ", tools.Distinct())}: {tools.Key}"),
                .. advisor.Questions().Select(question => $"Needs an engineer: {question.Happened}"),
                .. inferred > 0
                    ? [$"Of {changes} edge changes, {inferred} were not reported, and are inferred."]
                    : (string[])[],
                .. NeverSeen.In(advisor.Settings.Listed(), advisor.State).Select(unseen => unseen.Why),
                .. alerts,
                alertCount == 0 ? "No alerts." : $"{alertCount} alerts in all.",
            ],
        };
    }

    private sealed class Totals(Pass first)
    {
        private int passes;
        private int good;
        private double seconds;
        private double? firstLoad;
        private double? lastLoad;

        public Pass Last { get; private set; } = first;

        /// <summary>The last that was not withdrawn, or failing that the first withdrawal, since later ones mostly tell only of the day's end.</summary>
        public Advice? Advice { get; private set; }

        public void Add(Pass pass)
        {
            passes++;
            good += pass.Signal == SignalVerdict.Good ? 1 : 0;
            seconds += pass.CuttingSeconds;
            firstLoad ??= pass.NetLoadPct;
            lastLoad = pass.NetLoadPct ?? lastLoad;
            Last = pass;
        }

        public void Add(Advice advice)
        {
            if (Advice is null || !advice.Withdrawn)
                Advice = advice;
        }

        public object?[] Row(AdvisorState state)
        {
            var kind = state
                .Tools.GetValueOrDefault(Last.Tool)
                ?.Programs.GetValueOrDefault(Last.Program)
                ?.Progress()
                ?.Kind.Key();
            var load = firstLoad is { } from
                ? Invariant($"{Math.Max(0, from):0} to {Math.Max(0, lastLoad!.Value):0}")
                : "";
            var wear = Last.WearMm is null
                ? "not listed"
                : Invariant($"{Last.WearMm:0.00} ({Last.WearLowMm:0.00}-{Last.WearHighMm:0.00})");
            var advice = Advice switch
            {
                null => "",
                { Withdrawn: true } => "withdrawn",
                _ => Invariant($"speed {Advice.SpindleOverridePct}%, feed {Advice.FeedOverridePct}%"),
            };
            return
            [
                Last.Program,
                Last.Tool,
                kind,
                passes,
                Math.Round(seconds / 60, 1),
                load,
                2 * good > passes ? "good" : "weak",
                wear,
                advice,
            ];
        }
    }
}
