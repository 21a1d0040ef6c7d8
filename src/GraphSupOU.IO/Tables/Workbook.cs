using System.IO.Compression;
using MiniExcelLibs;
using MiniExcelLibs.OpenXml;

namespace GraphSupOU.IO;

/// <summary>One sheet of an xlsx workbook, with its numbers and dates spelled as they would be in a clean CSV file.</summary>
internal sealed class Workbook : RowSource
{
    private const long MostCells = 50_000_000;
    private readonly List<TextRow> rows;

    public Workbook(InputFile file, TableOptions options) => rows = InputFile.Foreign("an xlsx workbook", () =>
        {
            using var stream = File.OpenRead(file.Path);
            using (var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true))
                if (archive.Entries.Sum(entry => (double)entry.Length) > Math.Min(4e9, 3.2e7 + 100.0 * stream.Length))
                    throw new InputException(
                        "too-large",
                        "It unpacks to more than 4 GB or 100 times its size, which are the limits. Save it as CSV or Parquet."
                    );
            var sheets = stream.GetSheetNames();
            if (options.Sheet is { } wanted && !sheets.Contains(wanted))
                throw new InputException(
                    "unknown-sheet",
                    $"It has no sheet '{wanted}', only {Wording.Names(sheets)}.{Wording.DidYouMean(wanted, sheets)}"
                );
            var filled = sheets
                .Where(sheet => sheet == (options.Sheet ?? sheet) && Read(stream, sheet).Any(row => row.Filled > 0))
                .Take(9)
                .ToArray();
            return filled.Length > 1
                ? throw new InputException(
                    "ambiguous-sheet",
                    $"It has several sheets with data: {Wording.Names(filled)}. Choose one with 'sheet'."
                )
                : filled.SelectMany(sheet => Read(stream, sheet)).Skip(options.Skip).ToList();
        });

    public override int MostRows(int columnsWanted) => rows.Count;

    public override RowCursor Open() => new ListCursor(rows);

    private static IEnumerable<TextRow> Read(Stream stream, string sheet)
    {
        var (line, cells) = (0, 0L);
        foreach (
            IDictionary<string, object?> row in stream.Query(
                sheetName: sheet,
                excelType: ExcelType.XLSX,
                configuration: new OpenXmlConfiguration { EnableSharedStringCache = false }
            )
        )
        {
            Work.ThrowIfCancelled();
            if ((cells += row.Count + 1) > MostCells)
                throw new InputException(
                    "too-large",
                    "Its sheet spans more than the limit of 50 million cells. Save it as CSV or Parquet."
                );
            yield return new TextRow(
                ++line,
                [.. row.Values.Select(Cells.Spell)],
                row.Count,
                row.Values.LastOrDefault(value => value is not null) is string
            );
        }
    }
}
