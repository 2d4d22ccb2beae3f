using System.Diagnostics;
using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Simulator.Physics;

namespace CncAdvisor.Simulator.Faces;

internal static class Pacer
{
    /// <summary>Hands on a machine's inputs at <paramref name="speed"/> times their own pace. A break is cut to a minute, and lost time is not made up in a burst.</summary>
    public static async Task RunAsync(
        IMachine machine,
        double speed,
        Func<AdvisorInput, Task> publish,
        CancellationToken stop
    )
    {
        var (clock, due, last) = (Stopwatch.StartNew(), 0.0, default(DateTimeOffset?));
        foreach (var input in machine.Run())
        {
            if (input is Sample)
            {
                due = Math.Max(
                    due + Math.Clamp((input.Time - (last ?? input.Time)).TotalSeconds, 0, 60) / speed,
                    clock.Elapsed.TotalSeconds - 0.1
                );
                last = input.Time;
                if (due - clock.Elapsed.TotalSeconds is > 0.002 and var wait)
                    await Task.Delay(TimeSpan.FromSeconds(wait), stop);
            }
            stop.ThrowIfCancellationRequested();
            await publish(input);
        }
    }
}

/// <summary>A recording as a machine. It takes no advice.</summary>
public sealed class RecordedMachine(IEnumerable<AdvisorInput> inputs) : IMachine
{
    public IEnumerable<AdvisorInput> Run() => inputs.Where(input => input is Sample or ToolInput);

    public void Receive(Advice advice) { }
}
