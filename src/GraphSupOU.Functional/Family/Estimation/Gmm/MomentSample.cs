namespace GraphSupOU.Functional;

/// <summary>
/// The data's side of the moment function. Products are taken about the sample mean. That recombines the paper's moments linearly,
/// and keeps a large mean from swamping the covariances under an identity or diagonal weight.
/// </summary>
internal sealed class MomentSample
{
    private readonly Matrix? centred;

    public MomentSample(MomentLayout layout, SampleMoments sample)
    {
        (Layout, centred, Rows) = (layout, sample.Centred, sample.Centred.Columns - layout.Lags);
        Values = layout.Pack(sample.Mean, lag => 1.0 / Rows * MatrixProduct.Of(Window(0), Window(lag).Transposed));
    }

    /// <summary>A model's own moments, as if from an endless series.</summary>
    public MomentSample(MomentLayout layout, SupOUModel model, double delta) =>
        (Layout, Values) = (layout, layout.Pack(model.Mean.Span, lag => model.Autocovariance(-lag * delta)));

    public MomentLayout Layout { get; }

    /// <summary>The number of terms in each sample moment.</summary>
    public int Rows { get; }

    public double[] Values { get; }

    public double[] Variances => [.. Layout.Unpack(Values)[0].Diagonal()];

    /// <summary>The terms of every moment, with one row per moment and one column per time.</summary>
    public Matrix Terms()
    {
        var (terms, products) = (new Matrix(Layout.Count, Rows), Layout.Products.ToArray());
        Window(0).CopyTo(terms.View);
        Work.For(products.Length, k =>
        {
            var (lag, early, late) = products[k];
            var target = terms.RowSpan(Layout.Nodes + k);
            TensorPrimitives.Multiply<double>(centred!.RowSpan(early)[..Rows], centred.RowSpan(late).Slice(lag, Rows), target);
            if (!Layout.IsAveraged(lag))
                return;
            TensorPrimitives.MultiplyAdd<double>(centred.RowSpan(late)[..Rows], centred.RowSpan(early).Slice(lag, Rows), target, target);
            Vectors.Scale(0.5, target);
        });
        return terms;
    }

    /// <summary>The terms of one linear combination of the moments, in O(lags·d²·N) and without forming all q of them.</summary>
    public double[] Terms(double[] combination)
    {
        const int Stretch = 960;
        var (d, weights, terms) = (Layout.Nodes, Layout.Unpack(combination), new double[Rows]);
        Work.For(
            (Rows + Stretch - 1) / Stretch,
            () => new Matrix(d, Stretch),
            (index, mixed) =>
            {
                int start = index * Stretch,
                    count = Math.Min(Stretch, Rows - start);
                for (var node = 0; node < d; node++)
                    mixed.RowSpan(node).Fill(combination[node]);
                for (var lag = 0; lag < weights.Length; lag++)
                    MatrixProduct.Kernel.Add(1, weights[lag].View, Window(lag).ColumnRange(start, count), mixed.View.ColumnRange(0, count));
                var target = terms.AsSpan(start, count);
                for (var node = 0; node < d; node++)
                    TensorPrimitives.MultiplyAdd<double>(
                        centred!.RowSpan(node).Slice(start, count),
                        mixed.RowSpan(node)[..count],
                        target,
                        target
                    );
            }
        );
        return terms;
    }

    private MatrixView Window(int lag) => centred!.View.ColumnRange(lag, Rows);
}
