using System.Diagnostics;
using System.Text.Json;

namespace CncAdvisor.EndToEnd;

/// <summary>What the control did at one moment, as read beside the link.</summary>
internal sealed record ControlMoment(
    int Part,
    int Tool,
    bool InMetal,
    double FeedMmRev,
    double SpeedMMin,
    double ZMm,
    int SpindlePct,
    int FeedPct
)
{
    public bool IsAsProgrammed => SpindlePct == 100 && FeedPct == 100;
}

/// <summary>A real LinuxCNC with the shipped link and HAL example, run by tests/linuxcnc/lathe/shop.py.</summary>
internal sealed class LinuxCnc : IAsyncDisposable
{
    private readonly Scratch files = new();
    private readonly List<ControlMoment> moments = [];
    private readonly Child control;
    private int read;

    public LinuxCnc(int brokerPort)
    {
        var program = Needs.Program("linuxcnc");
        // Its start-up ends any other instance, and that may be a machine's.
        var isRunning = Process.GetProcessesByName("linuxcncsvr").Any(server => Child.IsAlive(server.Id));
        Assert.False(isRunning, "LinuxCNC is running already; stop it first.");
        Copy("tests/linuxcnc/lathe");
        Copy("deploy/linuxcnc");
        files.Write(
            "lathe.ini",
            File.ReadAllText(files.At("lathe.ini")).Replace("@BROKER@", $"mqtt://127.0.0.1:{brokerPort}")
        );
        files.Write("local.nml", File.ReadAllText("/usr/share/linuxcnc/linuxcnc.nml").Replace(" TCP=5005", ""));
        files.Write("orders", "");
        // It refuses to run as root.
        var asAnother = Environment.IsPrivilegedProcess ? "chown -R nobody . && exec runuser -u nobody --" : "exec";
        control = new(
            "sh",
            ["-c", $"{asAnother} env HOME=\"$PWD\" PATH=\"$PWD:/usr/bin:/bin\" {program} -r lathe.ini"],
            files.Folder
        );
    }

    public string Log => control.Errors;

    public List<ControlMoment> Moments
    {
        get
        {
            var output = control.Output;
            var lines = output[read..].Split('\n').Where(line => line.StartsWith('{'));
            moments.AddRange(
                lines.Select(line => JsonSerializer.Deserialize<ControlMoment>(line, JsonSerializerOptions.Web)!)
            );
            read = output.Length;
            return moments;
        }
    }

    public void Order(string what) => File.AppendAllText(files.At("orders"), what + "\n");

    /// <summary>Waits for such a moment from now on, for as long as parts are being made towards it.</summary>
    public async Task<ControlMoment> UntilAsync(
        Predicate<ControlMoment> condition,
        Func<string>? context = null,
        int withinParts = 3
    )
    {
        var from = Moments.Count;
        var part = Moments.LastOrDefault()?.Part ?? 0;
        string Context() => $"{Moments.LastOrDefault()}\n{Log}\n{context?.Invoke()}";
        for (var last = part + withinParts; part <= last; part++)
        {
            await Wait.UntilAsync(
                () =>
                    control.Process.HasExited
                        ? throw new IOException(Log)
                        : Moments.FindIndex(from, moment => condition(moment) || moment.Part > part) >= 0,
                Context
            );
            if (Moments.FindIndex(from, condition) is >= 0 and var found)
                return Moments[found];
        }
        throw new TimeoutException($"It did not happen within {withinParts} parts.\n{Context()}");
    }

    public Task CloseAsync()
    {
        Order("close");
        return control.EndedAsync();
    }

    /// <summary>A control that will not close is killed with no error, which would hide why its test failed.</summary>
    public async ValueTask DisposeAsync()
    {
        await CloseAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        control.Process.Kill(entireProcessTree: true);
        files.Dispose();
    }

    private void Copy(string folder)
    {
        var source = Path.Combine(Needs.Root, folder);
        foreach (var file in Directory.GetFiles(source, "*", SearchOption.AllDirectories))
        {
            var target = files.At(Path.GetRelativePath(source, file));
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            File.Copy(file, target);
        }
    }
}
