namespace GraphSupOU.Functional;

/// <summary>LU factors with partial pivoting, blocked so that nearly all the work runs on the product kernel.</summary>
internal sealed class LowerUpper
{
    private const int Panel = 48;
    private readonly Matrix factors;
    private readonly int[] order;

    public LowerUpper(Matrix matrix)
    {
        var n = matrix.Rows;
        factors = matrix.Copy();
        order = [.. Enumerable.Range(0, n)];
        for (var first = 0; first < n; first += Panel)
        {
            int end = Math.Min(first + Panel, n), width = end - first;
            FactorPanel(first, width);
            for (var i = first + 1; i < end; i++)
                for (var k = first; k < i; k++)
                    Vectors.AddScaled(-factors[i, k], factors.RowSpan(k)[end..], factors.RowSpan(i)[end..]);
            var view = factors.View;
            MatrixProduct.Add(-1, view.Block(end, n - end, first, width), view.Block(first, width, end, n - end), view.Block(end, n - end, end, n - end));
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
    private void FactorPanel(int first, int width)
    {
        var block = factors.View.Block(first, factors.Rows - first, first, width);
        var columns = block.Transposed.ToMatrix();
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
        var kept = factors.RowSpan(i).ToArray();
        factors.RowSpan(j).CopyTo(factors.RowSpan(i));
        kept.CopyTo(factors.RowSpan(j));
        (order[i], order[j]) = (order[j], order[i]);
    }
}
