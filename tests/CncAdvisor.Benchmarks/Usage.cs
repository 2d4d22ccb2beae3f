using System.Diagnostics;
using System.Globalization;

namespace CncAdvisor.Benchmarks;

/// <summary>What other processes have used so far.</summary>
internal static class Usage
{
    public static double CpuSeconds(params int[] ids) =>
        ids.Sum(id => Process.GetProcessById(id).TotalProcessorTime.TotalSeconds);

    public static long BytesWritten(int id) =>
        long.Parse(
            File.ReadLines($"/proc/{id}/io")
                .Single(line => line.StartsWith("write_bytes:", StringComparison.Ordinal))
                .Split(' ')[1],
            CultureInfo.InvariantCulture
        );

    public static double Megabytes(int id) => Process.GetProcessById(id).WorkingSet64 / 1e6;

    public static double PeakMegabytes(int id) => Process.GetProcessById(id).PeakWorkingSet64 / 1e6;

    /// <summary>Runs a command of the program to its end. Returns its time, and its memory at the peak.</summary>
    public static async Task<(double Seconds, double Megabytes)> OfCommandAsync(params string[] arguments)
    {
        var (clock, peak) = (Stopwatch.StartNew(), 0.0);
        using var command = RunningService.Start(arguments);
        try
        {
            for (; ; await Task.Delay(20))
                peak = Math.Max(peak, PeakMegabytes(command.Process.Id));
        }
        catch (Exception e) when (e is ArgumentException or InvalidOperationException)
        {
            return (await command.EndedAsync()).ExitCode == 0
                ? (clock.Elapsed.TotalSeconds, peak)
                : throw new IOException(command.Errors);
        }
    }
}
