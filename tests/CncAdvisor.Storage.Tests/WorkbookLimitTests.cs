using System.IO.Compression;
using System.Text;
using CncAdvisor.Storage.Tables;

namespace CncAdvisor.Storage.Tests;

public class WorkbookLimitTests
{
    private const string Main = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string Header = """<row r="1"><c r="A1" t="inlineStr"><is><t>minutes</t></is></c></row>""";

    private static MemoryStream Workbook(string rows, int paddingMegabytes = 0)
    {
        var bytes = new MemoryStream();
        using var zip = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true);
        void Add(string name, string text, int megabytes = 0)
        {
            using var entry = zip.CreateEntry(name, CompressionLevel.Fastest).Open();
            entry.Write(Encoding.UTF8.GetBytes(text));
            for (var blanks = Encoding.UTF8.GetBytes(new string(' ', 1 << 20)); megabytes-- > 0; )
                entry.Write(blanks);
        }
        Add(
            "xl/workbook.xml",
            $"""<workbook {Main} xmlns:r="{Relations}"><sheets><sheet name="a" sheetId="1" r:id="s"/></sheets></workbook>"""
        );
        Add(
            "xl/_rels/workbook.xml.rels",
            $"""<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="s" Type="{Relations}/worksheet" Target="worksheets/sheet1.xml"/></Relationships>"""
        );
        Add(
            "xl/worksheets/sheet1.xml",
            $"<worksheet {Main}><sheetData>{Header}{rows}</sheetData></worksheet>",
            paddingMegabytes
        );
        return bytes;
    }

    private static int RowsIn(Stream workbook) => new Table(workbook, "log.xlsx", ["minutes"], [], []).Rows().Count();

    [Fact]
    public void A_small_workbook_that_unpacks_to_too_much_is_refused_before_it_is_read()
    {
        const string Row = """<row r="2"><c r="A2"><v>1</v></c></row>""";
        Assert.Equal(1, RowsIn(Workbook(Row, paddingMegabytes: 1)));

        var refusal = Assert.Throws<InputException>(() => RowsIn(Workbook(Row, paddingMegabytes: 401)));

        Assert.Equal(
            "log.xlsx: unpacks to 401 MB, over the limit of 400 MB for a workbook; save it as CSV.",
            refusal.Message
        );
    }

    [Fact]
    public void A_cell_in_the_far_corner_of_a_sheet_is_refused_and_not_walked_to()
    {
        var workbook = Workbook("""<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>""");

        Assert.Contains(
            "1048576 rows and 16384 columns",
            Assert.Throws<InputException>(() => RowsIn(workbook)).Message
        );
    }
}
