using System.Diagnostics;
using CncAdvisor.Shop.Replay;
using Spectre.Console;

namespace CncAdvisor.Commands;

/// <summary>Shows on stderr how far long work has come: as a bar on a terminal, and otherwise as a line now and then.</summary>
internal static class Progress
{
    private static readonly TimeSpan BetweenLines = TimeSpan.FromSeconds(5);

    /// <param name="work">Is given what to tell the share that is done.</param>
    public static T Of<T>(string title, Func<Action<double>, T> work)
    {
        if (Console.IsErrorRedirected)
            return work(Lines(title));
        var settings = new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(Console.Error),
            Interactive = InteractionSupport.Yes,
        };
        return AnsiConsole
            .Create(settings)
            .Progress()
            .AutoClear(true)
            .Start(progress =>
            {
                var bar = progress.AddTask(title, maxValue: 1);
                return work(share => bar.Value = share);
            });
    }

    public static void WithProgress(this Replayer replayer, Action work) => Of("Replaying", progress =>
        {
            replayer.Progress = progress;
            work();
            return replayer;
        });

    private static Action<double> Lines(string title)
    {
        var clock = Stopwatch.StartNew();
        return share =>
        {
            if (clock.Elapsed < BetweenLines)
                return;
            Console.Error.WriteLine(FormattableString.Invariant($"{title}: {100 * share:0}%"));
            clock.Restart();
        };
    }
}
