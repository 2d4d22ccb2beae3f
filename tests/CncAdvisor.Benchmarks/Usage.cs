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
}
