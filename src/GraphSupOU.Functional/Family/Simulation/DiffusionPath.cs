namespace GraphSupOU.Functional;

/// <summary>Adds exact paths of Gaussian OU processes, read at instants or as means over the rows, to the states of a flow.</summary>
internal sealed class DiffusionPath
{
    /// <summary>The rows whose shocks are drawn in one matrix product.</summary>
    private const int Stretch = 512;

    private readonly Flow flow;
    private readonly Matrix states;
    private readonly SimulationOptions options;
    private readonly SeededRandom random;

    /// <summary>The stationary variance V, in the flow's basis, and a square root of it.</summary>
    private readonly Matrix variance;
    private readonly Matrix startRoot;

    public DiffusionPath(Flow flow, Matrix states, Matrix nodeVariance, SimulationOptions options, SeededRandom random)
    {
        this.flow = flow;
        this.states = states;
        this.options = options;
        this.random = random;
        variance = Unpadded(flow.Enter(Unpadded(flow.Enter(nodeVariance.View)).View.Transposed));
        startRoot = Semidefinite.Root(variance);
    }

    private bool IsAveraged => options.Sampling == Sampling.Average;

    /// <summary>Adds a multiple of the process whose rate times the time between rows is a given age.</summary>
    public void Add(double age, double scale)
    {
        var step = flow.Step(age);
        var state = Start(age, scale, step);

        // The first block of the root moves the state. With means, the second is what a row's own shocks add to it.
        var root = IsAveraged ? RootForMeans(age) : Semidefinite.Root(flow.Innovation(variance, age));
        var normals = new Matrix(Stretch, root.Columns);
        var shocks = new Matrix(Stretch, flow.Stride);
        for (var start = 0; start < states.Rows; start += Stretch)
        {
            Work.ThrowIfCancelled();
            var count = Math.Min(Stretch, states.Rows - start);
            var drawn = normals.View.RowRange(0, count);
            random.FillNormal(normals.Data.AsSpan(0, count * root.Columns));
            Array.Clear(shocks.Data);
            MatrixProduct.Add(scale, drawn, root.View.RowRange(0, flow.Size).Transposed, shocks.View.Block(0, count, 0, flow.Size));
            if (IsAveraged)
                MatrixProduct.Add(
                    scale,
                    drawn,
                    root.View.RowRange(flow.Size, flow.Size).Transposed,
                    states.View.Block(start, count, 0, flow.Size)
                );
            for (var t = 0; t < count; t++)
            {
                // A row's shocks move its own reading, but only the next row's starting state.
                if (!IsAveraged)
                    Vectors.AddScaled(1, shocks.RowSpan(t), state);
                flow.Advance(state, step, states.RowSpan(start + t));
                if (IsAveraged)
                    Vectors.AddScaled(1, shocks.RowSpan(t), state);
            }
        }
    }

    /// <summary>What the time before the first row adds to that row.</summary>
    private double[] Start(double age, double scale, double[] step)
    {
        var state = new Matrix(1, flow.Stride);
        if (options.BurnIn is not null)
            return state.Data;
        var normals = new double[flow.Size];
        random.FillNormal(normals);
        Vectors.Affine(scale, startRoot.Times(normals), 0, state.Data);
        if (IsAveraged)
            flow.Average(state, [age]);
        else
            flow.Advance(state.Data, step, new double[flow.Stride]);
        return state.Data;
    }

    /// <summary>
    /// A square root of the joint covariance of A·ε and η. Here X_n = F·X_(n−1) + ε, and the mean over row n is A·X_(n−1) + η, with
    /// F = exp(K·age) and A its mean over the row. With H its tapered mean, stationarity gives var η = HV + VHᵀ − AVAᵀ and
    /// cov(ε, η) = AV − FVAᵀ.
    /// </summary>
    private Matrix RootForMeans(double age)
    {
        var d = flow.Size;
        var ages = Vectors.Create(d, _ => age);
        Matrix Left(Matrix right, Action<Matrix> apply)
        {
            var columns = new Matrix(d, flow.Stride);
            right.View.Transposed.CopyTo(columns.View);
            apply(columns);
            return Unpadded(columns).Transpose();
        }
        Matrix Mean(Matrix right) => Left(right, columns => flow.Average(columns, ages));

        var meanVariance = Mean(variance);
        var tapered = Left(variance, columns => flow.Average(columns, ages, tapered: true));
        var cross = Mean(meanVariance - Left(meanVariance.Transpose(), columns => flow.Fade(columns, ages)));
        var joint = new Matrix(2 * d, 2 * d);
        Mean(Mean(flow.Innovation(variance, age)).Transpose()).View.CopyTo(joint.View.Block(0, d, 0, d));
        cross.View.CopyTo(joint.View.Block(0, d, d, d));
        cross.View.Transposed.CopyTo(joint.View.Block(d, d, 0, d));
        (tapered + tapered.Transpose() - Mean(meanVariance.Transpose())).View.CopyTo(joint.View.Block(d, d, d, d));
        return Semidefinite.Root(joint.Symmetrised());
    }

    private Matrix Unpadded(Matrix padded) => padded.View.ColumnRange(0, flow.Size).ToMatrix();
}
