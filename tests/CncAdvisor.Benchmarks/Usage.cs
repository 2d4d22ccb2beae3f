using System.Diagnostics;

namespace CncAdvisor.Benchmarks;

/// <summary>What other processes have used so far.</summary>
internal static class Usage
{
    public static double CpuSeconds(params int[] ids) =>
        ids.Sum(id => Process.GetProcessById(id).TotalProcessorTime.TotalSeconds);

    public static double Megabytes(int id) => Process.GetProcessById(id).WorkingSet64 / 1e6;

    public static double PeakMegabytes(int id) => Process.GetProcessById(id).PeakWorkingSet64 / 1e6;
}
