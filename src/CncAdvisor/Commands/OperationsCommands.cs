using System.CommandLine;
using CncAdvisor.Service;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Shop.Upkeep;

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
            Backups.Write(given.GetValue(Options.Data)!, given.GetValue(Archive)!, given.GetValue(sessions));
            Console.WriteLine(
                $"Wrote {given.GetValue(Archive)}. It holds private keys; keep it as safe as the data folder."
            );
        });
    }

    public static Command Restore()
    {
        var replace = Options.Flag(
            "--replace",
            "Set aside the database that the folder has; without this, such a folder is refused"
        );
        return new Command("restore", "Restore a backup into a data folder, wholly or not at all")
        {
            Archive,
            Options.Data,
            replace,
        }.Does(given =>
        {
            var folder = given.GetValue(Options.Data)!;
            var setAside = Backups.Restore(given.GetValue(Archive)!, folder, given.GetValue(replace));
            Console.WriteLine(
                $"Restored into {folder}. Edges that were changed since the backup need confirming or measuring."
            );
            Console.WriteLine("Users, tokens, holds and settings are as they were then too.");
            if (setAside is not null)
                Console.WriteLine($"What it has replaced is in {setAside}.");
        });
    }

    public static Command Health()
    {
        var url = Options.Text("--url", "U", $"The service; by default {Listening.DefaultUrl}");
        return new Command("health", "Exit 0 if the service answers; for container health checks") { url }.Does(
            async (given, stop) =>
            {
                var address = given.GetValue(url) ?? Listening.DefaultUrl;
                if (!ServiceIdentity.IsWebAddress(address))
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
