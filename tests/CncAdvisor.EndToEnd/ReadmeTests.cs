using System.Net.Http.Json;
using CncAdvisor.Commands;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.EndToEnd;

public sealed class ReadmeTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly List<Child> started = [];
    private readonly string url = $"http://127.0.0.1:{Ports.Take()}";
    private readonly HttpClient http = new();

    public void Dispose()
    {
        started.ForEach(child => child.Dispose());
        http.Dispose();
        scratch.Dispose();
    }

    /// <summary>In order, in an empty folder, on free ports. The demo and the installation are run by tests/check-package.</summary>
    [Fact]
    public async Task The_first_example_leads_from_a_lathe_to_advice()
    {
        var broker = $$"""{ "mqtt": { "listen": "127.0.0.1:{{Ports.Take()}}" },""";
        foreach (var (language, text) in Blocks("From a lathe to advice"))
        {
            if (language == "json")
                scratch.Write("plant.json", broker + text[1..]);
            foreach (var command in Commands(text))
                await FollowAsync(command);
        }

        await UntilToolsAsync(tools => tools.Count(tool => tool is { Wear: not null, Advice.Withdrawn: false }) == 2);
        Assert.Contains("threading", string.Concat(started.Select(child => child.Output)));
    }

    [Fact]
    public async Task The_planning_commands_work()
    {
        var commands = Blocks("Planning a job").SelectMany(block => Commands(block.Text)).ToList();

        Assert.True(commands.Count >= 8);
        foreach (var command in commands)
            await RunAsync(command);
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

    private static string Read(string name) => File.ReadAllText(Path.Combine(Needs.Root, name));

    private static IEnumerable<(string Language, string Text)> Blocks(string heading)
    {
        var section = Read("README.md")
            .Split("\n## ")
            .Single(text => text.StartsWith(heading, StringComparison.Ordinal));
        var fenced = section.Split("```").Where((_, index) => index % 2 == 1);
        return fenced.Select(block => block.Split('\n', 2)).Select(parts => (parts[0], parts[1]));
    }

    private static IEnumerable<string[]> Commands(string block) =>
        block
            .Split('\n')
            .Where(line => line.StartsWith("cncadvisor ", StringComparison.Ordinal))
            .Select(line => line.Split(" #")[0].Trim().Split(' ')[1..]);

    /// <summary>The service and the lathe are left running, as in terminals of their own.</summary>
    private async Task FollowAsync(string[] command)
    {
        switch (command[0])
        {
            case "run":
                Start([.. command, "--urls", url]);
                await Wait.UntilAsync(() => Ports.AnswersAsync(new Uri(url).Port), Errors);
                break;
            case "simulate":
                Start(command);
                await UntilToolsAsync(tools => tools.Any(tool => tool.Cuts is [{ Cycles: >= 2 }, ..]));
                break;
            default:
                await RunAsync(command);
                break;
        }
    }

    private Child Start(string[] command)
    {
        started.Add(RunningService.Start(command, scratch.Folder));
        return started[^1];
    }

    private async Task RunAsync(string[] command)
    {
        var run = await Start(command).EndedAsync();
        Assert.True(run.ExitCode == 0, $"{string.Join(' ', command)}: {run.Errors}");
    }

    private Task UntilToolsAsync(Func<IReadOnlyList<ToolView>, bool> condition) =>
        Wait.UntilAsync(
            async () =>
                await http.GetFromJsonAsync<LatheView[]>($"{url}/api/machines", Json.Options) is [var lathe]
                && condition(lathe.Tools),
            Errors
        );

    private string Errors() => string.Concat(started.Select(child => child.Errors));
}
