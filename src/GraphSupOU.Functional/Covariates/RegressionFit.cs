namespace GraphSupOU.Functional;

/// <summary>
/// Fits a regression whose residuals have long memory. Least squares gives residuals, a supOU process is fitted to them, and both sides
/// are whitened by that process' own one-step filter and fitted again.
/// </summary>
internal sealed class RegressionFit
{
    /// <summary>The past rows in the whitening filter. What memory it leaves is still counted by the intervals.</summary>
    private const int FilterRows = 64;

    /// <summary>Two fits differ if they are further apart than this many variances, which chance gives in about 1 case in 50.</summary>
    private const double MostDistance = 6;

    /// <summary>The white noise, as a share of the residuals' variance, that is assumed as well to whiten more gently.</summary>
    private const double EasingNoise = 0.5;

    /// <summary>The share of a column's variance that must be its own, beside the season and the columns before it.</summary>
    private const double LeastOwnShare = 1e-9;

    /// <summary>The designs of as many nodes as hold this many values are kept between passes.</summary>
    private const double MostKept = 6e7;

    private readonly TimeSeries series;
    private readonly ValueList<Term> terms;
    private readonly SeasonFit seasons;
    private readonly (Matrix Rows, int[] Gaps, double[] Variances)?[] kept;
    private readonly int columns;

    private RegressionFit(TimeSeries series, ValueList<Term> terms, ValueList<Adjustment> removed)
    {
        this.series = series;
        this.terms = terms;
        columns = terms.Sum(term => term.Columns);
        seasons = new SeasonFit([.. removed.Select(WithoutWeek)], 0, series.Rows);
        kept = new (Matrix, int[], double[])?[series.Nodes.Count];
    }

    /// <summary>The regression of a series on some terms, beside the seasons among some removed parts.</summary>
    public static Fin<(Regression Regression, ValueList<Response> Responses, ValueList<Warning> Warnings)> Of(
        TimeSeries series,
        ValueList<Term> terms,
        ValueList<Adjustment> removed
    ) => new RegressionFit(series, terms, removed).Run();

    private Fin<(Regression, ValueList<Response>, ValueList<Warning>)> Run()
    {
        var nodes = series.Nodes.Count;
        var first = Work.Map(nodes, node => (Sums: NormalEquations.Of(Plain(node).View), Prepared(node).Variances), "regressing");
        if (CheckDistinct(first) is { } collinear)
            return collinear;
        var plain = new PooledCoefficients(Array.ConvertAll(first, own => own.Sums), Plain);

        var residuals = new Matrix(nodes, series.Rows);
        Work.For(nodes, node =>
        {
            var (rows, gaps, _) = Prepared(node);
            PooledCoefficients.Residuals(rows, plain.ByNode.RowSpan(node)).CopyTo(residuals.RowSpan(node));
            Array.ForEach(gaps, t => residuals[node, t] = double.NaN);
        });
        var filled = new TimeSeries(series.Nodes, Gaps.Filled(new(series.Nodes, residuals, 1)), 1);
        var (correlations, assumedWhite) = Correlations(filled);
        PooledCoefficients WhitenedFit(double addedNoise)
        {
            var filter = new YuleWalker([correlations[0] * (1 + addedNoise), .. correlations[1..]]).Filter(correlations.Length - 1);
            var known = new Matrix?[nodes];
            Matrix White(int node)
            {
                var rows = known[node] ?? Whitened(node, filter, filled.ByNode.RowSpan(node), plain.ByNode.RowSpan(node));
                known[node] = kept[node] is null ? null : rows;
                return rows;
            }
            return new PooledCoefficients(Work.Map(nodes, node => NormalEquations.Of(White(node).View), "whitening"), White);
        }

        // Whitening stresses the quickest changes. If a covariate gets those wrong, as a weather forecast does, its effect is understated.
        var white = WhitenedFit(0);
        var disagrees = plain.Distance(white) > MostDistance;
        var chosen = disagrees ? WhitenedFit(EasingNoise) : white;
        var doubt = new Warning(
            WarningCodes.EffectDependsOnSpeed,
            "Quick and slow changes in the covariates have different effects, as when a covariate is itself a forecast or acts with a delay. "
                + "The effects shown lie between the two. More 'shifts' may help, and a backtest will show how well they forecast."
        );
        return (
            new Regression(terms, chosen.ByNode, series.Time),
            ResponseTables.Of(terms, chosen, Median),
            new[] { disagrees ? doubt : null, assumedWhite }.OfType<Warning>().ToValueList()
        );
    }

    /// <summary>The weekday term stands for the waves of a week that are not those of a day.</summary>
    private Adjustment WithoutWeek(Adjustment removed)
    {
        if (removed is not HarmonicSeason waves || terms.All(term => term.Kind != TermKind.Weekday))
            return removed;
        bool IsWeekly(double frequency) =>
            7 * frequency / series.Time!.DaysPerRow() is var perWeek
            && Math.Abs(perWeek - Math.Round(perWeek)) < 1e-6
            && Math.Round(perWeek) % 7 != 0;
        return waves with { Frequencies = [.. waves.Frequencies.Where(frequency => !IsWeekly(frequency))] };
    }

