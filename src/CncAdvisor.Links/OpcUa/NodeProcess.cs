using System.ComponentModel;
using System.Diagnostics;
using CncAdvisor.Machining.Input;
using StreamJsonRpc;

namespace CncAdvisor.Links.OpcUa;

/// <summary>A bundled script, run by the Node runtime that is shipped beside it. It speaks JSON-RPC and ends when its stdin closes.</summary>
public sealed class NodeProcess : IDisposable
{
    /// <summary>A longer line is the bundle's own source, which Node quotes before an error.</summary>
    private const int LongestWords = 300;

    private readonly Process process;
    private volatile string lastWords = "";

    /// <param name="listen">Adds the handlers of the script's notifications.</param>
    public NodeProcess(string script, Action<JsonRpc> listen)
    {
        var start = new ProcessStartInfo(Runtime(), ["--expose-gc", Path.Combine(Folder, script)])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment.Remove("NODE_OPTIONS");
        try
        {
            process = Process.Start(start)!;
        }
        catch (Win32Exception e)
        {
            throw new LinkException(
                $"cannot start the OPC UA runtime {start.FileName} ({e.Message}); reinstall CncAdvisor, or name Node 22.13 or later in CNCADVISOR_NODE"
            );
        }
        process.ErrorDataReceived += (_, line) => Hear(line.Data);
        process.BeginErrorReadLine();
        var formatter = new SystemTextJsonFormatter { JsonSerializerOptions = new(Json.Compact) };
        Rpc = new JsonRpc(
            new HeaderDelimitedMessageHandler(
                process.StandardInput.BaseStream,
                process.StandardOutput.BaseStream,
                formatter
            )
        );
        listen(Rpc);
        Rpc.StartListening();
    }

    public static string Folder { get; } = Path.Combine(AppContext.BaseDirectory, "opcua");

    public JsonRpc Rpc { get; }

    public int Id => process.Id;

    public async Task<T> CallAsync<T>(string method, object?[] arguments, CancellationToken stop)
    {
        try
        {
            return await Rpc.InvokeAsync<T>(method, arguments).WaitAsync(stop);
        }
        catch (RemoteInvocationException e)
        {
            throw new LinkException(e.Message.Split("failed with message: ")[^1]);
        }
        catch (Exception e) when (e is ConnectionLostException or ObjectDisposedException)
        {
            throw new LinkException($"the OPC UA process ended. {lastWords}");
        }
    }

    public static string Runtime()
    {
        var shipped = Path.Combine(Folder, OperatingSystem.IsWindows() ? "node.exe" : "node");
        if (Environment.GetEnvironmentVariable("CNCADVISOR_NODE") is { Length: > 0 } chosen)
            return chosen;
        if (!File.Exists(shipped))
            return "node";
        LetRun(shipped);
        return shipped;
    }

    public void Dispose()
    {
        Rpc.Dispose();
        if (!process.WaitForExit(500))
            process.Kill();
        process.WaitForExit(2000);
    }

    /// <summary>A NuGet package does not keep the bit that lets a file run.</summary>
    private static void LetRun(string program)
    {
        if (OperatingSystem.IsWindows())
            return;
        var mode = File.GetUnixFileMode(program);
        if (!mode.HasFlag(UnixFileMode.UserExecute))
            File.SetUnixFileMode(
                program,
                mode | UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute
            );
    }

    /// <summary>Keeps the newest line that names an error, or else the first.</summary>
    private void Hear(string? line)
    {
        if (line is not { Length: < LongestWords })
            return;
        if (lastWords == "" || line.Contains("Error", StringComparison.Ordinal))
            lastWords = line;
    }
}
