using System.Globalization;
using System.IO.Compression;
using CncAdvisor.Machining.Input;
using CncAdvisor.Storage.Files;
using ExcelDataReader;
using nietras.SeparatedValues;

namespace CncAdvisor.Storage.Tables;

internal readonly record struct RawRow(int Line, string[] Cells);

/// <summary>The cells of a text table or a workbook's sheet, as trimmed text.</summary>
internal static class Cells
{
    public const int MostWorkbookBytes = 100 << 20;

    /// <summary>A workbook is a zip file, which may unpack to a thousand times its size. Its texts are all read into memory.</summary>
    private const int MostUnpackedBytes = 400 << 20;
    private const int MostCells = 100_000_000;

    public static bool IsWorkbook(Stream stream) =>
        TextFile.Head(stream, 4) is [(byte)'P', (byte)'K', 3, 4] or [0xD0, 0xCF, 0x11, 0xE0];

    /// <param name="skip">Lines before the header, which may hold anything, even a lone quote.</param>
    public static IEnumerable<RawRow> OfText(Stream stream, string path, string? encoding, char separator, int skip)
    {
        var decoded = TextFile.Decode(stream, path, encoding);
        for (var i = 0; i < skip; i++)
            decoded.ReadLine();
        using var text = new LineLimitedReader(decoded, path);
        using var reader = Guarded(path, skip + 1, () =>
            new Sep(separator).Reader(o => o with { HasHeader = false, DisableColCountCheck = true }).From(text)
        );
        var line = skip + 1;
        Func<bool> next = reader.MoveNext;
        while (Guarded(path, line, next))
        {
            var cells = Current(reader, path, line, separator, out var lines);
            yield return new(line, cells);
            line += lines;
        }
    }

    public static IEnumerable<RawRow> OfSheet(Stream stream, string path, int sheet)
    {
        RefuseIfTooLarge(stream, path);
        stream.Position = 0;
        using var reader = Guarded(path, 0, () =>
            ExcelReaderFactory.CreateReader(stream, new ExcelReaderConfiguration { LeaveOpen = true })
        );
        for (var i = 0; i < sheet; i++)
        {
            if (!Guarded(path, 0, reader.NextResult))
                yield break;
        }
        if ((long)reader.RowCount * reader.FieldCount > MostCells)
            throw new InputException(
                $"{path}: has a sheet of {reader.RowCount} rows and {reader.FieldCount} columns, over the limit of {MostCells / 1_000_000} million cells; delete the empty ones, or save it as CSV."
            );
        for (var line = 1; Guarded(path, 0, reader.Read); line++)
            yield return new(line, [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue).Select(Text)]);
    }

    public static string Clean(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim().Trim("\uFEFF\u200B\u001A\0");
        if (cell is ['=', '"', .., '"'])
            cell = cell[1..];
        if (cell is ['"', .., '"'])
            cell = cell[1..^1].Trim().ToString().Replace("\"\"", "\"", StringComparison.Ordinal);
        return (cell is ['\'', '=' or '+' or '-' or '@', ..] ? cell[1..] : cell).ToString();
    }

    /// <summary>The library unpacks no more of an entry than its stated length.</summary>
    private static void RefuseIfTooLarge(Stream stream, string path)
    {
        if (stream.Length > MostWorkbookBytes)
            throw new InputException(
                $"{path}: is larger than the limit of {MostWorkbookBytes >> 20} MB for a workbook; save it as CSV."
            );
        if (TextFile.Head(stream, 2) is not [(byte)'P', (byte)'K'])
            return;

        using var zip = Guarded(path, 0, () => new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true));
        var bytes = Guarded(path, 0, () => zip.Entries.Sum(entry => (double)entry.Length));
        if (bytes > MostUnpackedBytes)
            throw new InputException(
                $"{path}: unpacks to {bytes / (1 << 20):0} MB, over the limit of {MostUnpackedBytes >> 20} MB for a workbook; save it as CSV."
            );
    }

    private static string Text(object? value) =>
        value switch
        {
            DateTime time => time.ToString(time.Year < 1901 ? "HH:mm:ss.FFF" : "O", CultureInfo.InvariantCulture),
            TimeSpan span => Plain(span.TotalSeconds),
            double number => Plain(number),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
        };

    // A fourth decimal keeps a true number such as 1.234 from looking like thousands.
    private static string Plain(double number) =>
        number.ToString(CultureInfo.InvariantCulture) is var text && text is [.., '.', _, _, _] ? text + "0" : text;

    private static string[] Current(SepReader reader, string path, int line, char separator, out int lines)
    {
        var row = reader.Current;
        var cells = new string[row.ColCount];
        lines = Math.Max(1, row.LineNumberToExcl - row.LineNumberFrom);
        for (var i = 0; i < cells.Length; i++)
        {
            var cell = row[i].Span.Trim();
            // A quote inside a bare cell, such as an inch mark, would swallow the cells and rows after it.
            var hasBareQuote = cell.Contains('"') && cell is not (['"', .., '"'] or ['=', '"', .., '"']);
            if (hasBareQuote && (lines > 1 || cell.Contains(separator)))
                throw Unclosed(path, line);
            cells[i] = Clean(cell);
        }
        return cells;
    }

    private static InputException Unclosed(string path, int line) =>
        new(
            $"{path}: line {line}: a quote is not closed; put the whole cell in quotes and double the quote inside it."
        );

    /// <summary>The libraries signal a damaged file with many kinds of exception.</summary>
    private static T Guarded<T>(string path, int line, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception e) when (e is not (InputException or OutOfMemoryException))
        {
            throw line > 0
                ? Unclosed(path, line)
                : new InputException(
                    $"{path}: is damaged, protected or no workbook ({e.Message.TrimEnd('.')}); save it again as .xlsx or CSV."
                );
        }
    }
}
