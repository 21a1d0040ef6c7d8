namespace GraphSupOU.Functional;

/// <summary>Equally spaced observations with one named column per node. NaN marks a missing value.</summary>
public sealed partial record TimeSeries
{
    private readonly Cached<int[]> order = new();
    private readonly Cached<int[]> missing = new();

    /// <summary>Takes over values with one row per node, without a copy or a check.</summary>
    internal TimeSeries(
        ValueList<string> nodes,
        Matrix byNode,
        double delta,
        TimeAxis? time = null,
        ValueList<Adjustment>? adjustments = null
    ) => (Nodes, ByNode, Delta, Time, Adjustments) = (nodes, byNode, delta, time, adjustments ?? []);

    /// <summary>The names of the columns.</summary>
    public ValueList<string> Nodes { get; }

    /// <summary>The number of observations, N.</summary>
    public int Rows => ByNode.Columns;

    /// <summary>The time between rows, Δ, in the unit in which rates are reported.</summary>
    public double Delta { get; }

    /// <summary>The timestamps, if there are any.</summary>
    public TimeAxis? Time { get; }

    /// <summary>The transforms applied and the parts removed so far, in order.</summary>
    public ValueList<Adjustment> Adjustments { get; }

    /// <summary>The series from outside that its adjustments read, with rows counted as its own are.</summary>
    internal ValueList<Input> Inputs { get; init; } = [];

    /// <summary>How it responds to each covariate, if it has been regressed on any.</summary>
    public ValueList<Response> Responses => Preparation.Responses;

    internal Preparation Preparation { get; init; } = new();

    /// <summary>The values with one row per node, which is the order that every kernel wants.</summary>
    internal Matrix ByNode { get; }

    /// <summary>The number of missing values at each node.</summary>
    internal ReadOnlySpan<int> Missing => missing.Get(() => Work.Map(Nodes.Count, node => CountMissing(ByNode.RowSpan(node))));

    /// <summary>The nodes' places in their <see cref="NodeOrder"/>.</summary>
    internal int[] Order => order.Get(() => NodeOrder.Of(this));

    internal bool HasGaps => Missing.ContainsAnyExcept(0);

    internal bool HasNegatives => Array.Exists(ByNode.Data, value => value < 0);

    /// <summary>The values that its gaps stand for, if those came with it; or null.</summary>
    internal GapDraw? GivenDraw { get; init; }

    /// <summary>The series with gaps that this one completes by a draw that follows a graph; or null.</summary>
    internal TimeSeries? Completes { get; init; }

    /// <summary>The value at a zero-based row and node.</summary>
    public double this[int row, int node] => ByNode[node, row];

    /// <summary>A series from a matrix with one row per observation and one column per node.</summary>
    public static Fin<TimeSeries> Create(IEnumerable<string> nodes, Matrix values, double delta = 1, TimeAxis? time = null) =>
        FromColumns([.. nodes], values.Transpose(), delta, time);

    /// <summary>A series from an array with one row per observation and one column per node.</summary>
    public static Fin<TimeSeries> Create(
        IEnumerable<string> nodes,
        double[,] values,
        double delta = 1,
        TimeAxis? time = null
    ) => FromColumns([.. nodes], Matrix.Create(values.GetLength(1), values.GetLength(0), (node, row) => values[row, node]), delta, time);

    /// <summary>One node's values.</summary>
    public ValueList<double> Column(int node) => ByNode.Row(node);

    /// <summary>The values of a named node, or null if there is none by that name.</summary>
    public ValueList<double>? Column(string node) => Nodes.Span.IndexOf(node) is >= 0 and var index ? Column(index) : null;

    /// <summary>The values, with one row per observation and one column per node.</summary>
    public Matrix ToMatrix() => ByNode.Transpose();

    /// <summary>The series in its original units: the removed parts added back and the transforms undone.</summary>
    public TimeSeries Restore() => Restore(Rows);

