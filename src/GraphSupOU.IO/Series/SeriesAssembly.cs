namespace GraphSupOU.IO;

/// <summary>Puts the cells of a table into their rows and nodes, and reports what is repeated or absent.</summary>
internal sealed class SeriesAssembly(InputFile file, SeriesOptions options, TableContents contents, TimeGrid grid)
{
    /// <summary>From a table with one column per node.</summary>
    public TimeSeries Wide(ValueList<string> names)
    {
        var inOrder = grid.Length == grid.Slots.Length && grid.Slots.Select((slot, row) => slot == row).All(same => same);
        return Finish(names, inOrder ? contents.Numbers : Gather(names.Count, null, null));
    }

    /// <summary>From a table with one row per time and node. The nodes keep the order in which they first appear.</summary>
    public TimeSeries Long(string[] nodeCells)
    {
        string[] nodes = Array.ConvertAll(nodeCells, Cells.Name),
            present = [.. nodes.Distinct()];
        if ((options.Columns ?? []).Concat(options.Exclude).FirstOrDefault(name => !present.Contains(name)) is { } unknown)
            throw ColumnRoles.Unknown(unknown, present);
        ValueList<string> names = options.Columns ?? [.. present.Except(options.Exclude)];
        Check.All(NodeNames.Validate(names)).OrThrow();
        var index = NodeNames.Index(names);
        return Finish(names, Gather(names.Count, Array.ConvertAll(nodes, node => index.GetValueOrDefault(node, -1)), nodes));
    }

    private Matrix Gather(int nodeCount, int[]? nodeOfRow, string[]? nodes)
    {
        int[] rows =
        [
            .. Enumerable
                .Range(0, grid.Slots.Length)
                .Where(row => grid.Slots[row] >= 0 && !(nodeOfRow?[row] < 0))
                .OrderBy(row => grid.Slots[row]),
        ];
        ReportAbsentRows(rows);
        InputFile.RequireRoom((double)nodeCount * grid.Length, "Choose fewer nodes or a shorter range of time.");
        var rule = options.Aggregate ?? (options.Resample is null ? null : Aggregation.Mean);
        ReportRepeats(rows, nodes, rule);

        var values = new Matrix(nodeCount, (int)grid.Length);
        Array.Fill(values.Data, double.NaN);
        var counts = new int[nodeOfRow is null ? values.Columns : values.Data.Length];
        for (var column = 0; column < contents.Numbers.Rows; column++)
        {
            Array.Clear(counts);
            foreach (var row in rows)
            {
                var value = contents.Numbers[column, row];
                if (double.IsNaN(value))
                    continue;
                var cell = (nodeOfRow?[row] ?? column) * values.Columns + (int)grid.Slots[row];
                var (count, old) = (++counts[cell % counts.Length], values.Data[cell]);
                values.Data[cell] =
                    count == 1
                        ? value
                        : rule switch
                        {
                            Aggregation.Mean => old + (value - old) / count,
                            Aggregation.Sum => old + value,
                            Aggregation.First => old,
                            _ => value,
                        };
            }
            if (rule == Aggregation.Sum && options.Resample is not null)
                ReportPartialSums(counts, values.Columns);
        }
        return values;
    }

    /// <summary>A clock change makes one hour in 24 the most that a whole step can lack.</summary>
    private void ReportPartialSums(int[] counts, int steps)
    {
        var usual = counts.CountBy(count => count).MaxBy(pair => pair.Value).Key;
        int[] partial = [.. Enumerable.Range(0, counts.Length).Where(cell => counts[cell] > 0 && 24L * counts[cell] < 23L * usual)];
        if (partial is [var first, ..])
            file.Warn(
                "partial-sums",
                $"{partial.Length} sums have fewer values than the usual {usual}, and so are too small; the first, at {When(first % steps)}, has {counts[first]}. "
                    + "'aggregate: mean' has no such bias."
            );
    }

