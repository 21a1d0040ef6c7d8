namespace GraphSupOU.Functional;

/// <summary>One family's fit to the <see cref="IncrementMoments"/> under a given weight.</summary>
internal sealed class IncrementCandidate
{
    private readonly IncrementMoments moments;
    private readonly Matrix whitener;
    private readonly int[] interior;

    public IncrementCandidate(IncrementMoments moments, ParameterSpace space, Matrix whitener, double[]? start = null)
    {
        (this.moments, this.whitener, Space) = (moments, whitener, space);
        double[] Residuals(double[] point) => whitener.Times(Errors(point));
        double Loss(double[] point) => Minimiser.SumOfSquares(Residuals(point));
        var starts = start is null ? space.BestStarts(Loss, space.Dimension > 3 ? 2 : 1, -0.6, 0.2) : [start];
        Minimum = space.InStandardOrder(space.Minimiser.Guided(Loss, point =>
        {
            var (slopes, here) = (whitener * Slopes(point, Enumerable.Range(0, point.Length).ToArray()), Residuals(point));
            return (Vectors.Scaled(2, slopes.Transpose().Times(here)), MatrixProduct.Gram(slopes.View.Transposed, 2));
        }, starts, 1e-3));
        interior = [.. Enumerable.Range(0, space.Dimension).Except(space.AtBound(Minimum.Point))];
    }

    public ParameterSpace Space { get; }

    public Minimum Minimum { get; }

    /// <summary>The sample's moments less the fitted ones.</summary>
    public double[] Misfit => Errors(Minimum.Point);

    /// <summary>The covariance of the sample's moments about the fitted ones.</summary>
    public Matrix Covariance => field ??= moments.Covariance(new IncrementModel(moments, Space.At(Minimum.Point)!).Expected);

    /// <summary>The covariance of <see cref="Misfit"/>, which the fit has made smaller in some directions.</summary>
    public Matrix MisfitCovariance => (Matrix.Identity(moments.Count) - Gradient * Influence).Sandwich(Covariance);

    /// <summary>What each parameter costs in the criterion: 1 if the weight is the efficient one, and more if it is not.</summary>
    public double CostOfParameter =>
        Math.Max(1, Vectors.Dot(Information.Data, Influence.Sandwich(Covariance).Data) / Math.Max(interior.Length, 1));

    private Matrix Gradient => field ??= Slopes(Minimum.Point, interior);

    private Matrix Information => field ??= MatrixProduct.Gram((whitener * Gradient).View.Transposed);

    /// <summary>The change in the estimates for a change in the moments.</summary>
    private Matrix Influence =>
        field ??= Semidefinite.PseudoInverse(Information, 1e-10).Inverse * (whitener * Gradient).Transpose() * whitener;

    public Fit WithIntervals(Fit fit, double level)
    {
        if (Cholesky.Of(Information, 1e-10) is { Succeeded: false } flat)
            return (fit with { IntervalMethod = "None, because the parameters are not identified." }).Warn(
                FitWarnings.NotIdentified([Space.NameOf(interior[flat.FailedAt])])
            );

        // The weight was fitted to the same noise that the covariance measures, which then looks smaller than it is.
        var scales = moments.Scales.Length;
        var used = (scales + 1.0) / IncrementMoments.PerScale + (IncrementMoments.PerScale + 1.0) / scales;
        var covariance = (1 + 2 * used / moments.Degrees) * Influence.Sandwich(Covariance);
        return Space.WithIntervals(fit, Minimum.Point, interior, covariance, level, moments.Degrees) with
        {
            IntervalMethod = Invariant(
                $"{100 * level:0.#}% sandwich intervals from moments of increments, valid for any memory, with their variance from {moments.Degrees} cosines and t critical values."
            ),
        };
    }

    private double[] Errors(double[] point)
    {
        if (Space.At(point) is not { } candidate)
            return Vectors.Create(moments.Count, _ => double.NaN);
        var errors = Vectors.Scaled(-1, new IncrementModel(moments, candidate).Expected(moments.Table));
        Vectors.AddScaled(1, moments.Sample, errors);
        return errors;
    }

    /// <summary>The slopes of the errors along some coordinates, with one column each.</summary>
    private Matrix Slopes(double[] point, int[] coordinates)
    {
        const double Step = 1e-5;
        var here = Errors(point);
        var moved = Array.ConvertAll(coordinates, k => Errors([.. point.Select((value, i) => i == k ? value + Step : value)]));
        return Matrix.Create(moments.Count, coordinates.Length, (moment, k) => (moved[k][moment] - here[moment]) / Step);
    }
}
