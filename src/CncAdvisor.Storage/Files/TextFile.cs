using System.Text;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Storage.Files;

/// <summary>The one place where files that people made are opened and decoded.</summary>
public static class TextFile
{
    public const long MostBytes = 16L << 30;
    public const long MostJsonBytes = 4 << 20;

    private const long MostPipedBytes = 256 << 20;
    private const int BufferBytes = 1 << 16;

    static TextFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>A stream that can seek, even for a pipe.</summary>
    public static Stream Open(string path, long mostBytes = MostBytes)
    {
        Stream stream = OpenFile(path);
        if (!stream.CanSeek)
        {
            mostBytes = Math.Min(mostBytes, MostPipedBytes);
            stream = InMemory(stream, mostBytes);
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
        return ReadJson(stream, path);
    }

    /// <param name="path">What errors call it.</param>
    public static string ReadJson(Stream stream, string path)
    {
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

    /// <summary>Reads from the start, and leaves the stream open. A byte-order mark wins over any encoding.</summary>
    public static StreamReader Decode(Stream stream, string path, string? encodingName = null)
    {
        var encoding = encodingName is null ? Detect(stream, path) : Named(encodingName);
        stream.Position = 0;
        return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true, BufferBytes, leaveOpen: true);
    }

    internal static bool IsBinary(Stream stream) => Encodings.IsBinary(stream);

    /// <summary>Says so if a file's encoding is only a guess.</summary>
    internal static string? Doubt(Stream stream, string path, string? encodingName)
    {
        if (encodingName is not null || IsBinary(stream))
            return null;
        var guess = Encodings.Of(stream);
        if (guess is UTF8Encoding or UnicodeEncoding)
            return null;
        return $"{path}: is not UTF-8, and was read as {guess.WebName}; if a name looks wrong, give its code page, as in --encoding gbk.";
    }

    private static Encoding Detect(Stream stream, string path) =>
        IsBinary(stream)
            ? throw new InputException(
                $"{path}: is not a text file; save it as text (CSV or JSON) or, for a table, as .xlsx."
            )
            : Encodings.Of(stream);

    private static Encoding Named(string name)
    {
        try
        {
            return Encoding.GetEncoding(name);
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"The encoding \"{name}\" is unknown; use a name such as utf-8, windows-1251 or windows-1252."
            );
        }
    }

    private static FileStream OpenFile(string path)
    {
        try
        {
            return new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, BufferBytes);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var why = e switch
            {
                _ when Directory.Exists(path) => "is a folder; name a file",
                UnauthorizedAccessException => "may not be read; check its permissions",
                FileNotFoundException or DirectoryNotFoundException or ArgumentException =>
                    "there is no such file; check the path",
                _ => e.Message,
            };
            throw new InputException($"{path}: {why}.");
        }
    }

    /// <summary>Reads no further than just past the limit.</summary>
    private static MemoryStream InMemory(Stream pipe, long mostBytes)
    {
        using var source = pipe;
        var memory = new MemoryStream();
        var buffer = new byte[BufferBytes];
        for (int count; memory.Length <= mostBytes && (count = source.Read(buffer)) > 0; )
            memory.Write(buffer, 0, count);
        memory.Position = 0;
        return memory;
    }
}