    private void ReportRepeats(int[] rows, string[]? nodes, Aggregation? rule)
    {
        var (seen, repeats) = (new Dictionary<string, int>(), 0);
        foreach (var row in rows)
        {
            var node = nodes?[row] ?? "";
            if (seen.TryGetValue(node, out var earlier) && grid.Slots[earlier] == grid.Slots[row] && repeats++ == 0 && rule is null)
                throw new InputException(
                    "duplicate-time",
                    $"The time {When(grid.Slots[row])} is on both {contents.Place(earlier)} and {contents.Place(row)}{(nodes is null ? "" : $" for node '{node}'")}. "
                        + (
                            IsClockChange(grid.Slots[row])
                                ? "That looks like the hour that a clock change repeats: set 'time-zone', such as Europe/Berlin. Otherwise remove"
                                : "Remove"
                        )
                        + $" one, or merge them with 'aggregate' (mean, sum, first or last).{(nodes is null ? " If the file is in long form, name its 'node' and 'value' columns." : "")}"
                );
            seen[node] = row;
        }
        if (repeats > 0 && options.Resample is null)
            file.Warn("merged-rows", $"{repeats} rows repeat a time and were merged with it.");
    }

    private void ReportAbsentRows(int[] rows)
    {
        var gaps = Enumerable
            .Range(1, Math.Max(rows.Length - 1, 0))
            .Select(i => (Row: rows[i], Length: grid.Slots[rows[i]] - grid.Slots[rows[i - 1]] - 1))
            .Where(gap => gap.Length > 0)
            .ToArray();
        if (gaps.Length == 0)
            return;
        var (absent, longest) = (gaps.Sum(gap => gap.Length), gaps.MaxBy(gap => gap.Length));
        var start = grid.Slots[longest.Row] - longest.Length;
        var found =
            $"{absent} of {grid.Length} times have no row; the longest gap starts at {When(start)}, before {contents.Place(longest.Row)}.";
        if (absent > options.MaxMissing * grid.Length)
            throw new InputException(
                "too-many-missing",
                $"{found} Correct the times, keep a range with 'from' and 'to', 'resample' onto a longer step, or raise 'max-missing'."
            );
        file.Warn(
            "absent-rows",
            $"{found} They count as missing.{(IsClockChange(start) ? " If a clock change skipped that hour, set 'time-zone'." : "")}"
        );
    }

    private TimeSeries Finish(ValueList<string> names, Matrix values)
    {
        var series = TimeSeries.FromColumns(names, values, options.Delta, grid.Axis).OrThrow();
        var gappy = Enumerable
            .Range(0, names.Count)
            .Where(node => series.Missing[node] > 0)
            .OrderByDescending(node => series.Missing[node])
            .ToArray();
        string Share(int node) => Invariant($"'{names[node]}' ({100.0 * series.Missing[node] / series.Rows:0.0#}%)");
        if (
            gappy.Where(node => series.Missing[node] > options.MaxMissing * series.Rows || series.Missing[node] == series.Rows).ToArray() is
            { Length: > 0 } worst
        )
            throw new InputException(
                "too-many-missing",
                Invariant($"More than {100 * options.MaxMissing:0.#}% of the values are missing at {Wording.List(worst.Select(Share))}. ")
                    + "Leave those nodes out with 'exclude', keep a range with 'from' and 'to', or raise 'max-missing'."
            );
        if (gappy.Length > 0)
            file.Warn(
                "missing-values",
                $"{gappy.Sum(node => series.Missing[node])} values are missing, at {Wording.List(gappy.Select(Share), 5)}. They are filled from what the values around them imply."
            );
        if (values.Data.AsSpan().IndexOfAny([-999, -9999, -99999, -999.9, -9999.9]) is >= 0 and var cell)
            file.Warn(
                "suspect-marker",
                Invariant(
                    $"{series.Place(cell % series.Rows, cell / series.Rows)} is {values.Data[cell]}, which was read as a number. If it marks a gap, list it under 'missing'."
                )
            );
        return series;
    }

    private string When(long slot) => grid.Axis?.Format(slot) ?? $"step {slot + 1}";

    private bool IsClockChange(long slot) =>
        grid.Axis is { IsDaily: false } axis
        && axis.At(slot) is { Kind: not DateTimeKind.Utc, DayOfWeek: DayOfWeek.Sunday, Hour: <= 3, Month: 3 or 4 or 9 or 10 or 11 };
}