    /// <summary>
    /// A node's design and then its target, with gaps bridged and seasons removed; the gaps; and each row's variance before.
    /// </summary>
    private (Matrix Rows, int[] Gaps, double[] Variances) Prepared(int node)
    {
        if (kept[node] is { } known)
            return known;
        var rows = Regression.Design(terms, node, series);
        var sums = rows.WeightedRows(Vectors.Create(rows.Rows, _ => 1));
        int[] gaps = [.. Enumerable.Range(0, series.Rows).Where(t => double.IsNaN(sums[t]))];
        var variances = new double[columns + 1];
        for (var k = 0; k <= columns; k++)
        {
            // Every column is bridged over the same rows, which keeps the regression true within them.
            Array.ForEach(gaps, t => rows[k, t] = double.NaN);
            Gaps.Bridge(rows.RowSpan(k));
            Vectors.Affine(1, rows.RowSpan(k), -Vectors.Mean(rows.RowSpan(k)), rows.RowSpan(k));
            variances[k] = Vectors.Dot(rows.RowSpan(k), rows.RowSpan(k));
        }
        var prepared = (seasons.RemoveFrom(rows), gaps, variances);
        if ((node + 1.0) * rows.Data.Length <= MostKept)
            kept[node] = prepared;
        return prepared;
    }

    private Matrix Plain(int node)
    {
        var (rows, gaps, _) = Prepared(node);
        return gaps.Length == 0 ? rows : WithoutGaps(rows.Copy(), gaps);
    }

    private static Matrix WithoutGaps(Matrix rows, int[] gaps)
    {
        for (var k = 0; k < rows.Rows; k++)
            foreach (var t in gaps)
                rows[k, t] = 0;
        return rows;
    }

    /// <summary>
    /// The filtered rows. In a gap the target is what the first fit explains plus a drawn residual, so the filter can cross it.
    /// </summary>
    private Matrix Whitened(int node, double[] filter, ReadOnlySpan<double> residuals, ReadOnlySpan<double> coefficients)
    {
        var (rows, gaps, _) = Prepared(node);
        var (white, length) = (new Matrix(rows.Rows, rows.Columns), rows.Columns - filter.Length + 1);
        for (var k = 0; k < rows.Rows; k++)
        {
            var source = k < columns ? rows.RowSpan(k) : residuals;
            Stencil.Filter(filter, source, white.RowSpan(k)[^length..]);
        }
        Vectors.AddScaled(1, white.WeightedRows(coefficients), white.RowSpan(columns));
        return WithoutGaps(white, gaps);
    }

    /// <summary>The autocorrelations of the process that is fitted to the residuals, or else those of white noise and a warning.</summary>
    private static (double[], Warning?) Correlations(TimeSeries residuals)
    {
        var estimator = new WhittleEstimator(MixingFamily.GammaRate) { Intervals = false, Sampling = Sampling.Auto };
        return estimator.Fit(residuals).Match<(double[], Warning?)>(
            fit =>
            {
                var order = Math.Min(FilterRows, residuals.Rows / 16);
                var covariances = fit.Observation.OfMode(fit.Dynamics, 0, Vectors.Create(order + 1, lag => lag));
                var variance = Vectors.Dot(residuals.ByNode.Data, residuals.ByNode.Data) / residuals.ByNode.Data.Length;
                covariances[0] += fit.NoiseVariance / Math.Max(variance - fit.NoiseVariance, 0.01 * variance);
                return (covariances, null);
            },
            error => ([1, 0], new(
                WarningCodes.ResidualMemoryUnknown,
                $"No process could be fitted to what the covariates leave, so the effects are those of plain least squares. The cause: {error.Message}"
            ))
        );
    }

    /// <summary>The error for the first term that the seasons and the terms before it explain at every node.</summary>
    private CodedError? CheckDistinct((NormalEquations Sums, double[] Variances)[] nodes)
    {
        var normal = NormalEquations.Sum(nodes.Select(node => node.Sums)).Features;
        Term[] owners = [.. terms.SelectMany(term => Enumerable.Repeat(term, term.Columns))];
        var variances = Vectors.Create(columns, k => nodes.Sum(node => node.Variances[k]));

        // A series of working days has no weekend, whose columns are then empty and are left at 0.
        bool IsUnused(int k) => owners[k].Kind == TermKind.Weekday && variances[k] == 0 && series.Time!.DaysPerRow() < 2;
        int[] used = [.. Enumerable.Range(0, columns).Where(k => !IsUnused(k))];
        if (Array.FindIndex(used, k => !(normal[k, k] > LeastOwnShare * variances[k])) is >= 0 and var flat)
            return new CodedError(
                "constant-covariate",
                $"The covariate '{owners[used[flat]].Name}' "
                    + (
                        variances[used[flat]] > 0
                            ? "only repeats with the season, so the two cannot be told apart. Leave out one of them."
                            : "does not change within the series' rows, so it can explain nothing. Leave it out."
                    )
            );
        var factor = Cholesky.Of(normal.Among(used), LeastOwnShare);
        if (factor.Succeeded)
            return null;
        var term = owners[used[factor.FailedAt]];
        string[] others =
        [
            .. terms.TakeWhile(earlier => earlier != term).Select(earlier => $"'{earlier.Name}'"),
            .. term.Shifts.Count > 1 ? ["its own other shifts"] : Array.Empty<string>(),
        ];
        return new CodedError(
            "collinear-covariates",
            $"The covariate '{term.Name}' is collinear with {(others.Length > 0 ? Wording.List(others) : "the season")}: it adds nothing to them. Leave it out, or give it fewer shifts or 'shape: linear'."
        );
    }

    private double Median(Term term)
    {
        var input = series.Inputs.First(input => input.Name == term.Name);
        var step = input.Values.Rows * (long)series.Rows / 50_000 | 1;
        return Vectors.Median(
            (
                from node in Enumerable.Range(0, input.Values.Rows)
                from t in Enumerable.Range(0, series.Rows)
                where t % step == 0
                select input.At(t, node)
            )
                .Where(double.IsFinite)
                .DefaultIfEmpty(term.Knots[0])
        );
    }
}
