using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Machining.Reports;
using static System.FormattableString;

namespace CncAdvisor.Replay;

/// <summary>Running totals by tool, so that a file of any length takes the same memory.</summary>
internal sealed class ReplaySummary
{
    private const int MostAlerts = 20;

    private readonly Dictionary<(string Program, string Tool), Totals> tools = [];
    private readonly List<string> alerts = [];
    private int complete,
        incomplete,
        alertCount;
    private double completeSeconds;

    public void Add(AdvisorEvent happened)
    {
        switch (happened)
        {
            case Cycle { Complete: true } cycle:
                (complete, completeSeconds) = (complete + 1, completeSeconds + cycle.Seconds);
                break;
            case Cycle:
                incomplete++;
                break;
            case Alert alert when ++alertCount <= MostAlerts:
                alerts.Add($"Alert ({alert.Kind.Key()}): {alert.Message}");
                break;
            case AdviceIssued(var advice, _)
                when tools.TryGetValue((advice.Program, advice.Tool), out var known)
                    && (known.Advice is null || !advice.Withdrawn):
                known.Advice = advice;
                break;
            case Pass pass:
                if (!tools.TryGetValue((pass.Program, pass.Tool), out var totals))
                    tools[(pass.Program, pass.Tool)] = totals = new Totals();
                (totals.Passes, totals.Seconds, totals.Good) = (
                    totals.Passes + 1,
                    totals.Seconds + pass.CuttingSeconds,
                    totals.Good + (pass.Signal == SignalVerdict.Good ? 1 : 0)
                );
                (totals.FirstLoad, totals.LastLoad, totals.Last) = (
                    totals.FirstLoad ?? pass.NetLoadPct,
                    pass.NetLoadPct ?? totals.LastLoad,
                    pass
                );
                break;
        }
    }

    public Sheet ToSheet(long samples, long late) =>
        new(
            "By tool",
            ["Program", "Tool", "Passes", "Cutting, min", "Load above idle, %", "Signal", "Wear, mm", "Last advice"],
            [
                .. tools
                    .OrderBy(tool => tool.Key.Program, StringComparer.Ordinal)
                    .ThenBy(tool => tool.Key.Tool.Length)
                    .ThenBy(tool => tool.Key.Tool, StringComparer.Ordinal)
                    .Select(tool =>
                        tool.Value is var t
                            ? (object?[])
                                [
                                    tool.Key.Program,
                                    tool.Key.Tool,
                                    t.Passes,
                                    Math.Round(t.Seconds / 60, 1),
                                    t.FirstLoad is null
                                        ? ""
                                        : Invariant(
                                            $"{Math.Max(0, t.FirstLoad.Value):0} to {Math.Max(0, t.LastLoad!.Value):0}"
                                        ),
                                    2 * t.Good > t.Passes ? "good" : "weak",
                                    t.Last!.WearMm is null
                                        ? "no job"
                                        : Invariant(
                                            $"{t.Last.WearMm:0.00} ({t.Last.WearLowMm:0.00}-{t.Last.WearHighMm:0.00})"
                                        ),
                                    t.Advice is null ? ""
                                    : t.Advice.Withdrawn ? "withdrawn"
                                    : Invariant(
                                        $"speed {t.Advice.SpindleOverridePct}%, feed {t.Advice.FeedOverridePct}%"
                                    ),
                                ]
                            : []
                    ),
            ]
        )
        {
            Notes =
            [
                Invariant(
                    $"{complete} complete cycles{(complete > 0 ? Invariant($" of {completeSeconds / complete:0} s on average") : "")}, and {incomplete} incomplete. {samples} samples, {late} of them repeated or late."
                ),
                .. alerts,
                alertCount == 0 ? "No alerts." : $"{alertCount} alerts in all.",
            ],
        };

    private sealed class Totals
    {
        public int Passes,
            Good;
        public double Seconds;
        public double? FirstLoad,
            LastLoad;
        public Pass? Last;
        public Advice? Advice;
    }
}
