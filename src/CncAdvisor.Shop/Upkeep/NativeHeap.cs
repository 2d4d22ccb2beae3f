using System.Runtime.InteropServices;

namespace CncAdvisor.Shop.Upkeep;

/// <summary>The compiler, SQLite and zlib free much that glibc would keep for good, in an arena for each thread.</summary>
internal static class NativeHeap
{
    private static readonly bool CanTrim =
        OperatingSystem.IsLinux()
        && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "malloc_trim", out _);

    /// <summary>Gives what is free back to the system, where the C library can.</summary>
    public static void Trim()
    {
        if (CanTrim)
            _ = Trim(bytesToKeep: 0);
    }

    [DllImport("libc", EntryPoint = "malloc_trim")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int Trim(nuint bytesToKeep);
}
