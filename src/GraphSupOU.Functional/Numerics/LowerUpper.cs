namespace GraphSupOU.Functional;

/// <summary>LU factors with partial pivoting, blocked so that nearly all the work runs on the product kernel.</summary>
internal sealed class LowerUpper
{
    private const int Panel = 48;
    private readonly Matrix factors;
    private readonly int[] order;

    /// <summary>Factors matrix − shift·I, in a new matrix or in one that is lent for the purpose.</summary>
    public LowerUpper(Matrix matrix, double shift = 0, Matrix? storage = null)
    {
        var n = matrix.Rows;
        factors = storage ?? new Matrix(n, n);
        matrix.Data.CopyTo(factors.Data, 0);
        for (var i = 0; i < n; i++)
            factors[i, i] -= shift;
        var panel = new double[n * Math.Min(Panel, n)];
        order = [.. Enumerable.Range(0, n)];
        for (var first = 0; first < n; first += Panel)
        {
            int end = Math.Min(first + Panel, n),
                width = end - first;
            FactorPanel(first, width, panel);
            for (var i = first + 1; i < end; i++)
                for (var k = first; k < i; k++)
                    Vectors.AddScaled(-factors[i, k], factors.RowSpan(k)[end..], factors.RowSpan(i)[end..]);
            var view = factors.View;
            MatrixProduct.Add(
                -1,
                view.Block(end, n - end, first, width),
                view.Block(first, width, end, n - end),
                view.Block(end, n - end, end, n - end)
            );
        }
    }

    /// <summary>Solves Ax = b. A singular A gives infinities or NaN.</summary>
    public double[] Solve(ReadOnlySpan<double> b)
    {
        var x = new double[b.Length];
        for (var i = 0; i < x.Length; i++)
            x[i] = b[order[i]] - Vectors.Dot(factors.RowSpan(i)[..i], x.AsSpan(0, i));
        for (var i = x.Length - 1; i >= 0; i--)
            x[i] = (x[i] - Vectors.Dot(factors.RowSpan(i)[(i + 1)..], x.AsSpan(i + 1))) / factors[i, i];
        return x;
    }

    public Matrix Inverse()
    {
        var transposed = Matrix.Identity(order.Length);
        Work.For(order.Length, j => Solve(transposed.RowSpan(j)).CopyTo(transposed.RowSpan(j)));
        return transposed.Transpose();
    }

    /// <summary>Eliminates within one panel, on a transposed copy in which its columns are contiguous.</summary>
    private void FactorPanel(int first, int width, double[] panel)
    {
        var block = factors.View.Block(first, factors.Rows - first, first, width);
        var columns = new Matrix(width, block.Rows, panel);
        block.Transposed.CopyTo(columns.View);
        for (var k = 0; k < width; k++)
        {
            var column = columns.RowSpan(k);
            var pivot = k;
            for (var i = k + 1; i < column.Length; i++)
                if (Math.Abs(column[i]) > Math.Abs(column[pivot]))
                    pivot = i;
            if (pivot != k)
            {
                for (var j = 0; j < width; j++)
                    (columns[j, k], columns[j, pivot]) = (columns[j, pivot], columns[j, k]);
                SwapRows(first + k, first + pivot);
            }
            Vectors.Scale(1 / column[k], column[(k + 1)..]);
            for (var j = k + 1; j < width; j++)
                Vectors.AddScaled(-columns[j, k], column[(k + 1)..], columns.RowSpan(j)[(k + 1)..]);
        }
        columns.View.Transposed.CopyTo(block);
    }

    private void SwapRows(int i, int j)
    {
        Span<double> upper = factors.RowSpan(i),
            lower = factors.RowSpan(j);
        for (var k = 0; k < upper.Length; k++)
            (upper[k], lower[k]) = (lower[k], upper[k]);
        (order[i], order[j]) = (order[j], order[i]);
    }
}
