namespace GraphSupOU.Functional;

/// <summary>The part of each node that covariates explain, which was subtracted.</summary>
/// <param name="Terms">The covariates.</param>
/// <param name="Coefficients">One row per node, and one column for each term, shift and column of that term, in that order.</param>
/// <param name="Time">The timestamps of the training series, which calendar effects read.</param>
internal sealed record Regression(ValueList<Term> Terms, Matrix Coefficients, TimeAxis? Time) : Adjustment
{
    /// <summary>The terms whose values must be given.</summary>
    public IEnumerable<Term> Given => Terms.Where(term => term.Kind == TermKind.Values);

    internal override bool IsAdditive => true;

    internal override bool NeedsPlace => Time is not null;

    /// <summary>A node's design at a series' rows, with one row per coefficient, and then its target.</summary>
    public static Matrix Design(ValueList<Term> terms, int node, TimeSeries series)
    {
        var (design, next) = (new Matrix(terms.Sum(term => term.Columns) + 1, series.Rows), 0);
        foreach (var (term, column, values) in Columns(terms, node, series.ContextAt(0), series.Rows, series.Time))
            term.Basis(column, values, design.RowSpan(next++));
        series.ByNode.RowSpan(node).CopyTo(design.RowSpan(next));
        return design;
    }

    internal override string Describe(TimeAxis? time) => $"a regression on {Wording.List(Terms.Select(term => term.Name))}";

    internal override Error? Problem(TimeSeries series, AdjustmentContext context)
    {
        string[] absent = [.. Given.Select(term => term.Name).Except(context.Inputs.Select(input => input.Name))];
        return Check.That(
            absent.Length == 0,
            "missing-covariate",
            $"The model needs the values of {Wording.Names(absent)}, for the latest rows and for those to be forecast. Give each in 'covariates', or as --covariate {absent.FirstOrDefault()}=FILE."
        );
    }

    internal override Func<int, double[]> PartAt(AdjustmentContext context, int rows) =>
        node =>
        {
            var (part, basis) = (new double[rows], new double[rows]);
            foreach (var (k, (term, column, values)) in Columns(Terms, node, context, rows, Time).Index())
            {
                term.Basis(column, values, basis);
                Vectors.AddScaled(Coefficients[node, k], basis, part);
            }
            return part;
        };

    /// <summary>For each coefficient in turn: its term, which of that term's columns it has, and the shifted values.</summary>
    private static IEnumerable<(Term, int, double[])> Columns(
        ValueList<Term> terms,
        int node,
        AdjustmentContext context,
        int rows,
        TimeAxis? time
    ) =>
        from term in terms
        from shift in term.Shifts
        let values = term.ValuesAt(node, context, rows, shift, time)
        from column in Enumerable.Range(0, term.Width)
        select (term, column, values);
}
