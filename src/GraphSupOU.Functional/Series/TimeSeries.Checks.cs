namespace GraphSupOU.Functional;

// The checks of a series' sizes and variation.
public sealed partial record TimeSeries
{
    /// <summary>The error for a series that is too short for some job, which is named as the subject of a sentence.</summary>
    internal Error? CheckRows(int fewest, string job) =>
        Check.That(Rows >= fewest, "too-few-rows", $"{job} needs at least {fewest} rows, but there are {Rows}. Use a longer series.");

    /// <summary>The error for columns that never change, if there are any.</summary>
    internal Error? CheckVaries(string fix)
    {
        var constant = Nodes.Where((_, node) => IsConstant(ByNode.RowSpan(node))).ToArray();
        return Check.That(
            constant.Length == 0,
            "constant-column",
            $"No value differs from the others in rows 1 to {Rows} of {Wording.Names(constant)}. {fix}"
        );
    }

    /// <summary>The error for a node with nothing to fit: no values, or values whose fourth powers leave the range of a double.</summary>
    internal Error? CheckSizes()
    {
        bool IsUsable(int node) =>
            Vectors.Present(ByNode.RowSpan(node)) is [_, ..] seen
                && (Vectors.Norm(seen) is > 1e-60 and < 1e60 || !seen.ContainsAnyExcept(0.0));
        var usable = Work.Map(Nodes.Count, IsUsable);
        string[] wrong = [.. Nodes.Where((_, node) => !usable[node])];
        return Check.That(
            wrong.Length == 0,
            "unusable-column",
            $"The values of {Wording.Names(wrong)} are all missing, or beyond 1e60 or below 1e-60 in size. Leave them out, or rescale them."
        );
    }

    /// <summary>That error, or the one for a node that never shows how it moves from one row to the next.</summary>
    internal Error? CheckRange()
    {
        var scattered = Nodes
            .Where((_, node) => Missing[node] >= Rows / 2 && Missing[node] > 0 && Gaps.Pattern(this, node).Pairs == 0)
            .ToArray();
        return CheckSizes()
            ?? Check.That(
                scattered.Length == 0,
                "unusable-column",
                $"No two rows in a row are observed at {Wording.Names(scattered)}. Resample onto a longer step, or leave them out."
            );
    }

    /// <summary>
    /// That error, or the one for gaps that are too many to estimate a memory. On simulated paths, estimates are right with 60% of all
    /// values missing and wrong with 80%. One node may lack nearly all, if it has enough for its gaps to be drawn.
    /// </summary>
    internal Error? CheckEnoughValues()
    {
        const double MostMissing = 2.0 / 3;
        string[] sparse = [.. Nodes.Where((_, node) => Rows - Missing[node] < Math.Min(Gaps.FewestValues, Rows / 2))];
        return CheckRange()
            ?? Check.That(
                sparse.Length == 0,
                "too-many-missing",
                $"Under {Gaps.FewestValues} values are too few to show how {Wording.Names(sparse)} moves. Leave such nodes out with 'exclude'."
            )
            ?? Check.That(
                Gaps.Shares(this).All <= MostMissing,
                "too-many-missing",
                $"{100 * Gaps.Shares(this).All:0}% of the values are missing, and over two thirds is too many to estimate the memory. 'resample' onto a longer step, keep a range with 'from' and 'to', or 'exclude' the emptiest nodes. If nothing happens between the rows, set 'calendar: rows'."
            );
    }

    /// <summary>Whether the values that are present agree to rounding error.</summary>
    internal static bool IsConstant(ReadOnlySpan<double> values)
    {
        var first = double.NaN;
        foreach (var value in values)
        {
            if (double.IsNaN(first))
                first = value;
            else if (Math.Abs(value - first) > 1e-14 * Math.Abs(first))
                return false;
        }
        return true;
    }
}
