using System.Globalization;

namespace CncAdvisor.Advising.Guarding;

/// <summary>Numbers advice and sends it on as the lathe's mode allows: to the lathe, to a supervisor, or only to the record.</summary>
internal sealed class AdviceApprovals(
    AdvisorSettings settings,
    GuardState guard,
    LatheNow lathe,
    List<AdvisorEvent> events
)
{
    private const int MostRecent = 5;

    /// <summary>Advice that is within so many points of what was rejected is the same advice.</summary>
    private const double SameAdvicePct = 4.5;

    /// <summary>Whoever has turned down a rise would turn down a greater one.</summary>
    public static bool WasRejected(Slot slot, Advice advice) =>
        slot.Rejected is { } rejected
        && rejected.IsNear(
            rejected.Exceeds(Overrides.None) ? advice.Overrides.AtMost(rejected) : advice.Overrides,
            SameAdvicePct
        );

    /// <summary>The overrides that new advice starts from.</summary>
    public Overrides Standing(Slot slot) =>
        (settings.Mode == AdviceMode.Monitor ? slot.Latest : slot.Sent)?.Overrides ?? Overrides.None;

    /// <summary>An approval covers later advice that raises nothing, so that a reduction never waits for a person.</summary>
    public bool NeedsApproval(Slot slot, Advice advice)
    {
        var isCovered = slot.Approved is { } most && !advice.Overrides.Exceeds(most);
        var isFree = advice.Withdrawn || isCovered;
        return settings.Mode == AdviceMode.Approve && !isFree;
    }

    public void Issue(Slot slot, Advice advice)
    {
        var reachesLathe = settings.Mode switch
        {
            AdviceMode.Monitor => false,
            AdviceMode.Approve => slot.Sent is not null,
            _ => true,
        };
        if (settings.Mode == AdviceMode.Approve)
            slot.Approved = advice.Withdrawn ? null : advice.Overrides;
        Deliver(slot, Numbered(advice), reachesLathe ? Delivery.Sent : Delivery.Monitored);
    }

    public void Ask(Slot slot, Advice advice) => Deliver(slot, Numbered(advice), Delivery.AwaitsApproval);

    public void Decide(Approval approval)
    {
        var slot = guard.Slots.Find(slot => slot.AwaitingApproval?.Id == approval.AdviceId);
        if (slot?.AwaitingApproval is not { } advice)
        {
            events.Add(
                new Refusal($"Advice {approval.AdviceId} is outdated or needs no approval; look at the newest.")
            );
        }
        else if (approval.Approved)
        {
            slot.Approved = advice.Overrides;
            slot.Rejected = null;
            Deliver(slot, advice, Delivery.Sent);
        }
        else
        {
            // What was approved earlier stands; a rejection must not undo a reduction.
            slot.Rejected = advice.Overrides;
            slot.AwaitingApproval = null;
            slot.Latest = slot.Sent;
        }
    }

    private Advice Numbered(Advice advice) =>
        advice with
        {
            Id = (++guard.LastId).ToString(CultureInfo.InvariantCulture),
            BasedOn = (lathe.Last?.Stamp ?? lathe.Last?.Time)?.UtcDateTime,
            ValidForSeconds = settings.ValidForSeconds,
        };

    private void Deliver(Slot slot, Advice advice, Delivery delivery)
    {
        slot.Latest = advice;
        slot.AwaitingApproval = delivery == Delivery.AwaitsApproval ? advice : null;
        if (delivery == Delivery.Monitored)
            slot.Sent = null;
        if (delivery == Delivery.Sent)
            NoteSent(slot, advice);
        events.Add(new AdviceIssued(advice, delivery));
    }

    private static void NoteSent(Slot slot, Advice advice)
    {
        slot.Sent = advice;
        if (slot.Recent is [.., var newest] && newest == advice.Overrides)
            return;
        slot.Recent.Add(advice.Overrides);
        // The first is what the control was last seen to run, and may go on running.
        if (slot.Recent.Count > MostRecent)
            slot.Recent.RemoveAt(1);
    }
}
