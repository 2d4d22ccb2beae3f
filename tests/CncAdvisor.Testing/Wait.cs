using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace CncAdvisor.Testing;

/// <summary>Waits on a condition. The deadline only ends a test that has failed, so it is generous.</summary>
public static class Wait
{
    public static Task UntilAsync(
        Func<bool> condition,
        Func<string?>? context = null,
        [CallerArgumentExpression(nameof(condition))] string what = ""
    ) => UntilAsync(() => Task.FromResult(condition()), context, what);

    public static async Task UntilAsync(
        Func<Task<bool>> condition,
        Func<string?>? context = null,
        [CallerArgumentExpression(nameof(condition))] string what = ""
    )
    {
        for (var clock = Stopwatch.StartNew(); !await condition(); await Task.Delay(40))
        {
            if (clock.Elapsed.TotalSeconds > 90)
                throw new TimeoutException($"It never came true: {what}\n{context?.Invoke()}");
        }
    }
}
