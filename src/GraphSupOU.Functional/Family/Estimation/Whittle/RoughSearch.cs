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
            .Groups.Select(
                (group, i) => group.Share * new ModeSpectrum([.. spectra.RowSpan(i)], 1, 0).Loss(group.Periodogram, data.Grid.Shares)
            )
            .Sum();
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

        var (shares, groups) = (data.Grid.Shares, data.Groups);
        var weights = Matrix.Create(here.Rows, here.Columns, (i, b) => groups[i].Share * shares[b]);
        var misfit = Matrix.Create(here.Rows, here.Columns, (i, b) =>
            groups[i].Share * (shares[b] - groups[i].Periodogram[b] / here[i, b])
        );
        var weighted = new Matrix(slopes.Rows, slopes.Columns);
        for (var k = 0; k < slopes.Rows; k++)
            TensorPrimitives.Multiply<double>(slopes.RowSpan(k), weights.Data, weighted.RowSpan(k));
        return (slopes.Times(misfit.Data), MatrixProduct.Of(weighted.View, slopes.View.Transposed));
    }

    /// <summary>Each active mode's spectrum with its best variance, one to a row; or null if the point gives no measure.</summary>
    private Matrix? Spectra(double[] point)
    {
        Work.ThrowIfCancelled();
        if (space.At(point) is not { } candidate)
            return null;
        var spectra = new ModeSpectra(data.Grid, data.Graph, candidate, Digits);
        var values = new Matrix(data.Groups.Length, data.Grid.Frequencies.Length);
        foreach (var (i, group) in data.Groups.Index())
            ModeSpectrum
                .Profile(spectra.Of(group.Eigenvalue), spectra.Noise * group.NoiseGain, group.Periodogram, data.Grid.Shares)
                .Values.CopyTo(values.RowSpan(i));
        return values;
    }
}
