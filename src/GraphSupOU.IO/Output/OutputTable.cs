using System.Buffers;
using System.Globalization;
using System.Text;
using Parquet;
using Parquet.Schema;

namespace GraphSupOU.IO;

/// <summary>A named column to write.</summary>
internal abstract record OutputColumn(string Name, int Length);

/// <summary>Numbers, with NaN for a value that does not exist.</summary>
internal sealed record NumberColumn(string Name, ReadOnlyMemory<double> Values) : OutputColumn(Name, Values.Length)
{
    public NumberColumn(string name, IEnumerable<double> values)
        : this(name, new ReadOnlyMemory<double>([.. values])) { }
}

internal sealed record WholeColumn(string Name, int[] Values) : OutputColumn(Name, Values.Length);

internal sealed record TextColumn(string Name, IReadOnlyList<string> Values) : OutputColumn(Name, Values.Count);

/// <summary>The times of some rows of an axis.</summary>
internal sealed record StampColumn(string Name, TimeAxis Axis, IReadOnlyList<int> Rows) : OutputColumn(Name, Rows.Count);

/// <summary>Columns of one length, as CSV or Parquet.</summary>
internal sealed record OutputTable(IReadOnlyList<OutputColumn> Columns)
{
    private const int CellsInBlock = 8192, BlocksAtOnce = 16;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;|\t\"\r\n ");

    public static OutputTable Of(TimeSeries series) =>
        Of(
            series.Nodes,
            series.ByNode,
            series.Time is null ? [] : [new StampColumn("time", series.Time, [.. Enumerable.Range(0, series.Rows)])]
        );

    /// <summary>A column for each row of a matrix, after columns of labels whose names give way to theirs.</summary>
    public static OutputTable Of(IReadOnlyList<string> names, Matrix columns, params OutputColumn[] labels)
    {
        OutputColumn Apart(OutputColumn label) => names.Contains(label.Name) ? Apart(label with { Name = $"{label.Name}_" }) : label;
        var numbers = names.Select(
            (name, i) =>
                (OutputColumn)new NumberColumn(name, new ReadOnlyMemory<double>(columns.Data, i * columns.Columns, columns.Columns))
        );
        return new OutputTable([.. labels.Select(Apart), .. numbers]);
    }

    /// <summary>Writes the format that a file name's ending calls for.</summary>
    public void Write(Stream stream, string fileName) => Write([this], stream, fileName);

    /// <summary>Writes tables with the same columns one after another, as they are made, under the header of the first.</summary>
    public static void Write(IEnumerable<OutputTable> parts, Stream stream, string fileName)
    {
        if (fileName.EndsWith(".parquet", StringComparison.OrdinalIgnoreCase))
        {
            ParquetWriter? parquet = null;
            DataField[]? fields = null;
            foreach (var part in parts)
            {
                fields ??= part.Fields();
                part.WriteGroup(parquet ??= Blocking.Result(() => ParquetWriter.CreateAsync(new ParquetSchema(fields), stream)), fields);
            }
            Blocking.Wait(parquet!.DisposeAsync);
            return;
        }
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        foreach (var (index, part) in parts.Index())
            part.WriteRows(writer, withHeader: index == 0);
        writer.Write('\n');
    }

    private void WriteRows(StreamWriter writer, bool withHeader)
    {
        // With no column of labels, quotes are what marks a header of numbers as a header, and NA what keeps a row from looking empty.
        var bare = Columns.All(column => column is NumberColumn);
        var areQuoted = bare && Columns.Any(each => !each.Name.All(char.IsAsciiLetter) || NumberReader.IsMissing(each.Name, []));
        if (withHeader)
            writer.Write(string.Join(',', Columns.Select(column => Quote(column.Name, areQuoted))));

        // Turning numbers into digits takes far longer than writing them, so several blocks of rows are turned at once.
        var blocks = new TimeBlock(0, Columns[0].Length).Chunks(Math.Max(CellsInBlock / Columns.Count, 1));
        var texts = Work.Map(Math.Min(BlocksAtOnce, blocks.Length), _ => new StringBuilder());
        foreach (var some in blocks.Chunk(BlocksAtOnce))
        {
            if (some[0].Start > 0)
                Work.Report("writing", some[0].Start, Columns[0].Length);
            Work.For(some.Length, i => AppendRows(texts[i].Clear(), some[i], bare));
            Array.ForEach(texts[..some.Length], writer.Write);
        }
    }

    private void AppendRows(StringBuilder text, TimeBlock rows, bool bare)
    {
        Span<char> digits = stackalloc char[32];

        // A long table gives one time to many rows running.
        (StampColumn? Column, int Row, string Text) latest = (null, 0, "");
        string Stamp(StampColumn stamps, int row)
        {
            if (!ReferenceEquals(latest.Column, stamps) || latest.Row != row)
                latest = (stamps, row, stamps.Axis.Format(row));
            return latest.Text;
        }
        for (var row = rows.Start; row < rows.End; row++)
        {
            for (var i = 0; i < Columns.Count; i++)
            {
                text.Append(i == 0 ? '\n' : ',');
                text.Append(
                    Columns[i] switch
                    {
                        NumberColumn numbers when double.IsNaN(numbers.Values.Span[row]) => bare ? "NA" : "",
                        NumberColumn numbers => numbers
                            .Values.Span[row]
                            .TryFormat(digits, out var length, default, CultureInfo.InvariantCulture)
                            ? digits[..length]
                            : [],
                        WholeColumn wholes => wholes.Values[row].ToString(CultureInfo.InvariantCulture),
                        StampColumn stamps => Stamp(stamps, stamps.Rows[row]),
                        var texts => Quote(((TextColumn)texts).Values[row], always: false).AsSpan(),
                    }
                );
            }
        }
    }

    private static string Quote(string text, bool always) =>
        always || text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{Cells.Defuse(text).Replace("\"", "\"\"")}\"" : Cells.Defuse(text);

    private DataField[] Fields() =>
        Columns
            .Select(
                DataField (column) =>
                    column switch
                    {
                        NumberColumn numbers => new DataField(
                            column.Name,
                            typeof(double),
                            isNullable: numbers.Values.Span.Contains(double.NaN)
                        ),
                        StampColumn stamps => new DateTimeDataField(
                            column.Name,
                            DateTimeFormat.Timestamp,
                            stamps.Axis.Start.Kind == DateTimeKind.Utc,
                            DateTimeTimeUnit.Micros,
                            isNullable: false
                        ),
                        WholeColumn => new DataField<int>(column.Name),
                        _ => new DataField<string>(column.Name),
                    }
            )
            .ToArray();

    private void WriteGroup(ParquetWriter writer, DataField[] fields)
    {
        using (var group = writer.CreateRowGroup())
            foreach (var (field, column) in fields.Zip(Columns))
            {
                Work.ThrowIfCancelled();
                Blocking.Wait(() =>
                    new ValueTask(
                        column switch
                        {
                            NumberColumn numbers when field.IsNullable => group.WriteAsync<double>(
                                field,
                                new ReadOnlyMemory<double?>([
                                    .. numbers.Values.ToArray().Select(value => double.IsNaN(value) ? (double?)null : value),
                                ])
                            ),
                            NumberColumn numbers => group.WriteAsync(field, numbers.Values),
                            StampColumn stamps => group.WriteAsync(
                                field,
                                new ReadOnlyMemory<DateTime>([
                                    .. stamps.Rows.Select(row =>
                                        DateTime.SpecifyKind(stamps.Axis.At(row) ?? DateTime.MaxValue, DateTimeKind.Utc)
                                    ),
                                ])
                            ),
                            WholeColumn wholes => group.WriteAsync(field, new ReadOnlyMemory<int>(wholes.Values)),
                            _ => group.WriteAsync(field, ((TextColumn)column).Values),
                        }
                    )
                );
            }
    }
}
