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

    /// <summary>A node's design at consecutive rows, with one row per coefficient.</summary>
    public static Matrix Design(ValueList<Term> terms, int node, AdjustmentContext context, int rows, TimeAxis? time)
    {
        var (design, next) = (new Matrix(terms.Sum(term => term.Columns), rows), 0);
        foreach (var term in terms)
            foreach (var values in term.Shifts.Select(shift => term.ValuesAt(node, context, rows, shift, time)))
                for (var k = 0; k < term.Width; k++)
                    term.Basis(k, values, design.RowSpan(next++));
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
        node => Design(Terms, node, context, rows, Time).WeightedRows(Coefficients.RowSpan(node));
}
