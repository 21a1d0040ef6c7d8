namespace GraphSupOU.Functional;

/// <summary>A series on a model's scale and placed in the model's time, with the way back to its own units.</summary>
/// <param name="Values">The adjusted values less the mean, with one row per node. Gaps are NaN.</param>
/// <param name="Mean">Each node's mean under the model.</param>
/// <param name="Adjustments">The transforms and removed parts that led to the values.</param>
/// <param name="Context">The place of its first row in the training series, and the covariates.</param>
/// <param name="Time">Its timestamps.</param>
internal sealed record History(
    Matrix Values, ValueList<double> Mean, ValueList<Adjustment> Adjustments, AdjustmentContext Context, TimeAxis? Time)
{
    public int Rows => Values.Columns;

    /// <summary>The context of the rows that follow it.</summary>
    public AdjustmentContext Future => Context.After(Rows);

    /// <summary>Whether its place in the day, week and year is known. If not, it was put at row 0.</summary>
    public bool IsPlaced { get; init; } = true;

    /// <summary>The history of a series that has been adjusted, and that starts at a row of the training series.</summary>
    public static History Of(TimeSeries series, ValueList<double> mean, long firstRow = 0) =>
        new(series.ByNode.RowsLess(mean), mean, series.Adjustments, series.ContextAt(firstRow), series.Time);

    /// <summary>Some of its rows, still in their place.</summary>
    public History Part(TimeBlock rows) =>
        this with { Values = rows.Of(Values).ToMatrix(), Context = Context.After(rows.Start), Time = Time?.From(rows.Start) };

    /// <summary>The same series about a mean that is moved by some offsets.</summary>
    public History About(ValueList<double> offsets) =>
        this with { Values = Values.RowsLess(offsets), Mean = [.. Mean.Zip(offsets, (mean, offset) => mean + offset)] };

    /// <summary>The adjustments at some rows, which may lie past its end, as a function of the node.</summary>
    public Func<int, NodeAdjustments> AdjustmentsAt(TimeBlock rows) =>
        NodeAdjustments.At(Adjustments, Context.After(rows.Start), rows.Length);

    /// <summary>The same for rows in any order.</summary>
    public Func<int, NodeAdjustments> AdjustmentsAt(int[] rows)
    {
        var span = new TimeBlock(rows.Min(), rows.Max() + 1);
        var (adjustmentsOf, places) = (AdjustmentsAt(span), Array.ConvertAll(rows, row => row - span.Start));
        return node => adjustmentsOf(node).Pick(places);
    }

    /// <summary>Some of its rows in their original units, as a function of the node.</summary>
    public Func<int, double[]> Restored(TimeBlock rows)
    {
        var adjustmentsOf = AdjustmentsAt(rows);
        return node =>
        {
            var values = Vectors.Plus(Mean[node], Values.RowSpan(node)[rows.Range]);
            adjustmentsOf(node).Undo(values);
            return values;
        };
    }

    /// <summary>For each origin, the rows for which a node has been missing, up to a limit that a node never seen gets too.</summary>
    public int[] RowsMissing(int node, Origins origins, int limit)
    {
        var missing = new int[origins.Count];
        for (int t = 0, i = 0, run = limit; i < origins.Count; missing[i++] = run)
            for (; t <= origins[i]; t++)
                run = double.IsNaN(Values.Data[node * Rows + t]) ? Math.Min(run + 1, limit) : 0;
        return missing;
    }

    /// <summary>A row in words, counted from the first after the history.</summary>
    public string DescribeFuture(long row) => Time?.From(Rows + row)?.Format(0) ?? Invariant($"row {Rows + row + 1}");
}
