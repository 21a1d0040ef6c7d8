using System.IO.Compression;
using System.Xml;
using MiniExcelLibs;
using MiniExcelLibs.OpenXml;

namespace GraphSupOU.IO;

/// <summary>One sheet of an xlsx workbook, with its numbers and dates spelled as they would be in a clean CSV file.</summary>
internal sealed class Workbook : RowSource
{
    private const long MostCells = 50_000_000;
    private const int DaysFrom1900To1904 = 1462;
    private readonly List<TextRow> rows;

    public Workbook(InputFile file, TableOptions options) => rows = InputFile.Foreign("an xlsx workbook", () => Read(file, options));

    public override int MostRows(int columnsWanted) => rows.Count;

    public override RowCursor Open() => new ListCursor(rows);

    private static List<TextRow> Read(InputFile file, TableOptions options)
    {
        using var stream = File.OpenRead(file.Path);
        var shift = Inspect(stream);
        var sheets = stream.GetSheetNames();
        if (options.Sheet is { } wanted && !sheets.Contains(wanted))
            throw new InputException(
                "unknown-sheet",
                $"It has no sheet '{wanted}', only {Wording.Names(sheets)}.{Wording.DidYouMean(wanted, sheets)}"
            );
        var filled = sheets
            .Where(sheet => sheet == (options.Sheet ?? sheet) && Read(stream, sheet, shift).Any(row => row.Filled > 0))
            .Take(9)
            .ToArray();
        if (filled.Length > 1)
            throw new InputException(
                "ambiguous-sheet",
                $"It has several sheets with data: {Wording.Names(filled)}. Choose one with 'sheet'."
            );

        var rows = filled.SelectMany(sheet => Read(stream, sheet, shift)).Skip(options.Skip).ToList();
        var margin = rows.Where(row => row.Filled > 0)
            .Select(row => Array.FindIndex(row.Cells, cell => cell.Length > 0))
            .DefaultIfEmpty(0)
            .Min();
        return margin == 0
            ? rows
            : rows.ConvertAll(row => row with { Cells = [.. row.Cells.Skip(margin)], Width = Math.Max(row.Width - margin, 0) });
    }

    /// <summary>Checks the archive, and returns the days to add to its dates: MiniExcel ignores the 1904 date system of older Macs.</summary>
    private static int Inspect(Stream stream)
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
                return xml.GetAttribute("date1904") is "1" or "true" ? DaysFrom1900To1904 : 0;
        return 0;
    }

    private static IEnumerable<TextRow> Read(Stream stream, string sheet, int shift)
    {
        // A time of day alone comes as a time on the day before the calendar starts.
        string Spell(object? value) =>
            value switch
            {
                DateTime { Year: 1899 } clock => Cells.Spell(clock)[11..],
                TimeSpan clock => Invariant($"{TimeSpan.FromSeconds(Math.Round(clock.TotalSeconds, 2))}"),
                DateTime time => Cells.Spell(time.AddDays(shift)),
                _ => Cells.Spell(value),
            };

        var (line, cells) = (0, 0L);
        var table = stream.Query(
            sheetName: sheet,
            excelType: ExcelType.XLSX,
            configuration: new OpenXmlConfiguration { EnableSharedStringCache = false }
        );
        foreach (IDictionary<string, object?> row in table)
        {
            Work.ThrowIfCancelled();
            if ((cells += row.Count + 1) > MostCells)
                throw new InputException(
                    "too-large",
                    "Its sheet spans more than the limit of 50 million cells. Save it as CSV or Parquet."
                );
            yield return new TextRow(
                ++line,
                [.. row.Values.Select(Spell)],
                row.Count,
                row.Values.LastOrDefault(value => value is not null) is string
            );
        }
    }
}
