namespace GraphSupOU.Functional;

/// <summary>Whether the covariates of a regression suit the rows that are to be forecast.</summary>
internal static class CovariateReach
{
    /// <summary>The error for a covariate that is not known ahead, and whose shifts a horizon does not allow; or null.</summary>
    public static Error? CheckHorizon(ValueList<Adjustment> adjustments, int horizon) =>
        TermsOf(adjustments).FirstOrDefault(term => !term.IsKnownAhead && term.Shifts.Max() > -horizon) is { } late
            ? new CodedError(
                "covariate-not-known",
                Invariant(
                    $"The covariate '{late.Name}' is not known ahead, so its shift of {late.Shifts.Max()} allows a horizon of {-late.Shifts.Max()} at most, and not {horizon}. "
                ) + Invariant($"Shorten the horizon, or fit with 'shifts' of {-horizon} and earlier.")
            )
            : null;

    /// <summary>The error for the first covariate that lacks a value which the last row or the forecast needs, or null.</summary>
    /// <param name="adjustments">The forecaster's adjustments.</param>
    /// <param name="future">The context of the first row to forecast.</param>
    /// <param name="horizon">The number of rows.</param>
    /// <param name="nodes">The names of the nodes.</param>
    /// <param name="describe">A row, counted from that first one, in words.</param>
    public static Error? CheckValues(
        ValueList<Adjustment> adjustments,
        AdjustmentContext future,
        int horizon,
        ValueList<string> nodes,
        Func<long, string> describe
    )
    {
        foreach (var term in TermsOf(adjustments).Where(term => term.Kind == TermKind.Values))
        {
            var input = future.Inputs.First(input => input.Name == term.Name);
            var (first, last) = (term.Shifts.Min() - 1, horizon - 1 + term.Shifts.Max());
            var needs = $"A forecast of {horizon} rows needs it from {describe(first)} or earlier, and it must reach {describe(last)}.";
            if (input.FirstRow > future.FirstRow + first || input.EndRow <= future.FirstRow + last)
                return new CodedError(
                    "covariate-too-short",
                    $"The covariate '{term.Name}' runs from {describe(input.FirstRow - future.FirstRow)} to {describe(input.EndRow - 1 - future.FirstRow)}. {needs} "
                        + "Add those rows, shorten the horizon, or end the series earlier with 'to'."
                );
            var gaps =
                from node in Enumerable.Range(0, input.Values.Rows)
                from row in term.Shifts.SelectMany(shift => Enumerable.Range(shift, horizon)).Distinct().Order()
                where double.IsNaN(input.At(future.FirstRow + row, node))
                select $"{describe(row)}{(input.Values.Rows > 1 ? $" at node '{nodes[node]}'" : "")}";
            if (gaps.FirstOrDefault() is { } gap)
                return new CodedError(
                    "covariate-too-short",
                    $"The covariate '{term.Name}' has no value for {gap}. {needs} Fill the gap, or shorten the horizon."
                );
        }
        return null;
    }

    /// <summary>The error for a forecast that reaches a year after the last holiday that is listed, or null.</summary>
    public static Error? CheckHolidays(ValueList<Adjustment> adjustments, AdjustmentContext future, int horizon) =>
        (from regression in adjustments.OfType<Regression>()
         from term in regression.Terms
         where term.Kind == TermKind.Holidays && regression.Time!.DaysOf(future.FirstRow + horizon - 1).First.Year > term.Dates[^1].Year
         select new CodedError(
             "holidays-end",
             $"The list of holidays ends in {term.Dates[^1].Year}, and the forecast goes on after that. Give a longer list in 'holidays', or shorten the horizon."
         )).FirstOrDefault();

    /// <summary>The warnings for values unlike any in training.</summary>
    public static IEnumerable<Warning> Doubts(ValueList<Adjustment> adjustments, AdjustmentContext future, int horizon)
    {
        foreach (var regression in adjustments.OfType<Regression>())
            foreach (var term in regression.Terms)
            {
                if (term.Kind != TermKind.Values)
                    continue;

                // A line is trusted for some way past its data, and a curve is not.
                var margin = term.Width > 1 ? 0 : term.Range.Upper - term.Range.Lower;
                var beyond = Enumerable
                    .Range(0, regression.Coefficients.Rows)
                    .SelectMany(node => term.ValuesAt(node, future, horizon, term.Shifts.Max(), null))
                    .Where(value => value < term.Range.Lower - margin || value > term.Range.Upper + margin);
                foreach (var value in beyond.Take(1))
                    yield return new(
                        WarningCodes.CovariateBeyondRange,
                        $"The covariate '{term.Name}' reaches {Wording.Number(value)}, but ran from {Wording.Number(term.Range.Lower)} to {Wording.Number(term.Range.Upper)} in training. "
                            + "Beyond that its response goes on in a straight line, which is a guess. Check its units."
                    );
            }
    }

    /// <summary>What a backtest's scores assume, or null if it has no covariates that are known ahead.</summary>
    public static Warning? TakenAsKnown(ValueList<Adjustment> adjustments) =>
        TermsOf(adjustments).Where(term => term is { Kind: TermKind.Values, IsKnownAhead: true }).Select(term => term.Name).ToArray()
            is [_, ..] names
            ? new(
                WarningCodes.CovariatesTakenAsKnown,
                $"The future values of the covariates {Wording.Names(names)} were taken as known at every origin. "
                    + "If they are measurements, or forecasts issued after the origin, real errors will be larger."
            )
            : null;

    private static IEnumerable<Term> TermsOf(ValueList<Adjustment> adjustments) =>
        adjustments.OfType<Regression>().SelectMany(regression => regression.Terms);
}
