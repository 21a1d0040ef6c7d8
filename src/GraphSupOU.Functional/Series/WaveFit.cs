namespace GraphSupOU.Functional;

/// <summary>The least-squares fit of some waves. Its normal equations are solved once, for any values at the same rows.</summary>
internal sealed class WaveFit
{
    private readonly Matrix waves;

    /// <summary>The waves with zeros at the rows that the fit does not see, and the inverse of their sums of products.</summary>
    private readonly Matrix seen, inverse;

    /// <param name="waves">The waves, one to a row, with a constant among them.</param>
    /// <param name="heldOut">A block of rows that the fit does not see.</param>
    /// <param name="ridge">What is added to each wave's sum of squares.</param>
    public WaveFit(Matrix waves, TimeBlock heldOut = default, double ridge = 0)
    {
        this.waves = waves;
        seen = heldOut.Length == 0 ? waves : waves.Copy();
        for (var k = 0; k < seen.Rows; k++)
            seen.RowSpan(k)[heldOut.Range].Clear();
        inverse = new NormalEquations(MatrixProduct.Gram(seen.View), Matrix.Identity(waves.Rows)).Solve(ridge);
    }

    /// <summary>Takes the fit out of some values, and gives the weight of each wave.</summary>
    public double[] RemoveFrom(Span<double> values)
    {
        var weights = inverse.Times(seen.Times(values));
        Vectors.AddScaled(-1, waves.WeightedRows(weights), values);
        return weights;
    }

    /// <summary>Takes the fit out of each row of some values.</summary>
    public Matrix RemoveFrom(Matrix values)
    {
        MatrixProduct.Add(-1, (MatrixProduct.Of(values.View, seen.View.Transposed) * inverse).View, waves.View, values.View);
        return values;
    }
}
