using System.Text;
using CncAdvisor.Links.Direct;
using CncAdvisor.Links.Signals;

namespace CncAdvisor.Links.Mtconnect;

public readonly record struct ShdrPair(string Key, SignalValue Value);

/// <param name="Stamp">Null where the adapter leaves the timing to its reader.</param>
public readonly record struct ShdrLine(DateTimeOffset? Stamp, List<ShdrPair> Pairs)
{
    /// <summary>Of the asset that ends with this line.</summary>
    public IReadOnlyList<ToolLife> Lives { get; init; } = [];
}

/// <summary>Reads an adapter's lines, time|key|value|key|value…, and the life counters in its asset records. It passes over its commands.</summary>
public sealed class ShdrReader
{
    private const string Multiline = "--multiline--";
    private const int MostAssetLines = 100_000;

    /// <summary>The rest of a longer asset is dropped, and so is its counter.</summary>
    private const int LongestAsset = 256 * 1024;

    /// <summary>A condition has a line to itself: its stamp, its key, a level and four more fields.</summary>
    private const int ConditionFields = 7;

    private readonly StampReader stamps = new();
    private readonly ToolLives lives = new();
    private readonly StringBuilder asset = new();
    private string? assetEnd;
    private int assetLines;

    /// <summary>Null for a line that holds no values. Throws for one that is not SHDR.</summary>
    public ShdrLine? Read(string line)
    {
        if (assetEnd is not null)
            return GoOnWithAsset(line);
        var fields = Split(line);
        if (fields is [['*' or '#', ..], ..] or [""])
            return null;
        if (fields is [_, ['@', ..], ..])
            return BeginAsset(fields);
        var hasStampField = fields[0] is "" or [>= '0' and <= '9', ..];
        var first = hasStampField ? 1 : 0;
        if (fields.Count < first + 2)
            throw new RubbishException($"\"{RubbishException.Excerpt(line)}\", which is not time|key|value");
        return new(hasStampField ? StampOf(fields[0]) : null, PairsOf(fields, first));
    }

    /// <summary>A value in quotes may hold a bar or a quote, each after a backslash.</summary>
    internal static List<string> Split(string line)
    {
        var fields = new List<string>();
        for (var rest = line.AsSpan(); ; rest = rest[1..])
        {
            rest = rest.TrimStart();
            fields.Add(TakeQuoted(ref rest) ?? TakePlain(ref rest));
            if (rest.IsEmpty)
                return fields;
        }
    }

    private static string TakePlain(ref ReadOnlySpan<char> rest)
    {
        var field = rest.IndexOf('|') is >= 0 and var end ? rest[..end] : rest;
        rest = rest[field.Length..];
        return field.TrimEnd().ToString();
    }

    /// <summary>Null unless the quotes hold the whole field.</summary>
    private static string? TakeQuoted(ref ReadOnlySpan<char> rest)
    {
        if (rest is not ['"', ..])
            return null;
        var text = new StringBuilder();
        var at = 1;
        for (; at < rest.Length && rest[at] is not ('"' or '|'); at++)
        {
            var isEscape = rest[at] == '\\' && at + 1 < rest.Length;
            text.Append(rest[isEscape ? ++at : at]);
        }
        if (rest[at..] is not ['"', .. var after] || after.TrimStart() is not ([] or ['|', ..]))
            return null;
        rest = after.TrimStart();
        return text.ToString();
    }

    private static List<ShdrPair> PairsOf(List<string> fields, int first)
    {
        var isLevel = fields[first + 1].ToUpperInvariant() is "NORMAL" or "WARNING" or "FAULT";
        var end = isLevel && fields.Count <= ConditionFields ? first + 2 : fields.Count;
        var pairs = new List<ShdrPair>();
        for (var at = first; at + 1 < end; at += 2)
            pairs.Add(new(fields[at], SignalValue.Of(fields[at + 1])));
        return pairs;
    }

    /// <summary>A duration may follow the time, after an @.</summary>
    private DateTimeOffset? StampOf(string field)
    {
        var text = field.IndexOf('@') is >= 0 and var end ? field[..end] : field;
        if (text == "")
            return null;
        return stamps.Read(text)
            ?? throw new RubbishException(
                $"\"{RubbishException.Excerpt(field, 40)}\", which is not a time such as 2026-03-31T14:05:00Z"
            );
    }

    /// <summary>The fields are time|@ASSET@|id|type|XML, or a mark in place of the XML that then ends it on a later line.</summary>
    private ShdrLine? BeginAsset(List<string> fields)
    {
        if (fields[1] == "@REMOVE_ALL_ASSETS@")
            lives.NoteAllRemoved();
        assetEnd = fields[^1].StartsWith(Multiline, StringComparison.Ordinal) ? fields[^1] : null;
        assetLines = 0;
        asset.Clear();
        return assetEnd is null && fields is [_, "@ASSET@", _, _, _, ..]
            ? LivesIn(string.Join('|', fields.Skip(4)))
            : null;
    }

    private ShdrLine? GoOnWithAsset(string line)
    {
        if (++assetLines > MostAssetLines)
        {
            assetEnd = null;
            throw new RubbishException($"an asset record of over {MostAssetLines} lines", isOversized: true);
        }
        if (line.Trim() != assetEnd)
        {
            asset.AppendLine(asset.Length < LongestAsset ? line : null);
            return null;
        }
        assetEnd = null;
        return LivesIn(asset.ToString());
    }

    /// <summary>An asset's stamp is that of its last change, however old, so it is not read.</summary>
    private ShdrLine? LivesIn(string xml) =>
        ToolLife.In(xml) is not [] and var found
            ? new(Stamp: null, []) { Lives = found.ConvertAll(lives.Continued) }
            : null;
}
