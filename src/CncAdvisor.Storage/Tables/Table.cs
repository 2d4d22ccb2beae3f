using CncAdvisor.Links.Signals;
using CncAdvisor.Machining.Input;
using CncAdvisor.Storage.Files;

namespace CncAdvisor.Storage.Tables;

/// <summary>The one reader of tables, however they were saved. It finds the header by the columns that are asked for, and streams the rows.</summary>
public sealed class Table
{
    private const int TitleLines = 50,
        HeadRows = 2000,
        MostSheets = 20;

    private static readonly HashSet<string> Totals = new(
        ["total", "totals", "grand total", "sum", "average", "mean", "summe", "gesamt", "итого", "всего"],
        StringComparer.OrdinalIgnoreCase
    );

    private readonly Func<IEnumerable<RawRow>> source;
    private readonly Dictionary<string, int> columns = [];
    private readonly RawRow header;

    /// <param name="textColumns">Columns whose cells say nothing of how the file writes numbers.</param>
    public Table(
        Stream stream,
        string path,
        string[] required,
        string[] optional,
        string[] textColumns,
        Profile? profile = null
    )
    {
        (Path, Profile) = (path, profile ?? new Profile());
        var spelled = required
            .Concat(optional)
            .ToDictionary(
                name => name,
                name =>
                    Profile.Columns.FirstOrDefault(pair => Key(pair.Key) == Key(name)).Value
                    ?? Profile.Signals.FirstOrDefault(pair => pair.Key.Key() == name).Value?.Source
                    ?? name
            );
        var keys = spelled.Values.Select(Key).ToHashSet();
        var (best, separator, rows) = Candidates(stream)
            .DefaultIfEmpty()
            .MaxBy(c => c.Row.Cells?.Select(Key).Distinct().Count(keys.Contains));
        if (rows is null)
            throw new InputException(
                $"{path}: is empty; it needs a header with {string.Join(", ", required.Length > 0 ? required : optional)}, and rows under it."
            );
        (header, source) = (best, rows);

        var problems = new Problems($"{path}: line {header.Line}");
        foreach (var (name, spelling) in spelled)
        {
            var found = header.Cells.Index().Where(cell => Key(cell.Item) == Key(spelling)).ToList();
            if (found.Count > 0)
                columns[name] = found[0].Index;
            if (found.Count > 1)
                problems.Add($"the column {spelling} is there twice; keep one.");
        }
        if (
            (required.Length == 0 && columns.Count == 0 ? optional : required)
                .Where(name => !Has(name))
                .Select(name => spelled[name])
                .ToList() is
            { Count: > 0 } missing
        )
        {
            problems.Add(
                $"the header lacks {string.Join(", ", missing)} (it has {string.Concat(string.Join(", ", header.Cells).Take(200))}); "
                    + "rename the columns, or map them under \"columns\" in a --profile."
            );
        }
        problems.ThrowIfAny();

        var numeric = columns
            .Where(column => !textColumns.Contains(column.Key))
            .Select(column => column.Value)
            .ToList();
        Numbers = Profile.DecimalMark is [var mark]
            ? new(mark)
            : NumberSpelling.Learn(Rows().Take(HeadRows).SelectMany(row => numeric.Select(row.Text)), separator);
    }

    internal string Path { get; }

    internal Profile Profile { get; }

    internal NumberSpelling Numbers { get; }

    public bool Has(string column) => columns.ContainsKey(column);

    /// <summary>-1 for a column that the file lacks, whose cells then read as empty.</summary>
    public int IndexOf(string column) => columns.GetValueOrDefault(column, -1);

    /// <summary>Passes over blank rows, comments, totals and repeats of the header.</summary>
    public IEnumerable<TableRow> Rows()
    {
        var (first, width) = (columns.Values.Min(), header.Cells.Length);
        foreach (var row in source().Where(row => row.Line > header.Line))
        {
            if (
                Array.TrueForAll(row.Cells, cell => cell == "")
                || row.Cells[0] is ['#', not 'N', ..] or "#"
                || (row.Cells.Length > first && row.Cells[first] == header.Cells[first])
            )
                continue;
            if (Totals.Contains(row.Cells[0]))
                continue;
            if (row.Cells.Length > width && row.Cells.Skip(width).Any(cell => cell != ""))
                throw new InputException(
                    $"{Path}: line {row.Line}: has {row.Cells.Length} cells under a header of {width}; quote cells that hold the separator, such as numbers with a decimal comma."
                );
            yield return new TableRow(this, row);
        }
    }

    internal string NameOf(int column) => header.Cells[column];

    private static string Key(string name) =>
        string.Concat(name.Replace("%", "pct", StringComparison.Ordinal).Normalize().Where(char.IsLetterOrDigit))
            .ToLowerInvariant();

    private IEnumerable<(RawRow Row, char Separator, Func<IEnumerable<RawRow>>? Rows)> Candidates(Stream stream)
    {
        if (Cells.IsWorkbook(stream))
        {
            return from sheet in Enumerable
                    .Range(0, MostSheets)
                    .TakeWhile(sheet => sheet < 2 || Cells.OfSheet(stream, Path, sheet).Any())
                from row in Cells.OfSheet(stream, Path, sheet).Take(TitleLines).ToList()
                select (row, '\t', (Func<IEnumerable<RawRow>>?)(() => Cells.OfSheet(stream, Path, sheet)));
        }
        using var text = new LineLimitedReader(TextFile.Decode(stream, Path, Profile.Encoding), Path);
        return from line in text.Lines()
                .Take(TitleLines)
                .Index()
                .Where(line => !string.IsNullOrWhiteSpace(line.Item))
                .ToList()
            from separator in ",;\t|"
            let row = new RawRow(line.Index + 1, Split(line.Item, separator))
            select (
                row,
                separator,
                (Func<IEnumerable<RawRow>>?)(() => Cells.OfText(stream, Path, Profile.Encoding, separator, line.Index))
            );
    }

    private static string[] Split(string line, char separator)
    {
        var quoted = false;
        return Array.ConvertAll(
            string.Concat(line.Select(c => (quoted ^= c == '"') || c != separator ? c : '\n')).Split('\n'),
            cell => Cells.Clean(cell)
        );
    }
}

public readonly struct TableRow
{
    private readonly Table table;
    private readonly RawRow row;

    internal TableRow(Table table, RawRow row) => (this.table, this.row) = (table, row);

    public string Text(int column) => (uint)column < row.Cells.Length ? row.Cells[column] : "";

    public string Text(string column) => Text(table.IndexOf(column));

    /// <summary>Null for an empty cell, or one such as N/A.</summary>
    public double? Number(int column) =>
        Text(column) is var cell && NumberSpelling.IsAbsent(cell)
            ? null
            : table.Numbers.Read(cell, out var why) ?? throw Wrong(column, why);

    /// <summary>Null for an empty cell; a number outside the range is an error.</summary>
    public double? Number(string column, double least, double most = 1e9) =>
        Number(table.IndexOf(column)) is not { } value ? null
        : value >= least && value <= most ? value
        : throw Wrong(
            table.IndexOf(column),
            FormattableString.Invariant(
                $"is out of range; give {least:0.######} to {most:0.######}, in the column's unit"
            )
        );

    public double Required(string column, double least, double most = 1e9) =>
        Number(column, least, most)
        ?? throw Wrong(table.IndexOf(column), "is not given; fill it in, or delete the row");

    public InputException Wrong(int column, string why) =>
        new($"{table.Path}: line {row.Line}: {table.NameOf(column)} \"{string.Concat(Text(column).Take(60))}\" {why}.");
}
