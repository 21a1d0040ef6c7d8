namespace GraphSupOU.Functional;

/// <summary>
/// Values for the gaps in a series. A straight line or a best guess would be smoother than the data, and make the memory look longer.
/// So each gap is a random draw, given the values around it, from an autoregression on the node's own past and on the nodes that
/// move most like it. The draws depend on nothing but the data.
/// </summary>
internal static class GapFilling
{
    private const int MostLags = 8,
        MostPartners = 4;

    /// <summary>Two dozen coefficients gain nothing from more rows than this.</summary>
    private const int MostCases = 3000;

    /// <summary>A copy of a series' values, one row per node, with every gap filled.</summary>
    public static Matrix Draw(TimeSeries series)
    {
        var (d, rows, observed) = (series.Nodes.Count, series.Rows, series.ByNode);
        var means = Work.Map(d, node => series.Missing[node] < rows ? Vectors.MeanOfPresent(observed.RowSpan(node)) : 0);
        var current = observed.Copy();
        Work.For(d, node =>
        {
            Vectors.Affine(1, current.RowSpan(node), -means[node], current.RowSpan(node));
            Interpolate(current.RowSpan(node));
        });
        int[] gappy =
        [
            .. series.Order
                .Where(node =>
                    series.Missing[node] > 0 && rows - series.Missing[node] >= 30 && !TimeSeries.IsConstant(observed.RowSpan(node))
                ),
        ];
        var partners = Partners(current, gappy);

        // Each pass refits on the draws of the one before. The first uses no partners, whose own gaps are still straight lines.
        var gaps = Work.Map(gappy.Length, k => Enumerable.Range(0, rows).Where(t => double.IsNaN(observed[gappy[k], t])).ToArray());
        for (var pass = 0; pass < 3; pass++)
            for (var k = 0; k < gappy.Length; k++)
            {
                Work.Report("filling gaps", pass * gappy.Length + k, 3 * gappy.Length);
                Redraw(current, gappy[k], gaps[k], pass == 0 ? [] : partners[k], new SeededRandom(SeededRandom.Split(pass, k)));
            }
        Work.For(d, node =>
        {
            for (var t = 0; t < rows; t++)
                current[node, t] = double.IsNaN(observed[node, t]) ? current[node, t] + means[node] : observed[node, t];
        });
        return current;
    }

    /// <summary>Bridges each gap with a straight line, and repeats the nearest value at the ends.</summary>
    public static void Interpolate(Span<double> values)
    {
        for (int start; (start = values.IndexOf(double.NaN)) >= 0;)
        {
            var end = start;
            while (end < values.Length && double.IsNaN(values[end]))
                end++;
            var after =
                end < values.Length ? values[end]
                : start > 0 ? values[start - 1]
                : 0;
            var before = start > 0 ? values[start - 1] : after;
            for (var t = start; t < end; t++)
                values[t] = before + (after - before) * (t - start + 1) / (end - start + 1);
            values = values[(end - 1)..];
        }
    }

    /// <summary>For each node with gaps, the others whose changes, or whose levels, are most correlated with its own.</summary>
    private static int[][] Partners(Matrix values, int[] gappy)
    {
        if (values.Columns < 200)
            return Array.ConvertAll(gappy, _ => Array.Empty<int>());
        var count = Math.Min(values.Columns - 1, MostCases);
        var changes = MatrixProduct.Gram(Matrix.Create(values.Rows, count, (node, t) => values[node, t + 1] - 0.8 * values[node, t]).View);
        return Array.ConvertAll(gappy, node =>
            Enumerable
                .Range(0, values.Rows)
                .Where(other => other != node && changes[other, other] > 0)
                .OrderByDescending(other => Math.Abs(changes[node, other]) / Math.Sqrt(changes[other, other]))
                .Take(MostPartners)
                .ToArray()
        );
    }

