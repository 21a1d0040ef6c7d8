namespace GraphSupOU.Functional;

/// <summary>Regression on covariates, which leaves a series for a graph supOU process to fit.</summary>
public static class Regressions
{
    /// <summary>With fewer rows than this for each coefficient of a node, the regression would mostly fit noise.</summary>
    private const int RowsPerCoefficient = 3;

    /// <summary>
    /// What is left of a series after a regression of each node on covariates. Any season, whether removed before or after, is fitted
    /// together with them. Forecasts put the covariates' part back, and <see cref="TimeSeries.Responses"/> describes it.
    /// </summary>
    public static Fin<TimeSeries> Regress(this TimeSeries series, IEnumerable<Covariate> covariates, Execution? execution = null)
    {
        ValueList<Covariate> given = [.. covariates];
        return Work.Run(execution, () =>
            from valid in Check.All(
             Check.That(
                 !series.Adjustments.OfType<Regression>().Any(),
                 "step-order",
                 $"The series has been regressed already. List all its covariates together."
             ),
             series.CheckRange(),
             Problem(given),
             Check.That(
                 series.Time is not null || given.All(covariate => covariate.Values is not null),
                 "no-times",
                 $"Weekdays and holidays need a series with timestamps."
             )
            )
            from inputs in given
                .Where(covariate => covariate.Values is not null)
                .Select(covariate => covariate.JoinTo(series.Time, series.Nodes))
                .Collect()
            let before = series.BeforeRemovals().WithoutBlankEnd() with
            {
                Inputs = inputs,
            }
            from terms in given.Select(covariate => TermOf(covariate, before)).Collect()
            from rest in Fit(before, terms, series)
            select rest
        );
    }

    /// <summary>What is wrong with some covariates' settings, whatever the data.</summary>
    internal static Error? Problem(ValueList<Covariate> covariates) =>
        Check.AtLeast(covariates.Count, 1, "The number of covariates")
        ?? Check.That(
            covariates.DistinctBy(covariate => covariate.Name).Count() == covariates.Count,
            "duplicate-name",
            $"Each covariate needs a name of its own."
        )
        ?? covariates
            .Select(covariate => CheckShifts(covariate.Name, covariate.Shifts, covariate.IsKnownAhead))
            .FirstOrDefault(error => error is not null);

    internal static Error? CheckShifts(string name, ValueList<int> shifts, bool isKnownAhead) =>
        Check.That(
            shifts.Count is >= 1 and <= 100
                && shifts.Distinct().Count() == shifts.Count
                && shifts.All(shift => shift is >= -10_000 and <= 10_000),
            $"The covariate '{name}' needs 1 to 100 different 'shifts', each within 10,000 rows."
        )
        ?? Check.That(
            isKnownAhead || shifts.Max() < 0,
            $"The covariate '{name}' is not known ahead, so its 'shifts' must be in the past: -1 or earlier to forecast one row ahead."
        );

    /// <summary>Fits the terms to a series beside the seasons of a detrended version of it, and then detrends what they leave.</summary>
    private static Fin<TimeSeries> Fit(TimeSeries before, ValueList<Term> terms, TimeSeries detrended)
    {
        var columns = terms.Sum(term => term.Columns);
        return from valid in Check.All(
                Check.That(
                    before.Rows >= Math.Max(RowsPerCoefficient * columns, 32),
                    "too-few-rows",
                    $"{before.Rows} rows are too few for {columns} coefficients at each node. Use fewer covariates or shifts, or 'shape: linear'."
                )
            )
               from fitted in RegressionFit.Of(before, terms, [.. detrended.Adjustments.Skip(before.Adjustments.Count)])
               from residuals in before.Adjust(fitted.Regression)
               from rest in detrended.Preparation.Detrenders.Aggregate((Fin<TimeSeries>)residuals, (series, detrender) =>
                   series.Bind(detrender.Remainder)
               )
               select rest with
               {
                   Preparation = rest.Preparation with
                   {
                       Responses = fitted.Responses,
                       Warnings =
                       [
                           .. rest.Preparation.Warnings,
                        .. fitted.Warnings,
                        .. Gaps(before, residuals),
                        .. LateHolidays(before, terms),
                    ],
                       Refit = new Refit(before, terms),
                   },
               };
    }

