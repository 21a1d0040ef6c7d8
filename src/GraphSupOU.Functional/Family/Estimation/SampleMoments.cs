namespace GraphSupOU.Functional;

/// <summary>A series' mean, and its values about that mean with one row per node.</summary>
internal sealed record SampleMoments(double[] Mean, Matrix Centred)
{
    /// <summary>V̂, with the divisor N − 1.</summary>
    public Matrix Variance() => MatrixProduct.Gram(Centred.View, 1.0 / (Centred.Columns - 1));

    public static SampleMoments Of(TimeSeries series)
    {
        var values = Gaps.Filled(series);
        var centred = Matrix.Unset(values.Rows, values.Columns);
        var mean = Work.Map(values.Rows, node =>
        {
            var level = Vectors.Mean(values.RowSpan(node));
            if (TimeSeries.IsConstant(values.RowSpan(node)))
                centred.RowSpan(node).Clear();
            else
                Vectors.Affine(1, values.RowSpan(node), -level, centred.RowSpan(node));
            return level;
        });
        return new SampleMoments(mean, centred);
    }

    /// <summary>The latest rows about their own mean: all, unless their products over all pairs of nodes cost too much.</summary>
    public static Matrix Latest(TimeSeries series)
    {
        const double MostWork = 1e10;
        var rows = (int)Math.Min(series.Rows, Math.Max(MostWork / series.Nodes.Count / series.Nodes.Count, 2000));
        var values = Gaps.Filled(series).View.ColumnRange(series.Rows - rows, rows).ToMatrix();
        return values.RowsLess(values.RowMeans());
    }
}
