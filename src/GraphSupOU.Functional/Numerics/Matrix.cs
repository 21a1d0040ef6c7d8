using MathNet.Numerics.LinearAlgebra;

namespace GraphSupOU.Functional;

/// <summary>An immutable dense matrix with value equality.</summary>
[System.Text.Json.Serialization.JsonConverter(typeof(MatrixJsonConverter))]
public sealed record Matrix
{
    /// <summary>A zero matrix, which the code that makes it may fill before anyone else sees it.</summary>
    internal Matrix(int rows, int columns)
        : this(rows, columns, FreshArrays.Zeros(checked(rows * columns))) { }

    internal Matrix(int rows, int columns, double[] owned) => (Rows, Columns, Data) = (rows, columns, owned);

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of columns.</summary>
    public int Columns { get; }

    /// <summary>The entries, row after row.</summary>
    internal double[] Data { get; }

    /// <summary>The entry at a zero-based row and column.</summary>
    public double this[int row, int column]
    {
        get => RowSpan(row)[column];
        internal set => RowSpan(row)[column] = value;
    }

    /// <summary>A copy of a rectangular array.</summary>
    public static Matrix From(double[,] values) => Create(values.GetLength(0), values.GetLength(1), (i, j) => values[i, j]);

    /// <summary>A copy of a MathNet matrix.</summary>
    public static Matrix From(Matrix<double> values) => new(values.RowCount, values.ColumnCount, values.ToRowMajorArray());

    /// <summary>The matrix whose entries a function of row and column gives.</summary>
    public static Matrix Create(int rows, int columns, Func<int, int, double> entry)
    {
        var result = new Matrix(rows, columns);
        for (var i = 0; i < rows; i++)
            for (var j = 0; j < columns; j++)
                result.Data[i * columns + j] = entry(i, j);
        return result;
    }

    /// <summary>The identity matrix.</summary>
    public static Matrix Identity(int size) => FromDiagonal(Enumerable.Repeat(1.0, size));

    /// <summary>The diagonal matrix with the given entries.</summary>
    public static Matrix FromDiagonal(IEnumerable<double> diagonal)
    {
        var entries = diagonal.ToArray();
        var result = new Matrix(entries.Length, entries.Length);
        for (var i = 0; i < entries.Length; i++)
            result[i, i] = entries[i];
        return result;
    }

    /// <summary>A copy as a rectangular array.</summary>
    public double[,] ToArray()
    {
        var result = new double[Rows, Columns];
        for (var i = 0; i < Rows; i++)
            for (var j = 0; j < Columns; j++)
                result[i, j] = this[i, j];
        return result;
    }

    /// <summary>A copy as a MathNet matrix.</summary>
    public Matrix<double> ToMathNet() => Matrix<double>.Build.Dense(Rows, Columns, Transpose().Data);

    /// <summary>One row.</summary>
    public ValueList<double> Row(int row) => ValueList.Create<double>(RowSpan(row));

    /// <summary>One column.</summary>
    public ValueList<double> Column(int column) => new(Vectors.Create(Rows, i => this[i, column]));

    /// <summary>The entries on the diagonal.</summary>
    public ValueList<double> Diagonal() => new(Vectors.Create(Math.Min(Rows, Columns), i => this[i, i]));

    /// <summary>The transpose.</summary>
    public Matrix Transpose()
    {
        var result = new Matrix(Columns, Rows);
        View.Transposed.CopyTo(result.View);
        return result;
    }

    /// <summary>The sum of two matrices of one shape.</summary>
    public static Matrix operator +(Matrix left, Matrix right) => left.Plus(1, right);

    /// <summary>The difference of two matrices of one shape.</summary>
    public static Matrix operator -(Matrix left, Matrix right) => left.Plus(-1, right);

    /// <summary>A multiple of a matrix.</summary>
    public static Matrix operator *(double factor, Matrix matrix) => new(matrix.Rows, matrix.Columns, Vectors.Scaled(factor, matrix.Data));

    /// <summary>The matrix product.</summary>
    public static Matrix operator *(Matrix left, Matrix right) => MatrixProduct.Of(left.View, right.View);

    /// <summary>The product with a column vector.</summary>
    public static ValueList<double> operator *(Matrix matrix, ValueList<double> vector) => new(matrix.Times(vector.Span));

    /// <inheritdoc/>
    public bool Equals(Matrix? other) =>
        ReferenceEquals(this, other)
        || other is not null && Rows == other.Rows && Columns == other.Columns && Data.AsSpan().SequenceEqual(other.Data);

    /// <inheritdoc/>
    public override int GetHashCode() => Data.Take(16).Aggregate(HashCode.Combine(Rows, Columns), HashCode.Combine);

    /// <inheritdoc/>
    public override string ToString() => $"{Rows} × {Columns} {Enumerable.Range(0, Math.Min(Rows, 13)).Select(Row).ToValueList()}";

