using CncAdvisor.Commands;

namespace CncAdvisor.EndToEnd;

public class ReadmeTests
{
    private static string Read(string name) => File.ReadAllText(Path.Combine(Needs.Root, name));

    /// <summary>In order, in an empty folder, on free ports. The demo and the installation are run by tests/check-package.</summary>
    [Fact]
    public async Task The_commands_that_the_readme_shows_work()
    {
        using var scratch = new Scratch();
        var (url, running) = ($"http://127.0.0.1:{Ports.Take()}", new List<Child>());
        var commands = Read("README.md")
            .Split('\n')
            .Where(line => line.StartsWith("cncadvisor ", StringComparison.Ordinal))
            .Select(line => line.Split(" #")[0].Trim().Split(' ')[1..])
            .ToList();
        Assert.True(commands.Count >= 8);
        try
        {
            foreach (var command in commands)
            {
                running.Add(
                    RunningService.Start(command[0] == "run" ? [.. command, "--urls", url] : command, scratch.Folder)
                );
                if (command is ["run", ..] or ["simulate", "--plant", ..])
                    continue;
                Assert.True(
                    (await running[^1].EndedAsync()).ExitCode == 0,
                    $"{string.Join(' ', command)}: {running[^1].Errors}"
                );
                if (command is ["init", var folder])
                    scratch.Write(
                        $"{folder}/plant.json",
                        File.ReadAllText(scratch.At($"{folder}/plant.json")).Replace("1883", $"{Ports.Take()}")
                    );
            }

            using var http = new HttpClient();
            await Wait.UntilAsync(
                async () =>
                    await Ports.AnswersAsync(new Uri(url).Port)
                    && (await http.GetStringAsync($"{url}/api/machines")).Contains("\"running\""),
                () => string.Concat(running.Select(child => child.Errors))
            );
        }
        finally
        {
            running.ForEach(child => child.Dispose());
        }
    }

    [Fact]
    public void The_reference_names_every_command_and_option()
    {
        static IEnumerable<string> Names(System.CommandLine.Command command) =>
            command.Subcommands.SelectMany(inner =>
                Names(inner).Append(inner.Name).Concat(inner.Options.Select(option => option.Name))
            );

        Assert.All(Names(Cli.Root()).Distinct(), name =>
            Assert.Matches($@"[` \[]{name}[` \]]", Read("docs/commands.md"))
        );
    }
}