    private sealed record Refit(TimeSeries Before, ValueList<Term> Terms) : IRefit
    {
        public Fin<TimeSeries> Beside(TimeSeries detrended) => Fit(Before, Terms, detrended);
    }

    private static IEnumerable<Warning> Gaps(TimeSeries before, TimeSeries residuals)
    {
        var lost = residuals.Missing.ToArray().Sum() - before.Missing.ToArray().Sum();
        if (lost > 0)
            yield return new(
                WarningCodes.CovariateGaps,
                Invariant($"{lost:N0} values of the series have no covariate at one of its shifts, and are treated as gaps.")
            );
    }

    private static IEnumerable<Warning> LateHolidays(TimeSeries series, ValueList<Term> terms) =>
        from term in terms
        where term.Dates.Count > 0 && term.Dates[0].DayNumber - series.Time!.DaysOf(0).First.DayNumber > 366
        select new Warning(
            WarningCodes.HolidaysStart,
            Invariant($"The list of holidays starts on {term.Dates[0]:O}, over a year after the series, so no earlier day counts as one. Give a longer list.")
        );

    private static Fin<Term> TermOf(Covariate covariate, TimeSeries series)
    {
        if (covariate.Values is null)
            return new Term(covariate.Name, covariate.Dates is null ? TermKind.Weekday : TermKind.Holidays, covariate.Shifts, [0, 1])
            {
                Dates = covariate.Dates ?? [],
            };

        // Only the values that the series' own rows use are looked at, so that a backtest learns nothing from the later ones.
        var input = series.Inputs.First(input => input.Name == covariate.Name);
        var seen = Work.Map(input.Values.Rows, node =>
            Array.FindAll(Vectors.Create(series.Rows, t => input.At(t + Math.Min(covariate.Shifts.Max(), 0), node)), double.IsFinite)
        );
        var sparse = Array.FindIndex(seen, values => 2 * values.Length < series.Rows);
        if (sparse >= 0)
            return new CodedError(
                "covariate-too-short",
                $"The covariate '{covariate.Name}' has values for only {seen[sparse].Length} of the series' {series.Rows} rows{(seen.Length > 1 ? $" at node '{series.Nodes[sparse]}'" : "")}. "
                    + (
                        series.Time is { } time
                            ? $"It must cover most of {time.Format(0)} to {time.Format(series.Rows - 1)}; or shorten the series with 'from' and 'to'."
                            : "It must cover most of them."
                    )
            );
        var range = new Interval(seen.Min(values => values.Min()), seen.Max(values => values.Max()));
        if (TimeSeries.IsConstant([range.Lower, range.Upper]))
            return new CodedError(
                "constant-covariate",
                Invariant($"The covariate '{covariate.Name}' is {range.Lower} in every row, so it can explain nothing. Leave it out.")
            );
        ValueList<double> knots = covariate.Shape == ResponseShape.Spline ? Knots(seen, series.Rows) : [];
        return new Term(covariate.Name, TermKind.Values, covariate.Shifts, knots.Count > 2 ? knots : [range.Lower, range.Upper])
        {
            IsKnownAhead = covariate.IsKnownAhead,
            Range = range,
        };
    }

    /// <summary>
    /// Knots at even quantiles, more for a longer series. A value that is common, such as no rain, counts for one gap only.
    /// </summary>
    private static ValueList<double> Knots(double[][] seen, int rows)
    {
        var count = rows < 300 ? 4 : rows < 2000 ? 5 : 7;
        var step = seen.Sum(values => (long)values.Length) / 200_000 | 1;
        double[] sorted = [.. seen.SelectMany(values => values.Where((_, t) => t % step == 0)).Order()];
        var most = Math.Max(sorted.Length / (2 * count), 1);
        double[] thinned = [.. sorted.Where((value, i) => i < most || sorted[i - most] != value)];
        return [.. Enumerable.Range(0, count).Select(k => thinned[(int)((0.01 + 0.98 * k / (count - 1)) * thinned.Length)]).Distinct()];
    }
}
