namespace GraphSupOU.Functional;

/// <summary>
/// What the nodes did that their neighbours did not. A site borrows this, from another year at the same season.
/// So what is its own has the memory, the tails and the seasons of what is a real node's own.
/// </summary>
/// <param name="ByNode">The residuals of the nodes that were left out, all of one size, over a whole number of seasons.</param>
/// <param name="Starts">The rows at which those seasons start.</param>
internal sealed record BorrowedResiduals(Matrix ByNode, ValueList<int> Starts)
{
    /// <summary>A season counts if the record holds this many of it. With fewer, sites would often borrow the same residuals.</summary>
    private const int FewestSeasons = 3;

    private readonly Cached<Matrix> sums = new();

    public static BorrowedResiduals Of(double[][] residuals, ValueList<double> periods)
    {
        // A year is no whole number of days, and the hour matters more than the day.
        var rows = residuals[0].Length;
        double[] held = [.. periods.Where(period => FewestSeasons * period <= rows).Order()];
        var (longest, unit) = (held.LastOrDefault(1), held.FirstOrDefault(double.IsInteger, 1));
        int[] starts =
            [.. Enumerable.Range(0, (int)(rows / longest) + 1).Select(k => (int)Math.Min(unit * Math.Round(k * longest / unit), rows))];
        var size = Math.Sqrt(residuals.Average(own => Vectors.Dot(own, own)));
        var alike = Array.ConvertAll(
            residuals, own => Vectors.Scaled(Vectors.Norm(own) is > 0 and var norm ? size / norm : 0, own.AsSpan(0, starts[^1])));
        return new(Matrix.FromRows(alike), new(starts[..^1]));
    }

    /// <summary>A node and a row to borrow from, for rows that start at a given one of the record.</summary>
    public Loan Pick(SeededRandom random, long firstRow)
    {
        var node = random.Next(ByNode.Rows);
        var row = (int)(((firstRow + Starts[random.Next(Starts.Count)]) % ByNode.Columns + ByNode.Columns) % ByNode.Columns);
        return new(node, row, random.NextNormal());
    }

    /// <summary>Adds a multiple of the residuals of a loan to some values. At their end the residuals start again.</summary>
    public void AddTo(Span<double> values, double factor, Loan loan)
    {
        for (var start = loan.Row; values.Length > 0; start = 0)
        {
            var count = Math.Min(values.Length, ByNode.Columns - start);
            Vectors.AddScaled(factor, ByNode.RowSpan(loan.Node).Slice(start, count), values[..count]);
            values = values[count..];
        }
    }

    /// <summary>Their mean over some rows.</summary>
    public double MeanOf(Loan loan, int rows)
    {
        var (running, length) = (sums.Get(RunningSums), ByNode.Columns);
        double UpTo(int row) => row / length * running[loan.Node, length] + running[loan.Node, row % length];
        return (UpTo(loan.Row + rows) - UpTo(loan.Row)) / rows;
    }

    private Matrix RunningSums()
    {
        var running = new Matrix(ByNode.Rows, ByNode.Columns + 1);
        for (var node = 0; node < ByNode.Rows; node++)
            LagBlocks.Accumulate(ByNode.RowSpan(node), running.RowSpan(node));
        return running;
    }
}

/// <summary>One draw of what a site does not share with the nodes.</summary>
/// <param name="Node">The node whose residuals it takes.</param>
/// <param name="Row">The row from which it takes them.</param>
/// <param name="Level">The error in its level, in standard errors.</param>
internal readonly record struct Loan(int Node, int Row, double Level);
