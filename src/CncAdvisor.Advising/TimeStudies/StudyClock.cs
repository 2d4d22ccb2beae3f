using CncAdvisor.Advising.Motion;
using CncAdvisor.Advising.Passes;

namespace CncAdvisor.Advising.TimeStudies;

/// <summary>What a silence means in a file, where nothing marks it as a loss.</summary>
public enum Quiet
{
    /// <summary>The file has a sample every few seconds, so the data was lost.</summary>
    Lost,

    /// <summary>The file has only changes, so the lathe stayed as it was.</summary>
    Unchanged,

    /// <summary>Either. It is a loss once the file has repeated itself while the lathe stood.</summary>
    Unknown,
}

/// <summary>Turns inputs into steps of known length. A short dropout is bridged, so a step that is a gap is time offline.</summary>
internal sealed class StudyClock(Action<SampleStep> take)
{
    // Even in a file of changes, nothing stays as it was for longer than this.
    private const double LongestQuietRunningSeconds = 1800;
    private const double LongestQuietStandingSeconds = 7 * 86_400;

    private readonly SampleClock clock = new();
    private Quiet quiet;
    private Sample? last;
    private bool isCutOff;

    /// <summary>When the loss that is going on was marked. In a file of changes, the lathe stayed as it was until then.</summary>
    private DateTimeOffset? markedAt;

    /// <summary>A long step waits for the next sample, which may show that it was one stray stamp.</summary>
    private SampleStep? doubted;

    public double UsualStepSeconds => clock.UsualStepSeconds;

    /// <summary>Nothing is known of the time between two files.</summary>
    public void BeginFile(Quiet meaning)
    {
        quiet = meaning;
        isCutOff = true;
    }

    public void Add(AdvisorInput input)
    {
        switch (input)
        {
            case Sample { State: RunState.Unavailable } or Silence:
                if (!isCutOff && quiet != Quiet.Lost)
                    markedAt = input.Time;
                isCutOff = true;
                break;
            case Sample sample:
                HoldUntilTheMark(before: sample.Time);
                Accept(sample, isCutOff);
                isCutOff = false;
                break;
        }
    }

    public void Finish()
    {
        HoldUntilTheMark(before: DateTimeOffset.MaxValue);
        Release();
    }

    /// <summary>The mark of a loss may be stamped by another clock, so it counts only if it lies between its neighbours.</summary>
    private void HoldUntilTheMark(DateTimeOffset before)
    {
        if (markedAt is { } mark && mark > last?.Time && mark < before)
            Accept(last with { Time = mark }, wasCutOff: false);
        markedAt = null;
    }

    private void Accept(Sample now, bool wasCutOff)
    {
        if (clock.Step(now, last, SampleStep.ShortDropoutSeconds) is not var (seconds, _))
            return;
        if (clock.TookBackAGap && doubted is { } stray)
        {
            last = stray.Before;
            doubted = null;
        }
        Release();

        var step = new SampleStep(last, now, seconds, IsGap: false, wasCutOff);
        var wentBack = now.Time < last?.Time && seconds == 0;
        if (wentBack || seconds > SampleStep.ShortDropoutSeconds)
            Doubt(step, wentBack);
        else
            Bridge(step);
        last = now;
    }

    /// <summary>A log that steps back was joined out of order, so its jumps forward are no standstills.</summary>
    private void Doubt(SampleStep step, bool wentBack)
    {
        quiet = wentBack ? Quiet.Lost : quiet;
        var isRunning = step.Before!.State == RunState.Running;
        var longest = isRunning ? LongestQuietRunningSeconds : LongestQuietStandingSeconds;
        var mayHaveStayed = quiet != Quiet.Lost && step.Seconds <= longest;
        doubted = step with { IsGap = step.WasCutOff || !mayHaveStayed };
    }

    /// <summary>A state that changed in a dropout is taken to have changed in the middle of it.</summary>
    private void Bridge(SampleStep step)
    {
        var hasChanged = step.Before?.State != step.Now.State;
        if (quiet == Quiet.Unknown && !hasChanged && step is { Now.State: not RunState.Running, Seconds: > 0 })
            quiet = Quiet.Lost;
        var isChangeUnseen = step is { WasCutOff: true, Before: not null } && hasChanged;
        step = step with { WasCutOff = false };
        if (isChangeUnseen)
        {
            var half = step.Seconds / 2;
            var middle = step.Now with { Time = step.Now.Time.AddSeconds(-half) };
            take(step with { Now = middle, Seconds = half });
            step = step with { Before = middle, Seconds = half };
        }
        take(step);
    }

    private void Release()
    {
        if (doubted is { } step)
            take(step);
        doubted = null;
    }
}
