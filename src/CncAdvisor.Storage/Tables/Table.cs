using CncAdvisor.Links.Signals;
using CncAdvisor.Machining.Input;
using CncAdvisor.Storage.Files;

namespace CncAdvisor.Storage.Tables;

/// <summary>The one reader of tables, however they were saved. It finds the header by the columns that are asked for, and streams the rows.</summary>
public sealed class Table
{
    private const int HeadRows = 2000;
    private const int MostErrorCellsNamed = 10;

    private static readonly HashSet<string> Totals = new(
        ["total", "totals", "grand total", "sum", "average", "mean", "summe", "gesamt", "итого", "всего"],
        StringComparer.OrdinalIgnoreCase
    );

    private readonly HeaderRow header;
    private readonly string? encodingDoubt;
    private readonly SortedDictionary<(int Line, int Column), string> errorCells = [];

    /// <summary>The header's, or that of the units under it.</summary>
    private readonly int lastHeadLine;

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
        Path = path;
        Profile = profile ?? new Profile();
        WantedColumn[] wanted = [.. required.Concat(optional).Select(name => new WantedColumn(name, Profile))];
        header = HeaderRow
            .Candidates(stream, path, Profile.Encoding)
            .MaxBy(each => Columns.CountIn(each.Row.Cells, wanted))
            ?? throw new InputException(
                $"{path}: is empty; it needs a header with {string.Join(", ", required is [] ? optional : required)}, and rows under it."
            );
        encodingDoubt = Cells.IsWorkbook(stream) ? null : TextFile.Doubt(stream, path, Profile.Encoding);

        var problems = new Problems($"{path}: line {header.Row.Line}");
        Columns = new(header.Row.Cells, wanted, problems);
        Columns.ForgetGuessesWithNoNumbers(
            header.Rows().Where(row => row.Line > header.Row.Line).Take(HeadRows).Select(row => row.Cells)
        );
        var needed = required is [] && !Columns.Indices.Any() ? optional : required;
        Require(wanted.Where(column => needed.Contains(column.Name)), problems);
        problems.ThrowIfAny();

        lastHeadLine = header.Row.Line;
        lastHeadLine = LineOfUnits() ?? lastHeadLine;
        var numeric = Columns.Indices.Except(textColumns.Select(IndexOf)).ToList();
        Numbers = Profile.DecimalMark is [var mark]
            ? new(mark)
            : NumberSpelling.Learn(
                SoundRows().Take(HeadRows).SelectMany(row => numeric.Select(row.Text)),
                header.Separator
            );
    }

    internal string Path { get; }

    internal int Width => header.Row.Cells.Length;

    internal Profile Profile { get; }

    internal Columns Columns { get; }

    internal NumberSpelling Numbers { get; }

    public bool Has(string column) => IndexOf(column) >= 0;

    /// <summary>-1 for a column that the file lacks, whose cells then read as empty.</summary>
    public int IndexOf(string column) => Columns.IndexOf(column);

    /// <summary>Passes over blank rows, comments, totals and repeats of the header.</summary>
    public IEnumerable<TableRow> Rows() => UncheckedRows().Select(row => row.Checked());

    /// <summary>With the rows that have too many cells.</summary>
    internal IEnumerable<TableRow> UncheckedRows()
    {
        var first = Columns.Indices.Min();
        return header
            .Rows()
            .Where(row => row.Line > lastHeadLine && HoldsData(row.Cells, first))
            .Select(row => new TableRow(this, row));
    }

    /// <summary>Those from which the file's spelling can be learned.</summary>
    internal IEnumerable<TableRow> SoundRows() => UncheckedRows().Where(row => !row.IsTooWide);

    internal string NameOf(int column) => header.Row.Cells[column];

    /// <summary>What its user should know, once the rows have been read.</summary>
    internal IEnumerable<string> Warnings()
    {
        var cells = errorCells.Select(cell =>
            $"{Path}: line {cell.Key.Line}: {NameOf(cell.Key.Column)} is {cell.Value}, and is taken as missing."
        );
        string[] more =
            errorCells.Count < MostErrorCellsNamed ? [] : [$"{Path}: any further such cells are missing too."];
        return Columns
            .Doubts()
            .Select(doubt => $"{Path}: {doubt}")
            .Prepend(encodingDoubt)
            .OfType<string>()
            .Concat(cells)
            .Concat(more);
    }

    internal void NoteErrorCell(int line, int column, string cell)
    {
        if (errorCells.Count < MostErrorCellsNamed)
            errorCells[(line, column)] = cell;
    }

    private void Require(IEnumerable<WantedColumn> needed, Problems at)
    {
        var missing = string.Join(", ", needed.Where(column => !Has(column.Name)).Select(column => column.Spelled));
        if (missing != "")
            at.Add(
                $"the header lacks {missing} (it has {Columns.Headings}); rename the columns, or map them under \"columns\" in a --profile."
            );
    }

    private int? LineOfUnits()
    {
        var first = Columns.Indices.Min();
        var row = header.Rows().FirstOrDefault(row => row.Line > lastHeadLine && HoldsData(row.Cells, first));
        var problems = new Problems($"{Path}: line {row.Line}");
        var holdsUnits = row.Cells is not null && Columns.TryUseUnits(row.Cells, problems);
        problems.ThrowIfAny();
        return holdsUnits ? row.Line : null;
    }

    /// <param name="first">The first column that is used.</param>
    private bool HoldsData(string[] cells, int first)
    {
        if (Array.TrueForAll(cells, cell => cell == ""))
            return false;
        var isComment = cells[0] is ['#', ..] && !NumberSpelling.IsError(cells[0]);
        var repeatsHeader = cells.Length > first && cells[first] == header.Row.Cells[first];
        return !(isComment || repeatsHeader || Totals.Contains(cells[0]));
    }
}
