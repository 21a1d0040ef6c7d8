using System.IO.Compression;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using ExcelDataReader;

namespace GraphSupOU.IO;

/// <summary>The visible sheet of data in an xlsx workbook. Its cells keep their types, and are spelled only to find the header.</summary>
internal sealed class Workbook : RowSource
{
    private const long MostCells = 50_000_000;
    private readonly List<TextRow> rows;

    // ExcelDataReader asks for Windows-1252 by number, even for a workbook that has no use for it.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public Workbook(InputFile file, TableOptions options) =>
        rows = InputFile.Foreign(
            "It cannot be read as an xlsx workbook, and may be damaged. Save it again, or as CSV.",
            () => WithoutMargin([.. ReadSheet(file, options.Sheet).Where(row => row.Line > options.Skip)])
        );

    public override int MostRows(int columnsWanted) => rows.Count;

    public override RowCursor Open() => new ListCursor(rows);

    /// <summary>The rows of the named sheet, or of the only visible one that has any.</summary>
    private static List<TextRow> ReadSheet(InputFile file, string? wanted)
    {
        using var stream = File.OpenRead(file.Location);
        var dayZero = Inspect(stream);
        stream.Position = 0;
        using var reader = ExcelReaderFactory.CreateOpenXmlReader(stream);
        List<string> sheets = [];
        List<string> filled = [];
        List<TextRow> rows = [];
        do
        {
            sheets.Add(reader.Name);
            if (wanted is null ? reader.VisibleState != "visible" : reader.Name != wanted)
                continue;
            if (filled.Count == 0)
                rows = [.. Rows(reader, dayZero)];
            if (filled.Count == 0 ? rows.Any(row => row.Filled > 0) : Rows(reader, dayZero).Any(row => row.Filled > 0))
                filled.Add(reader.Name);
        } while (reader.NextResult());

        if (wanted is not null && !sheets.Contains(wanted))
            throw new InputException(
                "unknown-sheet",
                $"It has no sheet '{wanted}', only {Wording.Names(sheets)}.{Wording.DidYouMean(wanted, sheets)}"
            );
        if (filled.Count <= 1 && rows.Any(row => row.Filled < row.Width))
            RefuseUncalculated(stream, rows);
        return filled.Count <= 1
            ? rows
            : throw new InputException(
                "ambiguous-sheet",
                $"It has several sheets with data: {Wording.Names(filled)}. Choose one with 'sheet'."
            );
    }

    /// <summary>Checks the archive, and returns the day from which its dates count.</summary>
    private static DayZero Inspect(Stream stream)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        if (archive.Entries.Sum(entry => (double)entry.Length) > Math.Min(4e9, 3.2e7 + 100.0 * stream.Length))
            throw new InputException(
                "too-large",
                "It unpacks to more than 4 GB or 100 times its size, which are the limits. Save it as CSV or Parquet."
            );
        var book = archive.GetEntry("xl/workbook.xml")
            ?? throw new InputException(
                "unreadable-file",
                "This is a zip archive, but no xlsx workbook. Unpack it, or save it as xlsx or CSV."
            );
        using var xml = XmlReader.Create(book.Open(), new XmlReaderSettings { CloseInput = true });
        while (xml.Read())
            if (xml.LocalName == "workbookPr")
                return xml.GetAttribute("date1904") switch
                {
                    "1" => DayZero.In1904,
                    "true" => DayZero.In1904ReadAs1900,
                    _ => DayZero.In1900,
                };
        return DayZero.In1900;
    }

    /// <summary>A program that writes formulas may leave them with no value, and they then read as empty cells.</summary>
    private static void RefuseUncalculated(Stream stream, List<TextRow> rows)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        foreach (var sheet in archive.Entries.Where(entry => entry.FullName.StartsWith("xl/worksheets/sheet", StringComparison.Ordinal)))
        {
            using var xml = XmlReader.Create(sheet.Open(), new XmlReaderSettings { CloseInput = true });
            while (xml.Read())
            {
                // A formula that gave an empty text or an error has a type.
                if (xml is not { LocalName: "c", IsEmptyElement: false, NodeType: XmlNodeType.Element } || xml["t"] is not (null or "n")
                    || xml["r"] is not { } place)
                    continue;
                var column = place.TakeWhile(char.IsLetter).Aggregate(0, (number, letter) => 26 * number + letter - 'A' + 1) - 1;
                var row = rows.ElementAtOrDefault((int)Timestamps.Number(string.Concat(place.SkipWhile(char.IsLetter))) - 1);
                if (column < row?.Width && row[column] == ""
                    && XElement.Load(xml.ReadSubtree()).Elements().ToLookup(part => part.Name.LocalName) is var parts
                    && parts.Contains("f") && parts["v"].All(value => value.Value == ""))
                    throw new InputException(
                        "not-a-number",
                        $"The formula in cell {place} was never calculated. Open the workbook in a spreadsheet and save it, or write values in place of formulas."
                    );
            }
        }
    }

    private static IEnumerable<TextRow> Rows(IExcelDataReader reader, DayZero dayZero)
    {
        if ((reader.FieldCount + 1L) * reader.RowCount > MostCells)
            throw new InputException(
                "too-large",
                Invariant($"Sheet '{reader.Name}' reaches to row {reader.RowCount} and column {reader.FieldCount}, ")
                    + "past the limit of 50 million cells. Delete any stray cell far from the table, or save it as CSV or Parquet."
            );
        for (var line = 1; reader.Read(); line++)
        {
            Work.ThrowIfCancelled();
            var cells = new object?[reader.FieldCount];
            for (var column = 0; column < cells.Length; column++)
                cells[column] = SheetCell.Read(reader, column, dayZero);
            var endsInText = cells.LastOrDefault(cell => cell is not null) is string;
            yield return new TextRow(line, Array.ConvertAll(cells, Cells.Spell), cells.Length, endsInText)
            {
                Values = Array.ConvertAll(cells, cell => cell is string ? null : cell),
            };
        }
    }

    /// <summary>The rows without the empty columns to the left of the table.</summary>
    private static List<TextRow> WithoutMargin(List<TextRow> rows)
    {
        var margin = rows.Where(row => row.Filled > 0)
            .Select(row => Array.FindIndex(row.Cells, cell => cell.Length > 0))
            .DefaultIfEmpty(0)
            .Min();
        return margin == 0
            ? rows
            : rows.ConvertAll(row => row with { Cells = row.Cells[margin..], Values = row.Values[margin..], Width = row.Width - margin });
    }
}
