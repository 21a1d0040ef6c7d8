using System.Collections.Concurrent;

namespace GraphSupOU.Functional;

/// <summary>The part of each node that covariates explain, which was subtracted.</summary>
/// <param name="Terms">The covariates.</param>
/// <param name="Coefficients">One row per node, and one column for each term, shift and column of that term, in that order.</param>
/// <param name="Time">The timestamps of the training series, which calendar effects read.</param>
internal sealed record Regression(ValueList<Term> Terms, Matrix Coefficients, TimeAxis? Time) : Adjustment
{
    private readonly Memo memo = new();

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

    internal override void Apply(int node, AdjustmentContext context, Span<double> values) =>
        Vectors.AddScaled(-1, Explained(node, context, values.Length), values);

    internal override void Undo(int node, AdjustmentContext context, Span<double> values) =>
        Vectors.AddScaled(1, Explained(node, context, values.Length), values);

    /// <summary>Quantiles and scenarios ask for the same rows many times, so each node's last answer is kept.</summary>
    private ReadOnlySpan<double> Explained(int node, AdjustmentContext context, int rows)
    {
        bool IsSame(Input one, Input other) => ReferenceEquals(one.Values, other.Values) && one.FirstRow == other.FirstRow;
        if (
            !memo.TryGetValue(node, out var known)
            || !ReferenceEquals(known.Owner, this)
            || known.Context.FirstRow != context.FirstRow
            || known.Values.Length != rows
            || !known.Context.Inputs.Zip(context.Inputs, IsSame).All(same => same)
        )
        {
            var (design, values) = (Design(Terms, node, context, rows, Time), new double[rows]);
            for (var k = 0; k < design.Rows; k++)
                Vectors.AddScaled(Coefficients[node, k], design.RowSpan(k), values);
            memo[node] = known = (this, context, values);
        }
        return known.Values;
    }

    /// <summary>All memos are equal, so that one never affects its record's equality.</summary>
    private sealed class Memo : ConcurrentDictionary<int, (Regression Owner, AdjustmentContext Context, double[] Values)>
    {
        public override bool Equals(object? obj) => obj is Memo;

        public override int GetHashCode() => 0;
    }
}