    /// <summary>
    /// Fits x_t = Σ aₖ·x_{t−k} + (the partners at t − 2 to t + 1) + e_t, and draws the gaps from their Gaussian law given all else.
    /// </summary>
    private static void Redraw(Matrix values, int node, int[] gaps, int[] partners, SeededRandom random)
    {
        int rows = values.Columns,
            lags = Math.Min(MostLags, (rows - gaps.Length) / 15);
        (int Node, int Lag)[] terms =
        [
            .. Enumerable.Range(1, lags).Select(lag => (node, lag)),
            .. partners.SelectMany(other => Enumerable.Range(-1, 4).Select(lag => (other, lag))),
            (node, 0),
        ];

        // Only rows whose target was observed are fitted.
        var seen = new int[rows - gaps.Length];
        for (int t = 0, passed = 0; t < rows; t++)
            if (passed < gaps.Length && gaps[passed] == t)
                passed++;
            else
                seen[t - passed] = t;
        var cases = Matrix.Unset(terms.Length, Math.Min(seen.Length, MostCases));
        for (var i = 0; i < cases.Columns; i++)
            seen[i] = seen[(long)i * seen.Length / cases.Columns];
        Work.For(terms.Length, k =>
        {
            Span<double> source = values.RowSpan(terms[k].Node), picked = cases.RowSpan(k);
            for (var i = 0; i < picked.Length; i++)
                picked[i] = seen[i] - terms[k].Lag is >= 0 and var t && t < rows ? source[t] : 0;
        });
        var coefficients = NormalEquations.Of(cases.View).Solve().Data;
        double[] weights = [.. Vectors.Scaled(-1, coefficients), 1], errors = new double[rows];
        var spread = Vectors.Norm(cases.WeightedRows(weights)) / Math.Sqrt(Math.Max(cases.Columns - coefficients.Length, 1));
        foreach (var (k, (source, lag)) in terms.Index())
        {
            var length = rows - Math.Abs(lag);
            Vectors.AddScaled(weights[k], values.RowSpan(source).Slice(Math.Max(-lag, 0), length), errors.AsSpan(Math.Max(lag, 0), length));
        }

        // Moving the gaps by u adds filter * u to the errors, so u is Gaussian with a banded precision LLᵀ.
        double[] filter = [1, .. Vectors.Scaled(-1, coefficients.AsSpan(0, lags))];
        var band = BandedFactor(filter, gaps, rows);
        var moves = new double[gaps.Length];
        for (var i = 0; i < gaps.Length; i++)
        {
            var reach = Math.Min(filter.Length, rows - gaps[i]);
            moves[i] = -Vectors.Dot(filter.AsSpan(0, reach), errors.AsSpan(gaps[i], reach));
            for (var back = 1; back <= Math.Min(lags, i); back++)
                moves[i] -= band[i, back] * moves[i - back];
            moves[i] /= band[i, 0];
        }
        for (var i = gaps.Length - 1; i >= 0; i--)
        {
            moves[i] += spread * random.NextNormal();
            for (var ahead = 1; ahead <= Math.Min(lags, gaps.Length - 1 - i); ahead++)
                moves[i] -= band[i + ahead, ahead] * moves[i + ahead];
            values[node, gaps[i]] += moves[i] /= band[i, 0];
        }
    }

    /// <summary>
    /// The Cholesky factor of the filter's Gram matrix at the gaps. Entry (i, k) is the one k places left of the diagonal.
    /// </summary>
    private static Matrix BandedFactor(double[] filter, int[] gaps, int rows)
    {
        var band = new Matrix(gaps.Length, filter.Length);
        for (var i = 0; i < gaps.Length; i++)
        {
            // Gaps that are further apart than the filter is long have nothing to do with each other.
            var reach = 0;
            while (reach < i && gaps[i] - gaps[i - reach - 1] < filter.Length)
                reach++;
            for (var back = reach; back >= 0; back--)
            {
                int apart = gaps[i] - gaps[i - back],
                    overlap = Math.Min(filter.Length - apart, rows - gaps[i]);
                var entry = Vectors.Dot(filter.AsSpan(0, overlap), filter.AsSpan(apart, overlap));
                for (var further = back + 1; further <= reach; further++)
                    entry -= band[i, further] * band[i - back, further - back];
                band[i, back] = back == 0 ? Math.Sqrt(Math.Max(entry, 1e-12)) : entry / band[i - back, 0];
            }
        }
        return band;
    }
}
