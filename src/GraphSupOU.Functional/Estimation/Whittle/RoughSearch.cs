namespace GraphSupOU.Functional;

/// <summary>
/// A quick search for the minimum of the Whittle loss, good enough to compare families. It takes Fisher scoring steps, which need
/// one spectrum for each parameter where a Newton step needs one for each pair.
/// </summary>
internal sealed class RoughSearch(ModeSeries data, ParameterSpace space)
{
    /// <summary>The decimal places of the spectra. The loss is then right to well within one unit of log likelihood.</summary>
    private const double Digits = 6;

    /// <summary>The search stops once a step gains less log likelihood than this.</summary>
    private const double LeastGain = 0.02;

    private const double Step = 1e-3;
    private const int Starts = 2;

    private (double[] Point, Matrix? Spectra)? last;

    /// <summary>The minimum, from the best of the family's starts at some network effects.</summary>
    public Minimum Run(params double[] effects)
    {
        var starts = space.BestStarts(Loss, space.Dimension > 3 ? Starts : 1, effects);
        return space.Minimiser.Guided(Loss, Derivatives, starts, LeastGain / data.Terms);
    }

    private double Loss(double[] point)
    {
        last = (point, Spectra(point));
        if (last.Value.Spectra is not { } spectra)
            return double.NaN;
        return data
            .Active.Select((mode, i) => new ModeSpectrum([.. spectra.RowSpan(i)], 1, 0).Loss(data.Periodograms[mode], data.Grid.Shares))
            .Average();
    }

    /// <summary>With ψ the slopes of log f, the gradient is the mean of ψ·(1 − I/f), and the expected Hessian the mean of ψψᵀ.</summary>
    private (double[], Matrix) Derivatives(double[] point)
    {
        var here = (last?.Point == point ? last.Value.Spectra : Spectra(point))!;
        var slopes = new Matrix(point.Length, here.Data.Length);
        for (var k = 0; k < point.Length; k++)
        {
            var slope = slopes.RowSpan(k);
            TensorPrimitives.Divide(
                (Spectra([.. point.Select((value, i) => i == k ? value + Step : value)]) ?? here).Data,
                here.Data,
                slope
            );
            TensorPrimitives.Log<double>(slope, slope);
            Vectors.Scale(1 / Step, slope);
        }

        var shares = data.Grid.Shares;
        var misfit = Matrix.Create(here.Rows, here.Columns, (i, b) => shares[b] - data.Periodograms[data.Active[i]][b] / here[i, b]);
        var weighted = Matrix.Create(slopes.Rows, slopes.Columns, (k, cell) => slopes[k, cell] * shares[cell % shares.Length]);
        var information = MatrixProduct.Of(weighted.View, slopes.View.Transposed);
        return (Vectors.Scaled(1.0 / here.Rows, slopes.Times(misfit.Data)), 1.0 / here.Rows * information);
    }

    /// <summary>Each active mode's spectrum with its best variance, one to a row; or null if the point gives no measure.</summary>
    private Matrix? Spectra(double[] point)
    {
        Work.ThrowIfCancelled();
        if (space.At(point) is not { } candidate)
            return null;
        var spectra = new ModeSpectra(data.Grid, data.Graph, candidate, Digits);
        var values = new Matrix(data.Active.Length, data.Grid.Frequencies.Length);
        for (var i = 0; i < values.Rows; i++)
            data.Spectrum(spectra, data.Active[i]).Values.CopyTo(values.RowSpan(i));
        return values;
    }
}
