using System.CommandLine;
using CncAdvisor.Service;
using CncAdvisor.Shop.Plants;

namespace CncAdvisor.Commands;

internal static class RunCommand
{
    private static readonly Option<string?> PlantFile = Options.Text(
        "--plant",
        "FILE",
        "The plant file; without one, the service is set up in the browser"
    );

    public static Command Create() =>
        new Command("run", "Run the service") { PlantFile, Options.Urls, Options.Data, Options.JsonLogs }.Does(
            RunAsync
        );

    private static Task RunAsync(ParseResult given, CancellationToken stop)
    {
        var watcher = given.GetValue(PlantFile) is { } path ? new PlantWatcher(path) : null;
        var host = new HostSettings(
            given.GetValue(Options.Urls),
            given.GetValue(Options.Data)!,
            given.GetValue(Options.JsonLogs)
        );
        return ServiceHost.RunAsync(watcher?.Load() ?? PlantText.None, watcher, host, null, stop);
    }
}
