using System.Numerics;
using Parquet;
using Parquet.Schema;

namespace GraphSupOU.IO;

/// <summary>The flat columns of a Parquet file.</summary>
internal sealed class ParquetTable : Table
{
    private const string Format = "Parquet";
    private readonly InputFile file;
    private readonly double[] missingNumbers;
    private readonly DataField[] fields;
    private readonly long rows;

    public ParquetTable(InputFile file, ValueList<string> missing)
    {
        (this.file, missingNumbers) = (file, NumberReader.MissingNumbers(missing));
        (fields, rows) = WithReader(reader =>
        {
            var flat = reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray).ToArray();
            if (reader.Schema.Fields.Except(flat).Select(field => field.Name).ToArray() is { Length: > 0 } nested)
                file.Warn("nested-columns", $"These columns hold lists or records and were left out: {Wording.Names(nested)}.");
            return (flat, reader.RowGroups.Sum(group => group.RowCount));
        });
        if (rows <= 0)
            throw new InputException("no-data", "It has no rows. Check that it was saved whole.");
        InputFile.RequireRoom(rows, "Split the file.");
        Headings = [.. fields.Select(field => field.Name)];
    }

    public override ValueList<string> Headings { get; }

    public override bool HasHeader => true;

    /// <summary>A numeric column's type says all that its first cells would, unless it might be a time or an index.</summary>
    public override string[] Preview(int column) =>
        IsNumeric(fields[column]) && column > 0 && !ColumnRoles.IsTimeHeading(Headings[column])
            ? ["0.5"]
            : WithReader(reader => Texts(reader, column).Take(200).ToArray());

    public override TableContents Read(int[] numberColumns, int[] textColumns)
    {
        InputFile.RequireRoom((double)rows * (numberColumns.Length + textColumns.Length), "Choose fewer columns, or split the file.");
        var numbers = new Matrix(numberColumns.Length, (int)rows);
        return WithReader(reader =>
        {
            for (var k = 0; k < numberColumns.Length; k++)
            {
                Work.Report("reading", k, numberColumns.Length);
                ReadNumbers(reader, numberColumns[k], numbers.Data.AsMemory(k * numbers.Columns, numbers.Columns));
            }
            return new TableContents(numbers, Array.ConvertAll(textColumns, column => Texts(reader, column).ToArray()), row =>
                $"row {row + 1}"
            );
        });
    }

    /// <summary>The whole table as text, with the header first.</summary>
    public IEnumerable<TextRow> Rows()
    {
        var columns = Read([], [.. Enumerable.Range(0, fields.Length)]).Texts;
        return Enumerable
            .Range(0, (int)rows)
            .Select(row => new TextRow(row + 1, Array.ConvertAll(columns, column => column[row]), columns.Length))
            .Prepend(new TextRow(0, [.. Headings], columns.Length));
    }

    private static bool IsNumeric(DataField field) => Type.GetTypeCode(field.ClrType) is >= TypeCode.SByte and <= TypeCode.Decimal;

    private T WithReader<T>(Func<ParquetReader, T> read) => InputFile.Foreign(Format, () =>
        {
            using var stream = new ParquetStream(file.Path);
            return read(stream.OpenReader());
        });

    private void ReadNumbers(ParquetReader reader, int column, Memory<double> target)
    {
        var field = fields[column];
        if (IsNumeric(field))
        {
            var rest = target;
            foreach (var group in reader.RowGroups.Where(group => group.RowCount > 0))
            {
                ReadGroup(group, field, rest[..(int)group.RowCount]);
                rest = rest[(int)group.RowCount..];
            }
            for (var row = 0; missingNumbers.Length > 0 && row < target.Length; row++)
                target.Span[row] = missingNumbers.Contains(target.Span[row]) ? double.NaN : target.Span[row];
            return;
        }
        var texts = Texts(reader, column).ToArray();
        var numbers = new NumberReader(file, NumberReader.DetectMark(texts.Select((text, row) => (row + 1, text)), null), []);
        for (var row = 0; row < texts.Length; row++)
            target.Span[row] = numbers.Read(texts[row])
                ?? throw new InputException(
                    "not-a-number",
                    $"In row {row + 1}, column '{field.Name}' holds {Cells.Show(texts[row])}, which is not a number. Correct it, or leave the column out with 'exclude'."
                );
    }

    private static void ReadGroup(ParquetRowGroupReader group, DataField field, Memory<double> target)
    {
        void As<T>()
            where T : struct, INumberBase<T>
        {
            var values = Values<T>(group, field);
            var span = target.Span;
            for (var row = 0; row < values.Length; row++)
                span[row] = values[row] is { } value ? double.CreateTruncating(value) : double.NaN;
        }

        Action read = Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Double when !field.IsNullable => () => Blocking.Wait(() => group.ReadAsync(field, target)),
            TypeCode.Double => As<double>,
            TypeCode.Single => As<float>,
            TypeCode.Decimal => As<decimal>,
            TypeCode.Int64 => As<long>,
            TypeCode.UInt64 => As<ulong>,
            TypeCode.Int32 => As<int>,
            TypeCode.UInt32 => As<uint>,
            TypeCode.Int16 => As<short>,
            TypeCode.UInt16 => As<ushort>,
            TypeCode.SByte => As<sbyte>,
            _ => As<byte>,
        };
        read();
    }

    private static T?[] Values<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        var values = new T?[group.RowCount];
        if (field.IsNullable)
        {
            Blocking.Wait(() => group.ReadAsync<T>(field, values.AsMemory()));
            return values;
        }
        var present = new T[group.RowCount];
        Blocking.Wait(() => group.ReadAsync<T>(field, present.AsMemory()));
        return Array.ConvertAll(present, value => (T?)value);
    }

    private IEnumerable<string> Texts(ParquetReader reader, int column) =>
        reader.RowGroups.Where(group => group.RowCount > 0).SelectMany(group => Texts(group, fields[column]));

    private static IEnumerable<string> Texts(ParquetRowGroupReader group, DataField field)
    {
        if (field.ClrType == typeof(DateTime))
        {
            var kind = field
                is DateTimeDataField { IsAdjustedToUTC: true, DateTimeFormat: not (DateTimeFormat.Date or DateTimeFormat.Impala) }
                ? DateTimeKind.Utc
                : DateTimeKind.Unspecified;
            return Values<DateTime>(group, field).Select(value => value is { } time ? Cells.Spell(DateTime.SpecifyKind(time, kind)) : "");
        }
        if (field.ClrType == typeof(long))
            return Values<long>(group, field).Select(value => Cells.Spell(value));
        if (IsNumeric(field))
        {
            var numbers = new double[group.RowCount];
            ReadGroup(group, field, numbers);
            return numbers.Select(value => double.IsNaN(value) ? "" : Cells.Spell(value));
        }
        if (field.ClrType != typeof(string) && field.ClrType != typeof(ReadOnlyMemory<char>))
            return Enumerable.Repeat($"a value of type {field.ClrType.Name}", (int)group.RowCount);
        var texts = new string?[group.RowCount];
        Blocking.Wait(() => group.ReadAsync(field, texts.AsMemory()));
        return texts.Select(Cells.Spell);
    }
}
