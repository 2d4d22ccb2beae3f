using CncAdvisor.Shop.Access;
using CncAdvisor.Shop.Running;
using CncAdvisor.Storage.State;
using Microsoft.Data.Sqlite;
using static System.FormattableString;

namespace CncAdvisor.Shop.Upkeep;

/// <summary>
/// The time by which old data is deleted. It follows the host's clock, but for a jump ahead: that is believed only once it has
/// lasted for a week of running, since what is deleted cannot be brought back when the clock is.
/// </summary>
internal sealed class BelievedClock
{
    private const string Topic = "clock";

    /// <summary>Daylight saving and a wrong time zone move a clock by less.</summary>
    private static readonly TimeSpan LeastJump = TimeSpan.FromDays(1);

    /// <summary>A service may have been off for so long, as over the works holidays.</summary>
    private static readonly TimeSpan LongestStop = TimeSpan.FromDays(14);
    private static readonly TimeSpan Probation = TimeSpan.FromDays(7);

    /// <summary>A step that seems longer has met a sleeping host, or a timer that jumps with the clock.</summary>
    private static readonly TimeSpan LongestStep = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan SavedEvery = TimeSpan.FromHours(1);

    private readonly ClockRecord record;
    private readonly AuditTrail audit;
    private readonly Warnings warnings;
    private readonly TimeProvider time;
    private volatile ClockState state;
    private long stepped;
    private DateTimeOffset saved;
    private DateTimeOffset? cameBack;

    public BelievedClock(Database database, AuditTrail audit, Warnings warnings, TimeProvider time)
    {
        record = new(database);
        this.audit = audit;
        this.warnings = warnings;
        this.time = time;
        stepped = time.GetTimestamp();
        state = record.Load() ?? new(time.GetUtcNow());
        Step(LongestStop);
    }

    public DateTimeOffset Now => state.Believed;

    public void Step() => Step(LeastJump);

    private static TimeSpan Shorter(TimeSpan a, TimeSpan b) => a < b ? a : b;

    private void Step(TimeSpan allowed)
    {
        var elapsed = Shorter(time.GetElapsedTime(stepped), LongestStep);
        stepped = time.GetTimestamp();
        var before = state;
        var shown = time.GetUtcNow();
        var jump = shown - (before.Believed + before.Lead + elapsed);

        var lead = before.Lead;
        if (jump > allowed)
            lead += jump;
        else if (jump < -LeastJump)
            lead = lead + jump > LongestStop ? lead + jump : TimeSpan.Zero;
        else if (before.Doubted >= Probation)
            lead = TimeSpan.Zero;

        var stands = lead == before.Lead && lead > TimeSpan.Zero;
        state = new(shown - lead, lead, stands ? before.Doubted + elapsed : TimeSpan.Zero);
        var isBack = jump < -LeastJump && before.Lead > TimeSpan.Zero;
        cameBack = isBack ? shown : cameBack;
        Show();
        Store(before, back: isBack ? Shorter(-jump, before.Lead) : null);
    }

    private void Show()
    {
        var shown = state.Believed + state.Lead;
        if (state.Lead > TimeSpan.Zero)
            warnings.Set(
                Topic,
                [
                    Invariant(
                        $"The host's clock has jumped ahead by {state.Lead.TotalDays:0} days, or the service was off for that long. No history is pruned for that jump until it has lasted {Probation.Days} days; set the clock if it is wrong."
                    ),
                ]
            );
        else if ((shown - cameBack)?.Duration() < LeastJump)
            warnings.Set(
                Topic,
                ["The host's clock had jumped ahead, and is back. No history was pruned for that jump."]
            );
        else
            warnings.Set(Topic, []);
    }

    /// <param name="back">How far the clock has come back, if it has.</param>
    private void Store(ClockState before, TimeSpan? back)
    {
        if (state.Lead == before.Lead && (state.Believed - saved).Duration() < SavedEvery)
            return;
        try
        {
            if (back is { } span)
                record.DateBack(span, time.GetUtcNow());
            record.Save(state);
            saved = state.Believed;
            if (state.Lead != before.Lead)
                audit.Write(
                    AuditTrail.Service,
                    "",
                    ActionOf(before, back),
                    Invariant($"{(state.Lead - before.Lead).Duration().TotalDays:0} days")
                );
        }
        catch (SqliteException)
        {
            // The lathes report a database that cannot be written. The time that is believed holds in memory meanwhile.
        }
    }

    private string ActionOf(ClockState before, TimeSpan? back)
    {
        if (state.Lead > before.Lead)
            return "distrust a jump of the clock";
        return back is null ? "believe the clock" : "date back after a jump of the clock";
    }
}
