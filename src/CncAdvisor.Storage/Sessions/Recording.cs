using System.Globalization;
using System.IO.Compression;
using System.Text.Json;
using CncAdvisor.Advising;
using CncAdvisor.Advising.Migrations;
using CncAdvisor.Machining.Input;
using CncAdvisor.Storage.Files;

namespace CncAdvisor.Storage.Sessions;

/// <summary>A recording's first line: with it, the inputs that follow give the very advice that they gave live.</summary>
public sealed record RecordingHeader(
    string Format,
    int Version,
    string Machine,
    DateTimeOffset Started,
    AdvisorSettings Settings,
    AdvisorState State
);

public sealed record RecordingFile(
    string Machine,
    string Path,
    DateTimeOffset Started,
    DateTimeOffset Ended,
    long Bytes
);

/// <summary>The recording format: JSON Lines in gzip members that are appended one after another. See docs/files.md.</summary>
public static class Recording
{
    public const string Format = "cncadvisor-session";
    public const string Extension = ".jsonl.gz";
    public const int Version = 5;
    internal const string NameFormat = "yyyyMMdd'T'HHmmss.fff'Z'";
    private const int FirstVersionWithStations = 5;
    private const int LongestLine = 64 << 20;

    private static readonly JsonSerializerOptions Strict = new(Json.Compact) { RespectNullableAnnotations = true };

    public static string FolderIn(string dataFolder) => Path.Combine(dataFolder, "sessions");

    /// <summary>Oldest first.</summary>
    public static List<RecordingFile> List(string dataFolder)
    {
        var folder = new DirectoryInfo(FolderIn(dataFolder));
        var files = folder.Exists ? folder.EnumerateFiles("*" + Extension, SearchOption.AllDirectories) : [];
        return [.. files.Select(Described).OrderBy(file => file.Started)];
    }

    /// <summary>A packed file that holds JSON, or nothing that can be unpacked, is taken for one.</summary>
    internal static bool Recognises(Stream stream, string path)
    {
        if (!UnpackedStream.IsGzip(stream))
            return false;
        using var content = new UnpackedStream(stream, path);
        return TextFile.Head(content, 1) is [] or [(byte)'{'];
    }

    internal static RecordingHeader ReadHeader(Stream stream, string path)
    {
        try
        {
            using var json = JsonDocument.Parse(Lines(stream, path).FirstOrDefault() ?? "");
            if (json.RootElement.GetProperty("format").GetString() != Format)
                throw new JsonException();
            if (json.RootElement.GetProperty("version").GetInt32() is > Version and var version)
                throw new InputException(
                    $"{path}: is a recording of version {version}, but this release reads up to {Version}; upgrade CncAdvisor."
                );
            new JsonBinder().Read<AdvisorSettings>(
                json.RootElement.GetProperty("settings").GetRawText(),
                $"{path}: the recorded settings"
            );
            var header = json.Deserialize<RecordingHeader>(Strict);
            if (header is { Version: < FirstVersionWithStations, State: not null })
                header = header with { State = OlderState.Of(json.RootElement.GetProperty("state")) };
            return header is { Machine: not null, State: not null } && header.State.IsWhole()
                ? header
                : throw new JsonException();
        }
        catch (Exception e) when (IsOfAnotherFormat(e))
        {
            throw new InputException(
                $"{path}: is compressed, but does not start as a CncAdvisor recording, a table or a log; check that it is the right file, and whole."
            );
        }
    }

    /// <summary>Ends quietly at a torn tail, having given everything before it.</summary>
    internal static IEnumerable<AdvisorInput> ReadInputs(Stream stream, string path, Action<string> warn)
    {
        using var lines = Lines(stream, path).Skip(1).GetEnumerator();
        for (var count = 0; ; count++)
        {
            AdvisorInput input;
            try
            {
                if (!lines.MoveNext())
                    yield break;
                input = JsonSerializer.Deserialize<AdvisorInput>(lines.Current, Json.Compact)
                    is { } read
                        and not ToolInput { Tool: null }
                    ? read
                    : throw new JsonException();
            }
            catch (Exception e)
                when (e is JsonException or InvalidDataException or NotSupportedException or InvalidOperationException)
            {
                warn($"{path}: is damaged after {count} inputs, as by a power cut; what came before is whole.");
                yield break;
            }
            yield return input;
        }
    }

    /// <summary>Its name tells when it began, unless someone has renamed it.</summary>
    private static RecordingFile Described(FileInfo file)
    {
        var hasItsName = DateTimeOffset.TryParseExact(
            file.Name[..^Extension.Length],
            NameFormat,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out var started
        );
        var ended = file.LastWriteTimeUtc;
        return new(file.Directory!.Name, file.FullName, hasItsName ? started : ended, ended, file.Length);
    }

    private static bool IsOfAnotherFormat(Exception failure) =>
        failure
            is JsonException
                or InvalidOperationException
                or KeyNotFoundException
                or InvalidDataException
                or FormatException;

    private static IEnumerable<string> Lines(Stream stream, string path)
    {
        stream.Position = 0;
        using var text = new LineLimitedReader(
            new PromptReader(new GZipStream(stream, CompressionMode.Decompress, leaveOpen: true)),
            path,
            LongestLine
        );
        foreach (var line in text.Lines())
            yield return line;
    }

    /// <summary>Hands on each piece as it is unpacked. A StreamReader reads ahead, and would lose good lines to a bad tail.</summary>
    private sealed class PromptReader(Stream stream) : TextReader
    {
        private readonly System.Text.Decoder decoder = System.Text.Encoding.UTF8.GetDecoder();
        private readonly byte[] bytes = new byte[8192];

        public override int Read(Span<char> buffer)
        {
            var chars = 0;
            for (int count; chars == 0 && (count = stream.Read(bytes)) > 0; )
                chars = decoder.GetChars(bytes.AsSpan(0, count), buffer, flush: false);
            return chars;
        }

        protected override void Dispose(bool disposing)
        {
            stream.Dispose();
            base.Dispose(disposing);
        }
    }
}
