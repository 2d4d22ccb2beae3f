using System.Net.Http.Json;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Testing;

/// <summary>The real program, as a service with a plant file and a data folder of its own.</summary>
public sealed class RunningService : IDisposable
{
    /// <summary>For a lathe's entry: it stays live while a test looks at its pages.</summary>
    public const string Patient = "\"silenceSeconds\": 600,";

    private static readonly string Dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH")
        ?? Needs.Program("dotnet");

    private static readonly string Program = Path.Combine(AppContext.BaseDirectory, "cncadvisor.dll");

    private readonly string[] plantOption;

    /// <param name="plant">Null starts it with no plant file.</param>
    public RunningService(string? plant)
    {
        plantOption = plant is null ? [] : ["--plant", Files.Write("plant.json", plant)];
        Files.Write("shaft.json", System.Text.Json.JsonSerializer.Serialize(Examples.Shaft, Json.Indented));
        Http = new HttpClient { BaseAddress = new(Url) };
    }

    public Scratch Files { get; } = new();
    public string Url { get; } = $"http://127.0.0.1:{Ports.Take()}";
    public string Data => Path.Combine(Disk?.Folder ?? Files.Folder, "data");

    /// <summary>Holds the data folder, where it is given.</summary>
    public SmallDisk? Disk { get; init; }
    public HttpClient Http { get; }
    public Dictionary<string, string> Variables { get; } = [];
    public Child Child { get; private set; } = null!;

    /// <summary>A lathe's entry for the plant file, making the shaft.</summary>
    public static string Machine(
        string id,
        string link = """{ "type": "mqtt" }""",
        string mode = "suggest",
        string more = ""
    ) =>
        $$"""{ "id": "{{id}}", "mode": "{{mode}}", "clock": "machine", "validForSeconds": 3600, "link": {{link}}, {{more}} "operations": [{ "program": "O1001", "tool": "1", "job": "shaft.json" }] }""";

    /// <summary>A lathe's entry with no job, whose operations are learned.</summary>
    public static string LearningMachine(string id, string more = "") =>
        $$"""{ "id": "{{id}}", "mode": "suggest", "clock": "machine", "validForSeconds": 3600, {{more}} "link": { "type": "mqtt" }, "learn": {{Examples.LearnEntry}} }""";

    public static string Plant(int brokerPort, IEnumerable<string> machines, string more = "") =>
        $$"""{ "mqtt": { "broker": "mqtt://127.0.0.1:{{brokerPort}}" }, {{more}} "machines": [{{string.Join(",\n", machines)}}] }""";

    /// <summary>With the embedded broker.</summary>
    public static string PlantWithBroker(int port, params string[] machines) =>
        $$"""{ "mqtt": { "listen": "127.0.0.1:{{port}}" }, "machines": [{{string.Join(",\n", machines)}}] }""";

    public static Child Start(
        IEnumerable<string> arguments,
        string? folder = null,
        IReadOnlyDictionary<string, string>? environment = null,
        string input = ""
    ) => new(Dotnet, [Program, .. arguments], folder, environment, input);

    public static Task<Child> RunAsync(params string[] arguments) => Start(arguments).EndedAsync();

    /// <summary>Returns once it has its broker, or, where that needs a sign-in to ask, once it listens.</summary>
    public async Task<RunningService> StartAsync(bool ready = true, params string[] more)
    {
        Child = Launch(["run", .. plantOption, "--urls", Url, .. more]);
        await Wait.UntilAsync(
            () => Child.Process.HasExited ? throw new IOException(Child.Errors) : Child.Output.Contains("Dashboard: "),
            () => Child.Errors
        );
        await Wait.UntilAsync(
            async () => !ready || (int)(await Http.GetAsync("/readyz")).StatusCode is 200 or 401,
            () => Child.Errors
        );
        return this;
    }

    /// <summary>Starts a command on its data folder.</summary>
    public Child Launch(string[] arguments, string input = "")
    {
        string[] line = [.. Disk?.Launcher ?? [], Dotnet, Program, .. arguments, "--data", Data];
        return new(line[0], line[1..], environment: Variables, input: input);
    }

    public Task<Child> CommandAsync(params string[] arguments) => Launch(arguments).EndedAsync();

    public async Task<T> GetAsync<T>(string path) => (await Http.GetFromJsonAsync<T>(path, Json.Options))!;

    public async Task StopAsync()
    {
        await Child.SignalAsync("TERM");
        await Child.EndedAsync();
    }

    public void Dispose()
    {
        Child?.Dispose();
        Http.Dispose();
        Files.Dispose();
    }
}
