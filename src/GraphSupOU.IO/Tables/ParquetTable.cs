using Parquet;
using Parquet.Schema;

namespace GraphSupOU.IO;

/// <summary>The flat columns of a Parquet file.</summary>
internal sealed class ParquetTable : Table
{
    private const string Fix = "Choose fewer columns, or split the file.";
    private readonly InputFile file;
    private readonly SeriesOptions options;
    private readonly int rows;
    private readonly Cached<Scan> scan = new();

    public ParquetTable(InputFile file, SeriesOptions options)
    {
        this.file = file;
        this.options = options;
        (Headings, var count) = WithColumns((reader, columns) =>
            (columns.Select(column => column.Name).ToValueList(), reader.RowGroups.Sum(group => group.RowCount))
        );
        if (count <= 0)
            throw new InputException("no-data", "It has no rows. Check that it was saved whole.");
        InputFile.RequireRoom(count, "Split the file.");
        rows = (int)count;
    }

    public override ValueList<string> Headings { get; }

    public override bool HasHeader => true;

    private Scan Scanned => scan.Get(() => WithColumns(ReadLikelyValues));

    public override Column Head(int column) => Scanned.Heads[column];

    public override TableContents Read(int[] valueColumns, int[] labelColumns)
    {
        InputFile.RequireRoom((double)rows * (valueColumns.Length + labelColumns.Length), Fix);
        var isAtHand = valueColumns.Length > 0 && valueColumns.SequenceEqual(Scanned.Columns);
        if (isAtHand && labelColumns.Length == 0)
            return new TableContents(Scanned.Numbers, [], Place);
        return WithColumns((reader, columns) =>
            new TableContents(
                isAtHand ? Scanned.Numbers : Values(reader, [.. valueColumns.Select(index => columns[index])]),
                Array.ConvertAll(labelColumns, index => LabelsOf(reader, columns[index], rows)),
                Place
            )
        );
    }

    /// <summary>The whole table as text, with the header first.</summary>
    public IEnumerable<TextRow> Rows()
    {
        var columns = WithColumns((reader, all) => Array.ConvertAll(all, column => column.Read(reader, rows).Texts));
        return Enumerable
            .Range(0, rows)
            .Select(row => new TextRow(row + 1, Array.ConvertAll(columns, column => column[row]), columns.Length))
            .Prepend(new TextRow(0, [.. Headings], columns.Length));
    }

    private static string Place(int row) => $"row {row + 1}";

    /// <summary>
    /// A column's first rows cost as much as all of them, so the columns that are likely to be the values are read once, whole.
    /// </summary>
    private Scan ReadLikelyValues(ParquetReader reader, ParquetColumn[] columns)
    {
        var chosen = (options.ValueColumn is { } value ? [value] : options.Columns ?? []).Intersect(Headings).ToHashSet();
        bool IsLikely(ParquetColumn column) =>
            column.HoldsNumbers && !options.Exclude.Contains(column.Name) && (chosen.Count == 0 || chosen.Contains(column.Name));
        int[] likely = [.. Enumerable.Range(0, columns.Length).Where(index => IsLikely(columns[index]))];
        InputFile.RequireRoom((double)rows * likely.Length, Fix);
        var numbers = Values(reader, [.. likely.Select(index => columns[index])]);

        Column HeadOf(ParquetColumn column, int index)
        {
            if (Array.BinarySearch(likely, index) is >= 0 and var place)
                return Column.OfNumbers(numbers.RowSpan(place)[..Math.Min(rows, HeadRows)].ToArray());
            try
            {
                return LabelsOf(reader, column, HeadRows);
            }
            catch (InputException) when (options.Exclude.Contains(column.Name)
                || (chosen.Count > 0 && (column.HoldsNumbers || column.HoldsFlags)))
            {
                // A column that is not wanted need not be readable.
                return Column.OfText([]);
            }
        }
        return new Scan(likely, numbers, [.. columns.Select(HeadOf)]);
    }

    private Column LabelsOf(ParquetReader reader, ParquetColumn column, int count)
    {
        var read = column.Read(reader, count);
        return read.Stamps is not null || column.HoldsNumbers
            ? read
            : Column.OfText(
                Cells.MapDistinct(read.Texts, cell => count == HeadRows && NumberReader.IsMissing(cell, options.Missing) ? "" : cell)
            );
    }

    private Matrix Values(ParquetReader reader, ParquetColumn[] columns)
    {
        var numbers = new Matrix(columns.Length, rows);
        for (var k = 0; k < columns.Length; k++)
        {
            Work.Report("reading", k, columns.Length);
            if (columns[k].HoldsNumbers)
                columns[k].ReadNumbers(reader, numbers.Data.AsMemory(k * rows, rows));
            else
                ParseNumbers(columns[k].Name, columns[k].Read(reader, rows).Texts, numbers.RowSpan(k));
        }
        return numbers;
    }

    private void ParseNumbers(string name, string[] texts, Span<double> target)
    {
        var mark = options.DecimalMark ?? NumberReader.DetectMark(texts.Select((text, row) => (row + 1, text)), null);
        var reader = new NumberReader(file, mark, options.Missing);
        double Gap(int row) => reader.Gap(texts[row], () => NumberReader.NotANumber($"In row {row + 1}, column '{name}'", texts[row]));
        for (var row = 0; row < texts.Length; row++)
            target[row] = reader.Read(texts[row]) ?? Gap(row);
        reader.ReportCodes();
    }

    private T WithColumns<T>(Func<ParquetReader, ParquetColumn[], T> read) =>
        InputFile.Foreign(
            "It cannot be read as Parquet, and may be damaged. Save it again, or as CSV.",
            () =>
            {
                using var stream = new ParquetStream(file.Location);
                var reader = stream.OpenReader();
                var meanings = reader.Metadata!.Schema.ToDictionary(element => element, ParquetField.TakeOver);
                var flat = reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray).ToArray();
                if (reader.Schema.Fields.Except(flat).Select(field => field.Name).ToArray() is { Length: > 0 } nested)
                    file.Warn(
                        WarningCodes.IgnoredColumns, $"These columns hold lists or records and were left out: {Wording.Names(nested)}.");
                var times = new ParquetTimes(reader.CustomMetadata, flat.Select(field => field.Name));
                return read(reader, Array.ConvertAll(flat, field => new ParquetColumn(field, meanings[field.SchemaElement!], times)));
            }
        );

    /// <summary>The columns that were read whole, their values, and the first rows of every column.</summary>
    private sealed record Scan(int[] Columns, Matrix Numbers, Column[] Heads);
}
