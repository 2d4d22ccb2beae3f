using System.CommandLine;
using CncAdvisor.Service;

namespace CncAdvisor.Commands;

internal static class RunCommand
{
    public static Option<string?> PlantFile { get; } =
        Options.Text("--plant", "FILE", "The plant file", required: true);

    public static Command Create() =>
        new Command("run", "Run the service") { PlantFile, Options.Urls, Options.Data, Options.JsonLogs }.Does(
            (given, stop) =>
            {
                var watcher = new PlantWatcher(given.GetValue(PlantFile)!);
                return ServiceHost.RunAsync(
                    watcher.Load(),
                    watcher,
                    new(given.GetValue(Options.Urls), given.GetValue(Options.Data)!, given.GetValue(Options.JsonLogs)),
                    null,
                    stop
                );
            }
        );
}
