namespace GraphSupOU.Functional;

/// <summary>The GMM loss under one weight, as a function of π and c alone: μ and Σ are profiled out by linear least squares.</summary>
internal sealed record GmmProblem(
    MomentSample Sample,
    LevyParameters Levy,
    ParameterSpace Space,
    Graph Graph,
    MomentWeight Weight
)
{
    public ModelMoments? ModelAt(double[] point) =>
        Space.At(point) is { } candidate ? new ModelMoments(Sample.Layout, Levy, Graph, candidate) : null;

    /// <summary>The best linear parameters for a model, and the whitened moment function that they leave.</summary>
    public (double[] Linear, double[] Residual) Profile(ModelMoments model)
    {
        // A free mean is first set to the sample's, so that a huge one does not set the solver's tolerance.
        double[] start = new double[Levy.Count],
            gap = [.. Sample.Values];
        if (Levy.MeanIsFree)
        {
            gap.AsSpan(0, Graph.Size).CopyTo(start);
            gap.AsSpan(0, Graph.Size).Clear();
        }
        Vectors.AddScaled(-1, model.Offset, gap);
        var (step, residual) = Weight.Project(model, gap);
        Vectors.AddScaled(1, step, start);
        return (start, residual);
    }

    /// <summary>The derivative of the model's moments along each coordinate, with the linear parameters held.</summary>
    public double[][] Jacobian(double[] point, double[] linear) =>
        Minimiser.Jacobian(
            at =>
            {
                var model = ModelAt(at) ?? ModelAt(point)!;
                var moments = model.Apply(linear);
                Vectors.AddScaled(1, model.Offset, moments);
                return moments;
            },
            point
        );

    /// <summary>The minimum from the best of the family's starts, or from an earlier minimum.</summary>
    public Minimum Minimise(Minimum? from = null)
    {
        var evaluations = 0;
        double[] Residuals(double[] point)
        {
            Work.Report("matching moments", ++evaluations, evaluations + 50);
            return ModelAt(point) is { } model ? Profile(model).Residual : Vectors.Scaled(double.NaN, Sample.Values);
        }

        var starts = from is null
            ? Space.BestStarts(point => Minimiser.SumOfSquares(Residuals(point)), Math.Clamp(Space.Dimension - 1, 1, 4), -0.5, 0.2)
            : [from.Point];
        return Space.InStandardOrder(Space.Minimiser.LeastSquares(Residuals, starts));
    }
}
