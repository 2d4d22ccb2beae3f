using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace CncAdvisor.Storage.Folder;

/// <summary>
/// After a crash, SQLite uses its log up to the first bad frame and drops the rest without a word. The log's index, which the
/// crash also leaves, says how many frames had been committed. The layouts are those of sqlite.org/walformat.html.
/// </summary>
internal static class WriteAheadLog
{
    private const int IndexHeaderBytes = 48;
    private const int IndexBytesRead = 100;
    private const int LogHeaderBytes = 32;
    private const int FrameHeaderBytes = 24;

    public static bool HasLostCommits(string database)
    {
        var index = IndexOf(database);
        if (index is not { Committed: > 0 })
            return false;

        var whole = WholeFrames(database, index);
        var isAllInTheFile = whole == 0 && index.MovedToFile == index.Committed;

        // A running service may have begun the log anew meanwhile.
        return whole < index.Committed && !isAllInTheFile && IndexOf(database) == index;
    }

    private static FileStream? Open(string path)
    {
        try
        {
            return new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        }
        catch (FileNotFoundException)
        {
            return null;
        }
    }

    private static bool Fills(Stream? stream, Span<byte> bytes) =>
        stream?.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length;

    /// <summary>Null unless the header and its copy agree.</summary>
    private static Index? IndexOf(string database)
    {
        using var file = Open($"{database}-shm");
        Span<byte> bytes = stackalloc byte[IndexBytesRead];
        if (!Fills(file, bytes) || !bytes[..IndexHeaderBytes].SequenceEqual(bytes[IndexHeaderBytes..^sizeof(uint)]))
            return null;
        return new(
            PageBytes: BitConverter.ToUInt16(bytes[14..]),
            Committed: BitConverter.ToUInt32(bytes[16..]),
            Salt: BitConverter.ToUInt64(bytes[32..]),
            MovedToFile: BitConverter.ToUInt32(bytes[96..])
        );
    }

    private static uint WholeFrames(string database, Index index)
    {
        using var log = Open($"{database}-wal");
        Span<byte> header = stackalloc byte[LogHeaderBytes];
        if (!Fills(log, header) || Summed(default, header[..24]) != StoredSum(header[24..]))
            return 0;

        // A power cut may leave the index of an earlier log, which says nothing of this one.
        if (BitConverter.ToUInt64(header[16..]) != index.Salt)
            return index.Committed;

        var sum = StoredSum(header[24..]);
        var frame = new byte[FrameHeaderBytes + index.PageBytes].AsSpan();
        var whole = 0u;
        for (; whole < index.Committed && Fills(log, frame); whole++)
        {
            sum = Summed(Summed(sum, frame[..8]), frame[FrameHeaderBytes..]);
            if (sum != StoredSum(frame[16..]) || BitConverter.ToUInt64(frame[8..]) != index.Salt)
                break;
        }
        return whole;
    }

    private static (uint, uint) StoredSum(ReadOnlySpan<byte> bytes) =>
        (BinaryPrimitives.ReadUInt32BigEndian(bytes), BinaryPrimitives.ReadUInt32BigEndian(bytes[4..]));

    private static (uint, uint) Summed((uint First, uint Second) sum, ReadOnlySpan<byte> bytes)
    {
        var words = MemoryMarshal.Cast<byte, uint>(bytes);
        for (var i = 0; i + 1 < words.Length; i += 2)
        {
            sum.First += words[i] + sum.Second;
            sum.Second += words[i + 1] + sum.First;
        }
        return sum;
    }

    private sealed record Index(int PageBytes, uint Committed, ulong Salt, uint MovedToFile);
}
