using CncAdvisor.Machining.Input;
using static System.FormattableString;

namespace CncAdvisor.Storage.Tables;

public readonly struct TableRow
{
    internal const string NotGiven = "is not given; fill it in, or delete the row";

    private const int MostQuoted = 60;

    private readonly Table table;
    private readonly RawRow row;

    internal TableRow(Table table, RawRow row)
    {
        this.table = table;
        this.row = row;
    }

    internal bool IsTooWide => row.Cells.Length > table.Width && row.Cells.Skip(table.Width).Any(cell => cell != "");

    public string Text(int column) => (uint)column < row.Cells.Length ? row.Cells[column] : "";

    public string Text(string column) => Text(table.IndexOf(column));

    /// <summary>In our unit, if the table states another. Null for an empty cell, or one such as N/A or #DIV/0!.</summary>
    public double? Number(int column)
    {
        var cell = Text(column);
        if (NumberSpelling.IsError(cell))
            table.NoteErrorCell(row.Line, column, cell);
        else if (!NumberSpelling.IsAbsent(cell))
            return table.Columns.SizeAt(column) * table.Numbers.Read(cell, out var why) ?? throw Wrong(column, why);
        return null;
    }

    /// <summary>With the profile's unit and scale too. Null for an empty cell; a number outside the range is an error.</summary>
    public double? Number(string column, double least, double most = 1e9)
    {
        var index = table.IndexOf(column);
        if (Number(index) is not { } written)
            return null;
        var value =
            written * table.Columns.Wanted(column)!.ProfileFactor()
            ?? throw Wrong(index, "is a feed a minute or a second by the profile; this table needs it a revolution");
        return value >= least && value <= most
            ? value
            : throw Wrong(
                index,
                Invariant(
                    $"is out of range; give {least:0.######} to {most:0.######} as {column}, or put its unit in the header"
                )
            );
    }

    public double Required(string column, double least, double most = 1e9) =>
        Number(column, least, most) ?? throw Wrong(table.IndexOf(column), NotGiven);

    public InputException Wrong(int column, string why) =>
        new(
            $"{table.Path}: line {row.Line}: {table.NameOf(column)} \"{string.Concat(Text(column).Take(MostQuoted))}\" {why}."
        );

    internal TableRow Checked() =>
        IsTooWide
            ? throw new InputException(
                $"{table.Path}: line {row.Line}: has {row.Cells.Length} cells under a header of {table.Width}; quote cells that hold the separator, such as numbers with a decimal comma."
            )
            : this;

    /// <summary>A spreadsheet's error stands in one of these columns, so the row cannot be used. It is noted.</summary>
    internal bool HasErrorIn(IEnumerable<string> columns)
    {
        var hasError = false;
        foreach (var column in columns.Select(table.IndexOf))
        {
            if (!NumberSpelling.IsError(Text(column)))
                continue;
            table.NoteErrorCell(row.Line, column, Text(column));
            hasError = true;
        }
        return hasError;
    }
}
