using System.Text;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Storage.Files;

/// <summary>The one place where files that people made are opened and decoded.</summary>
public static class TextFile
{
    public const long MostBytes = 16L << 30,
        MostJsonBytes = 4 << 20;

    static TextFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>A stream that can seek, even for a pipe.</summary>
    public static Stream Open(string path, long mostBytes = MostBytes)
    {
        Stream stream;
        try
        {
            stream = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete,
                1 << 16
            );
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"{path}: {(Directory.Exists(path) ? "is a folder; name a file" : e is UnauthorizedAccessException ? "may not be read; check its permissions" : e is FileNotFoundException or DirectoryNotFoundException or ArgumentException ? "there is no such file; check the path" : e.Message)}."
            );
        }
        if (!stream.CanSeek)
        {
            using var pipe = stream;
            (stream, mostBytes) = (new MemoryStream(), Math.Min(mostBytes, 256 << 20));
            var buffer = new byte[1 << 16];
            for (int count; stream.Length <= mostBytes && (count = pipe.Read(buffer)) > 0; )
                stream.Write(buffer, 0, count);
            stream.Position = 0;
        }
        if (stream.Length <= mostBytes)
            return stream;
        stream.Dispose();
        throw new InputException(
            $"{path}: is larger than the limit of {mostBytes >> 20} MB; split it, or check that it is the right file."
        );
    }

    public static string ReadJson(string path)
    {
        using var stream = Open(path, MostJsonBytes);
        using var reader = Decode(stream, path);
        // Word processors and web pages leave no-break spaces in indentation, and DOS editors an end-of-file mark.
        var text = reader.ReadToEnd().Replace('\u00A0', ' ').Trim('\uFEFF', '\u001A', '\0').ReplaceLineEndings("\n");
        return string.IsNullOrWhiteSpace(text)
            ? throw new InputException($"{path}: is empty; `cncadvisor init` writes examples to start from.")
            : text;
    }

    public static ReadOnlySpan<byte> Head(Stream stream, int count)
    {
        var head = new byte[count];
        stream.Position = 0;
        count = stream.ReadAtLeast(head, count, throwOnEndOfStream: false);
        stream.Position = 0;
        return head.AsSpan(0, count);
    }

    /// <summary>Reads from the start, and leaves the stream open. A byte-order mark wins; then UTF-16 by its zeros, UTF-8 if it is valid, or a Windows code page.</summary>
    public static StreamReader Decode(Stream stream, string path, string? encodingName = null)
    {
        Encoding encoding;
        try
        {
            encoding = encodingName is null ? Detect(stream, path) : Encoding.GetEncoding(encodingName);
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"The encoding \"{encodingName}\" is unknown; use a name such as utf-8, windows-1251 or windows-1252."
            );
        }
        stream.Position = 0;
        return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true, 1 << 16, leaveOpen: true);
    }

    private static Encoding Detect(Stream stream, string path)
    {
        var head = Head(stream, 4096);
        if (head is [0xEF, 0xBB, 0xBF, ..] or [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0, 0, 0xFE, 0xFF, ..])
            return Encoding.UTF8;
        var (even, odd) = (0, 0);
        for (var i = 0; i + 1 < head.Length; i += 2)
            (even, odd) = (even + (head[i] == 0 ? 1 : 0), odd + (head[i + 1] == 0 ? 1 : 0));
        if (Math.Max(even, odd) > head.Length / 6 && Math.Min(even, odd) <= head.Length / 50)
            return odd > even ? Encoding.Unicode : Encoding.BigEndianUnicode;
        if (even + odd > head.Length / 500 && head.TrimEnd((byte)0).Contains((byte)0) || head is [0, ..])
            throw new InputException(
                $"{path}: is not a text file; save it as text (CSV or JSON) or, for a table, as .xlsx."
            );

        // The first bytes past ASCII decide. Cyrillic comes in runs of them, while Western accents stand alone.
        var buffer = new byte[1 << 16];
        for (int count; stream.Position < 256 << 20 && (count = stream.Read(buffer)) > 0; )
        {
            if (buffer.AsSpan(0, count).IndexOfAnyExceptInRange((byte)0, (byte)127) is not (>= 0 and var first))
                continue;
            stream.Position -= count - first;
            var rest = buffer.AsSpan(0, stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
            if (
                System.Text.Unicode.Utf8.ToUtf16(
                    rest,
                    new char[rest.Length],
                    out _,
                    out _,
                    replaceInvalidSequences: false,
                    isFinalBlock: rest.Length < buffer.Length
                ) != System.Buffers.OperationStatus.InvalidData
            )
                break;
            var (letters, inRuns) = (0, 0);
            for (var i = 0; i < rest.Length; i++)
            {
                if (rest[i] < 0xC0)
                    continue;
                letters++;
                if ((i > 0 && rest[i - 1] >= 0xC0) || (i + 1 < rest.Length && rest[i + 1] >= 0xC0))
                    inRuns++;
            }
            return Encoding.GetEncoding(inRuns > 0.7 * letters ? 1251 : 1252);
        }
        return Encoding.UTF8;
    }
}
