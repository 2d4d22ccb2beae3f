using System.Diagnostics;
using System.Text;

namespace CncAdvisor.Testing;

/// <summary>A process that a test started, with what it has printed.</summary>
public sealed class Child : IDisposable
{
    private readonly StringBuilder output = new(),
        errors = new();

    public Child(
        string program,
        IEnumerable<string> arguments,
        string? folder = null,
        IReadOnlyDictionary<string, string>? environment = null,
        string input = ""
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
        };
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
            start.Environment[name] = value;
        Process = Process.Start(start)!;
        Process.OutputDataReceived += (_, line) => Add(output, line.Data);
        Process.ErrorDataReceived += (_, line) => Add(errors, line.Data);
        Process.BeginOutputReadLine();
        Process.BeginErrorReadLine();
        Process.StandardInput.Write(input);
        Process.StandardInput.Close();
    }

    public Process Process { get; }
    public string Output => Read(output);
    public string Errors => Read(errors);
    public int ExitCode => Process.ExitCode;

    /// <summary>The processes that it has started in turn. Linux only.</summary>
    public int[] Children() =>
        [
            .. Directory
                .GetDirectories($"/proc/{Process.Id}/task")
                .SelectMany(task =>
                {
                    try
                    {
                        return File.ReadAllText($"{task}/children").Split(' ', StringSplitOptions.RemoveEmptyEntries);
                    }
                    catch (IOException)
                    {
                        return [];
                    }
                })
                .Select(int.Parse),
        ];

    /// <summary>A process that has ended but has not been collected does not count.</summary>
    public static bool IsAlive(int id)
    {
        try
        {
            return !File.ReadAllText($"/proc/{id}/stat").Contains(") Z ");
        }
        catch (IOException)
        {
            return false;
        }
    }

    public async Task<Child> EndedAsync()
    {
        await Process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(3));
        return this;
    }

    public Task SignalAsync(string name) => SignalAsync(Process.Id, name);

    public static async Task SignalAsync(int id, string name)
    {
        using var kill = await new Child("sh", ["-c", $"kill -s {name} {id}"]).EndedAsync();
    }

    public void Dispose()
    {
        Process.Kill();
        Process.WaitForExit(10_000);
    }

    private static void Add(StringBuilder text, string? line)
    {
        lock (text)
            text.Append(line).Append(line is null ? "" : "\n");
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
            return text.ToString();
    }
}
