using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace CncAdvisor.Storage.Sessions;

/// <summary>Takes every lathe's recording to disk once a second, and deletes what is past the limits.</summary>
public sealed class RecordingWriter(string dataFolder, RecordingSettings settings, TimeProvider time)
{
    /// <summary>With more files than this, one sync of the file system costs less than a sync of each.</summary>
    private const int FewFiles = 16;

    private readonly ConcurrentDictionary<string, Recorder> recorders = [];
    private readonly string folder = Path.GetFullPath(Recording.FolderIn(dataFolder));

    public Recorder Open(string machine) =>
        recorders.GetOrAdd(machine, id => new Recorder(Path.Combine(folder, id), id, settings, time));

    /// <summary>Has a thread of its own, since it waits on the disk.</summary>
    public Task RunAsync(CancellationToken stop) =>
        Task.Factory.StartNew(
            () =>
            {
                for (
                    var (tick, spent) = (0, TimeSpan.Zero);
                    !stop.WaitHandle.WaitOne(Math.Max(100, 1000 - (int)spent.TotalMilliseconds));
                    tick++
                )
                {
                    var began = time.GetTimestamp();
                    Flush();
                    if (tick % 60 == 0)
                        Prune();
                    spent = time.GetElapsedTime(began);
                }
                foreach (var recorder in recorders.Values)
                    recorder.Dispose();
            },
            TaskCreationOptions.LongRunning
        );

    public void Flush()
    {
        var together = OperatingSystem.IsLinux() && recorders.Count > FewFiles;
        var wrote = false;
        foreach (var recorder in recorders.Values)
            wrote |= recorder.Flush(sync: !together);
        if (!wrote || !together)
            return;
        Quietly(() =>
        {
            using var marker = File.OpenHandle(
                Path.Combine(folder, ".sync"),
                FileMode.OpenOrCreate,
                FileAccess.ReadWrite,
                FileShare.ReadWrite
            );
            _ = SyncFileSystem(marker);
        });
    }

    public void Prune() =>
        Quietly(() =>
        {
            var (files, open) = (
                Recording.List(dataFolder),
                recorders.Values.Select(recorder => recorder.OpenPath).ToHashSet()
            );
            var total = files.Sum(file => file.Bytes);
            foreach (var file in files.Where(file => !open.Contains(file.Path)))
            {
                if (
                    total <= settings.MaxTotalMb * 1e6
                    && (time.GetUtcNow() - file.Ended).TotalDays <= settings.KeepDays
                )
                    continue;
                File.Delete(file.Path);
                total -= file.Bytes;
            }
        });

    /// <summary>A disk that fails here fails the recorders too, and they report it.</summary>
    private static void Quietly(Action work)
    {
        try
        {
            work();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException) { }
    }

    [DllImport("libc", EntryPoint = "syncfs")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int SyncFileSystem(SafeFileHandle anyFileOnIt);
}
