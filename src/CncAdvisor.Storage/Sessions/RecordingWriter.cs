using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace CncAdvisor.Storage.Sessions;

/// <summary>Hands every lathe's recording to the system once a second, syncs it now and then, and deletes what is past the limits.</summary>
public sealed class RecordingWriter(string dataFolder, RecordingSettings settings, TimeProvider time)
{
    /// <summary>With more files than this, one sync of the file system costs less than a sync of each.</summary>
    private const int FewFiles = 16;

    private const int FlushMs = 1000;
    private const int ShortestPauseMs = 100;
    private const int FlushesAPrune = 60;

    /// <summary>A sync writes a whole page of 4 kB for each file, and a slow lathe takes seconds to fill one.</summary>
    private const int FlushesASync = 20;

    private readonly ConcurrentDictionary<string, Recorder> recorders = [];
    private readonly string folder = Path.GetFullPath(Recording.FolderIn(dataFolder));
    private bool isUnsynced;

    /// <summary>The time by which a recording counts as old, where that is not the clock's.</summary>
    public Func<DateTimeOffset> BelievedNow { get; init; } = time.GetUtcNow;

    public Recorder Open(string machine) =>
        recorders.GetOrAdd(machine, id => new Recorder(Path.Combine(folder, id), id, settings, time));

    /// <summary>Has a thread of its own, since it waits on the disk.</summary>
    public Task RunAsync(CancellationToken stop) =>
        Task.Factory.StartNew(() => Run(stop), TaskCreationOptions.LongRunning);

    public void Flush() => Flush(sync: true);

    public void Prune() =>
        Quietly(() =>
        {
            var files = Recording.List(dataFolder);
            var open = recorders.Values.Select(recorder => recorder.OpenPath).ToHashSet();
            var total = files.Sum(file => file.Bytes);
            foreach (var file in files.Where(file => !open.Contains(file.Path)))
            {
                var isTooOld = (BelievedNow() - file.Ended).TotalDays > settings.KeepDays;
                if (!isTooOld && total <= settings.MaxTotalMb * 1e6)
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

    internal void FlushAt(int second) => Flush(sync: second % FlushesASync == 0);

    private void Flush(bool sync)
    {
        var together = OperatingSystem.IsLinux() && recorders.Count > FewFiles;
        foreach (var (_, recorder) in recorders)
            isUnsynced |= recorder.Flush(sync && !together);
        if (sync && together && isUnsynced)
            Quietly(SyncAll);
        isUnsynced &= !sync;
    }

    private void SyncAll()
    {
        var path = Path.Combine(folder, ".sync");
        using var marker = File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite);
        _ = SyncFileSystem(marker);
    }

    private void Run(CancellationToken stop)
    {
        var pauseMs = FlushMs;
        for (var flushes = 0; !stop.WaitHandle.WaitOne(pauseMs); flushes++)
        {
            var began = time.GetTimestamp();
            FlushAt(flushes);
            if (flushes % FlushesAPrune == 0)
                Prune();
            pauseMs = Math.Max(ShortestPauseMs, FlushMs - (int)time.GetElapsedTime(began).TotalMilliseconds);
        }
        foreach (var recorder in recorders.Values)
            recorder.Dispose();
    }

    [DllImport("libc", EntryPoint = "syncfs")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int SyncFileSystem(SafeFileHandle anyFileOnIt);
}