    /// <summary>Matrices of one width, each below the last.</summary>
    internal static Matrix Stack(params IReadOnlyList<MatrixView> parts)
    {
        if (parts.Any(part => part.Columns != parts[0].Columns))
            throw new ArgumentException("Matrices of different widths cannot be stacked.");
        var (stacked, top) = (Unset(parts.Sum(part => part.Rows), parts[0].Columns), 0);
        foreach (var part in parts)
        {
            part.CopyTo(stacked.View.RowRange(top, part.Rows));
            top += part.Rows;
        }
        return stacked;
    }

    /// <summary>Matrices of one height, each to the right of the last.</summary>
    internal static Matrix Beside(IReadOnlyList<MatrixView> parts)
    {
        if (parts.Any(part => part.Rows != parts[0].Rows))
            throw new ArgumentException("Matrices of different heights cannot be joined.");
        var (joined, left) = (Unset(parts[0].Rows, parts.Sum(part => part.Columns)), 0);
        foreach (var part in parts)
        {
            part.CopyTo(joined.View.ColumnRange(left, part.Columns));
            left += part.Columns;
        }
        return joined;
    }

    internal static Matrix FromRows(double[][] rows) => Stack(Array.ConvertAll(rows, row => new Matrix(1, row.Length, row).View));

    /// <summary>x·xᵀ.</summary>
    internal static Matrix Outer(ValueList<double> x) => Create(x.Count, x.Count, (i, j) => x[i] * x[j]);

    internal MatrixView View => new(Data, 0, Rows, Columns, Columns, 1);

    internal Span<double> RowSpan(int row) => Data.AsSpan(row * Columns, Columns);

    /// <summary>A matrix whose entries are arbitrary, for a caller that writes them all.</summary>
    internal static Matrix Unset(int rows, int columns) => new(rows, columns, FreshArrays.Unset(checked(rows * columns)));

    internal Matrix Copy() => new(Rows, Columns, FreshArrays.Copy(Data));

    internal double MaxAbs => Data.Length == 0 ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude<double>(Data));

    internal Matrix Abs()
    {
        var sizes = new Matrix(Rows, Columns);
        TensorPrimitives.Abs<double>(Data, sizes.Data);
        return sizes;
    }

    /// <summary>Each row less its own offset.</summary>
    internal Matrix RowsLess(ValueList<double> offsets)
    {
        var shifted = Unset(Rows, Columns);
        Work.For(Rows, row => Vectors.Affine(1, RowSpan(row), -offsets[row], shifted.RowSpan(row)));
        return shifted;
    }

    internal ValueList<double> RowMeans() => new(Vectors.Create(Rows, row => Vectors.Mean(RowSpan(row))));

    /// <summary>Each row over its own divisor.</summary>
    internal Matrix RowsOver(ReadOnlySpan<double> divisors)
    {
        var scaled = new Matrix(Rows, Columns);
        for (var row = 0; row < Rows; row++)
            Vectors.Affine(1 / divisors[row], RowSpan(row), 0, scaled.RowSpan(row));
        return scaled;
    }

    /// <summary>The entries whose row and column are both among some places, in the order of those.</summary>
    internal Matrix Among(IReadOnlyList<int> places) => Create(places.Count, places.Count, (i, j) => this[places[i], places[j]]);

    internal Matrix Symmetrised() => 0.5 * (this + Transpose());

    /// <summary>M·inner·Mᵀ.</summary>
    internal Matrix Sandwich(Matrix inner) => MatrixProduct.Of((this * inner).View, View.Transposed);

    internal double[] Times(ReadOnlySpan<double> vector)
    {
        var result = new double[Rows];
        for (var i = 0; i < Rows; i++)
            result[i] = Vectors.Dot(RowSpan(i), vector);
        return result;
    }

    /// <summary>A copy with other values at some places in its storage.</summary>
    internal Matrix With(int[] cells, double[] values)
    {
        var copy = Copy();
        for (var i = 0; i < cells.Length; i++)
            copy.Data[cells[i]] = values[i];
        return copy;
    }

    /// <summary>The sum of its first rows, each times a weight.</summary>
    internal double[] WeightedRows(ReadOnlySpan<double> weights)
    {
        var sum = new double[Columns];
        WeightedRows(weights, sum);
        return sum;
    }

    internal void WeightedRows(ReadOnlySpan<double> weights, Span<double> sum)
    {
        sum.Clear();
        for (var row = 0; row < weights.Length; row++)
            Vectors.AddScaled(weights[row], RowSpan(row), sum);
    }

    /// <summary>This plus a multiple of another.</summary>
    internal Matrix Plus(double factor, Matrix other)
    {
        if (Rows != other.Rows || Columns != other.Columns)
            throw new ArgumentException($"A {Rows} × {Columns} matrix cannot be added to a {other.Rows} × {other.Columns} one.");
        var result = Copy();
        Vectors.AddScaled(factor, other.Data, result.Data);
        return result;
    }
}
