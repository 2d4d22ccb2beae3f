using System.IO.Compression;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Storage.Files;

/// <summary>The content of a gzip file. Readers go back only to near its start, so it seeks by unpacking again.</summary>
/// <param name="packed">Stays open.</param>
internal sealed class UnpackedStream(Stream packed, string path) : Stream
{
    private GZipStream? gzip;
    private long position;

    /// <summary>It has ended early, at bytes that cannot be unpacked.</summary>
    public bool IsDamaged { get; private set; }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => position;
        set
        {
            if (value < position || value == 0)
                Rewind();
            Span<byte> skipped = stackalloc byte[4096];
            while (position < value && Read(skipped[..(int)Math.Min(skipped.Length, value - position)]) > 0) { }
        }
    }

    public static bool IsGzip(Stream stream) => TextFile.Head(stream, 2) is [0x1F, 0x8B];

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        if (position > TextFile.MostBytes)
            throw new InputException($"{path}: unpacks to more than {TextFile.MostBytes >> 20} MB; split it.");
        gzip ??= new(packed, CompressionMode.Decompress, leaveOpen: true);
        try
        {
            var count = gzip.Read(buffer);
            position += count;
            return count;
        }
        catch (InvalidDataException)
        {
            IsDamaged = true;
            return 0;
        }
    }

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        gzip?.Dispose();
        base.Dispose(disposing);
    }

    private void Rewind()
    {
        gzip?.Dispose();
        gzip = null;
        packed.Position = 0;
        position = 0;
    }
}
