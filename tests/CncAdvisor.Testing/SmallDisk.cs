using Xunit;

namespace CncAdvisor.Testing;

/// <summary>
/// A file system of a few megabytes, which can really be filled or made read-only. It is mounted in a namespace of its own, so it
/// needs no rights and leaves nothing behind. Only a program that is started through <see cref="Launcher"/> sees it at its path.
/// </summary>
public sealed class SmallDisk : IDisposable
{
    private const int Megabytes = 48;

    private readonly Scratch scratch = new();
    private readonly Child holder;

    private SmallDisk() =>
        holder = new(
            Needs.Program("unshare"),
            ["-Urm", "sh", "-c", $"mount -t tmpfs -o size={Megabytes}m tmpfs {Folder} && echo ready && exec sleep 3600"]
        );

    public string Folder => scratch.Folder;

    public string[] Launcher => ["nsenter", "-t", $"{holder.Process.Id}", "-U", "-m", "--preserve-credentials", "--"];

    private string Filler => Outside(Path.Combine(Folder, "filler"));

    /// <summary>Null where the kernel allows no such namespace.</summary>
    public static async Task<SmallDisk?> TryMountAsync()
    {
        var disk = new SmallDisk();
        await Wait.UntilAsync(() => disk.holder.Output != "" || disk.holder.Process.HasExited);
        if (disk.holder.Output != "")
            return disk;
        disk.Dispose();
        return null;
    }

    public static async Task<SmallDisk> MountAsync()
    {
        var disk = await TryMountAsync();
        Assert.SkipWhen(disk is null, "This kernel lets no user mount a tmpfs in a namespace.");
        return disk;
    }

    /// <summary>How the test itself reaches a path on it.</summary>
    public string Outside(string path) => $"/proc/{holder.Process.Id}/root{path}";

    public void Fill(int leftBytes = 0)
    {
        using var filler = new FileStream(
            Filler,
            FileMode.OpenOrCreate,
            FileAccess.Write,
            FileShare.None,
            bufferSize: 0
        );
        filler.Seek(0, SeekOrigin.End);
        try
        {
            for (var block = new byte[1 << 16]; ; )
                filler.Write(block);
        }
        catch (IOException)
        {
            filler.SetLength(Math.Max(0, filler.Length - leftBytes));
        }
    }

    public void Free() => File.Delete(Filler);

    public async Task MakeReadOnlyAsync()
    {
        using var mount = await new Child(
            Launcher[0],
            [.. Launcher[1..], "mount", "-o", "remount,bind,ro", Folder]
        ).EndedAsync();
        Assert.Equal((0, ""), (mount.ExitCode, mount.Errors));
    }

    public void Dispose()
    {
        holder.Dispose();
        scratch.Dispose();
    }
}
