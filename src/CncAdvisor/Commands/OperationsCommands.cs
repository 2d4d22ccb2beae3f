using System.CommandLine;
using CncAdvisor.Service;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Commands;

/// <summary>For whoever runs the service.</summary>
internal static class OperationsCommands
{
    private static readonly Argument<string> Archive = new("FILE") { Description = "The backup, a zip file" };

    public static Command Backup()
    {
        var sessions = Options.Flag("--sessions", "Include the recordings");
        return new Command("backup", "Save the database, certificates and keys; safe while the service runs")
        {
            Archive,
            Options.Data,
            sessions,
        }.Does(given =>
        {
            DataFolder.Backup(given.GetValue(Options.Data)!, given.GetValue(Archive)!, given.GetValue(sessions));
            Console.WriteLine(
                $"Wrote {given.GetValue(Archive)}. It holds private keys; keep it as safe as the data folder."
            );
        });
    }

    public static Command Restore() =>
        new Command("restore", "Restore a backup into a data folder that has no database")
        {
            Archive,
            Options.Data,
        }.Does(given =>
        {
            DataFolder.Restore(given.GetValue(Archive)!, given.GetValue(Options.Data)!);
            Console.WriteLine(
                $"Restored into {given.GetValue(Options.Data)}. Edges that were changed since the backup need confirming or measuring."
            );
        });

    public static Command Health()
    {
        var url = Options.Text("--url", "U", $"The service; by default {Listening.DefaultUrl}");
        return new Command("health", "Exit 0 if the service answers; for container health checks") { url }.Does(
            async (given, stop) =>
            {
                var address = given.GetValue(url) ?? Listening.DefaultUrl;
                if (!Plants.ServiceIdentity.IsWebAddress(address))
                    throw new InputException(
                        $"--url is \"{address}\"; give an address such as {Listening.DefaultUrl}."
                    );
                using var http = new HttpClient { Timeout = TimeSpan.FromSeconds(4) };
                try
                {
                    Console.WriteLine(await http.GetStringAsync(new Uri(new Uri(address), "/healthz"), stop));
                }
                catch (Exception e) when (e is HttpRequestException or TaskCanceledException)
                {
                    throw new IOException($"{address} does not answer: {e.Message}", e);
                }
            }
        );
    }
}
