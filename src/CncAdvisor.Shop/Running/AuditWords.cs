using CncAdvisor.Advising;
using static System.FormattableString;

namespace CncAdvisor.Shop.Running;

/// <summary>What the audit log says of an input. A slip and its correction each get a line, and share the entry's number.</summary>
internal static class AuditWords
{
    public static (string Action, string Detail) Of(AdvisorInput input, AdvisorEvent[] events) =>
        input switch
        {
            ToolInput given when events.OfType<Entered>().LastOrDefault() is { } entered => (
                ActionOf(given),
                DetailOf(given, entered)
            ),
            ToolInput given => (
                $"{ActionOf(given)} refused",
                $"tool {given.Tool}: {events.OfType<Refusal>().FirstOrDefault()?.Reason}"
            ),
            Approval approval => (approval.Approved ? "approve" : "reject", $"advice {approval.AdviceId}"),
            OperationConfirmed yes => (ActionOf(yes), $"tool {yes.Tool} in {yes.Program}"),
            Hold hold => (hold.On ? "hold" : "resume", ""),
            Suspension { Reason: { } reason } => ("suspend", reason),
            _ => ("end suspension", ""),
        };

    private static string ActionOf(OperationConfirmed yes) =>
        yes.Only switch
        {
            QuestionKind.NewProgram => "confirm program",
            QuestionKind.Edit => "accept edit",
            QuestionKind.Ceiling => "lift ceiling",
            _ => "confirm operation",
        };

    private static string ActionOf(ToolInput input) =>
        input switch
        {
            EdgeChanged { Confirms: true } => "confirm edge change",
            EdgeChanged => "edge change",
            WearMeasured => "measure wear",
            RoughnessMeasured => "measure roughness",
            SizeMeasured => "measure size",
            EntryUndone => "undo entry",
            EntryConfirmed => "confirm entry",
            _ => "date entry back",
        };

    private static string DetailOf(ToolInput input, Entered entered)
    {
        var entry = entered.Entry;
        string?[] parts =
        [
            $"tool {entered.Tool}",
            input is EntryAmended ? entry.InWords() : ReadingOf(entry),
            input is EdgeChanged { PartUsed: true } ? "part-used edge fitted" : null,
            entry.PartsAgo > 0 ? $"{entry.PartsAgo} part(s) ago" : null,
            entry.Status == EntryStatus.Queried ? "queried" : null,
        ];
        return $"{string.Join(", ", parts.OfType<string>())} (entry {entry.Id})";
    }

    private static string? ReadingOf(EntryView entry) =>
        entry switch
        {
            { RaUm: not null } or { SizeMm: not null } => entry.InWords(),
            { MeasuredWearMm: null } => null,
            { Kind: EntryKind.EdgeChanged } => Invariant($"old edge measured {entry.MeasuredWearMm:0.###} mm"),
            _ => Invariant($"{entry.MeasuredWearMm:0.###} mm"),
        };
}