    /// <summary>Some consecutive rows, as a series of their own that has no record of earlier adjustments.</summary>
    public Fin<TimeSeries> Slice(int first, int count) =>
        Check
            .All(
                Check.That(
                    first >= 0 && count >= 1 && count <= Rows - first,
                    $"Rows {first} to {(long)first + count - 1} are not within 0 to {Rows - 1}."
                )
            )
            .Map(_ => new TimeSeries(Nodes, ByNode.View.ColumnRange(first, count).ToMatrix(), Delta, Time?.From(first))
            {
                Inputs = ContextAt(-first).Inputs,
            });

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Rows} rows of {Nodes}, Δ = {Delta}");

    /// <summary>Whether another series has the same values, on the same scale.</summary>
    internal bool HasValuesOf(TimeSeries other) =>
        ReferenceEquals(this, other) || (ByNode == other.ByNode && Adjustments == other.Adjustments);

    /// <summary>The values, with each gap taken from another matrix of the same shape.</summary>
    internal Matrix FilledFrom(Matrix others)
    {
        var cells = Gaps.Cells(this);
        return ByNode.With(cells, Array.ConvertAll(cells, cell => others.Data[cell]));
    }

    /// <summary>The last rows in their original units.</summary>
    internal TimeSeries Restore(int last)
    {
        var values = ByNode.View.ColumnRange(Rows - last, last).ToMatrix();
        var adjustmentsOf = NodeAdjustments.At(Adjustments, ContextAt(0).After(Rows - last), last);
        Work.For(Nodes.Count, node => adjustmentsOf(node).Undo(values.RowSpan(node)));
        return new TimeSeries(Nodes, values, Delta, Time?.From(Rows - last)) { Inputs = ContextAt(last - Rows).Inputs };
    }

    /// <summary>The series as it would stand if no trend had been removed.</summary>
    internal TimeSeries WithTrends()
    {
        if (!Adjustments.OfType<Trend>().Any())
            return this;
        var original = Restore();
        return original.Adjust([.. Adjustments.Where(adjustment => adjustment is not Trend)], 0).Match(series => series, _ => original);
    }

    /// <summary>The context of its values, if its first row stands at a given row of the training series.</summary>
    internal AdjustmentContext ContextAt(long firstRow) => new(firstRow, [.. Inputs.Select(input => input.Shifted(firstRow))]);

    /// <summary>Checks and takes over values with one row per node.</summary>
    internal static Fin<TimeSeries> FromColumns(ValueList<string> nodes, Matrix byNode, double delta, TimeAxis? time)
    {
        var series = new TimeSeries(nodes, byNode, delta, time);
        var infinite = byNode.Data.AsSpan().IndexOfAny(double.PositiveInfinity, double.NegativeInfinity);
        return Check.Build(
            () => series,
            NodeNames.Validate(nodes),
            Check.That(nodes.Count == byNode.Rows, $"There are {nodes.Count} node names for {byNode.Rows} columns."),
            Check.AtLeast(byNode.Columns, 1, "The number of rows"),
            Check.Positive(delta, "The time between rows (delta)"),
            infinite < 0 || nodes.Count != byNode.Rows
                ? null
                : new CodedError(
                    "infinite-value",
                    $"{series.Place(infinite % series.Rows, infinite / series.Rows)} is infinite. Correct it, or mark it as missing."
                )
        );
    }

    /// <summary>Applies an adjustment to rows that start at a given row of the series it was learned from.</summary>
    internal Fin<TimeSeries> Adjust(Adjustment adjustment, long firstRow = 0)
    {
        var context = ContextAt(firstRow);
        if (adjustment.Problem(this, context) is { } error)
            return error;
        var (values, adjustmentOf) = (ByNode.Copy(), NodeAdjustments.At([adjustment], context, Rows));
        Work.For(Nodes.Count, node => adjustmentOf(node).Apply(values.RowSpan(node)));
        return With(values, adjustment);
    }

    /// <summary>Applies several adjustments in turn.</summary>
    internal Fin<TimeSeries> Adjust(ValueList<Adjustment> adjustments, long firstRow)
    {
        Fin<TimeSeries> adjusted = this;
        foreach (var adjustment in adjustments)
            adjusted = adjusted.Bind(series => series.Adjust(adjustment, firstRow));
        return adjusted;
    }

    /// <summary>The series with new values, which the given adjustments led to.</summary>
    internal TimeSeries With(Matrix byNode, params IEnumerable<Adjustment> done) =>
        new(Nodes, byNode, Delta, Time, [.. Adjustments, .. done])
        {
            Inputs = Inputs,
            Preparation = done.All(adjustment => adjustment.IsAdditive) ? Preparation : Preparation with { Detrenders = [], Refit = null },
        };

    /// <summary>The columns with some names, in their order. A name that it lacks gets a column of gaps. It keeps no adjustments.</summary>
    internal TimeSeries WithNodes(ValueList<string> nodes)
    {
        if (nodes == Nodes)
            return this;
        var (index, values) = (NodeNames.Index(Nodes), new Matrix(nodes.Count, Rows));
        foreach (var (place, name) in nodes.Index())
            if (index.TryGetValue(name, out var node))
                ByNode.RowSpan(node).CopyTo(values.RowSpan(place));
            else
                values.RowSpan(place).Fill(double.NaN);
        return new(nodes, values, Delta, Time);
    }

    /// <summary>The series as it stood after its last change of units, before any season or regression was removed.</summary>
    internal TimeSeries BeforeRemovals()
    {
        var removed = Adjustments.Reverse().TakeWhile(adjustment => adjustment.IsAdditive).ToValueList();
        var restored = new TimeSeries(Nodes, ByNode, Delta, Time, removed) { Inputs = Inputs }.Restore();
        return new(Nodes, restored.ByNode, Delta, Time, [.. Adjustments.SkipLast(removed.Count)]) { Inputs = Inputs };
    }

    /// <summary>The series without its last rows if no node has a value in them, as when they only carry future covariates.</summary>
    internal TimeSeries WithoutBlankEnd()
    {
        var rows = Math.Max(Work.Map(Nodes.Count, node => ByNode.RowSpan(node).LastIndexOfAnyExcept(double.NaN)).Max() + 1, 1);
        return rows == Rows
            ? this
            : new(Nodes, ByNode.View.ColumnRange(0, rows).ToMatrix(), Delta, Time, Adjustments)
            {
                Inputs = Inputs,
                Preparation = Preparation,
            };
    }

    /// <summary>A cell as the subject of a sentence, with rows counted from 1.</summary>
    internal string Place(int row, int node) => $"Node '{Nodes[node]}' at row {row + 1}{(Time is null ? "" : $" ({Time.Format(row)})")}";

    private static int CountMissing(ReadOnlySpan<double> values) => double.IsNaN(Vectors.Sum(values)) ? values.Count(double.NaN) : 0;
}

/// <summary>A series' values with each gap drawn, with one row per node; and any doubt about the draw.</summary>
internal sealed record GapDraw(Matrix Values, Warning? Warning);
