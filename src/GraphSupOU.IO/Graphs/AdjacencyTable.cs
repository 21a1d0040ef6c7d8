namespace GraphSupOU.IO;

/// <summary>A graph from a square table of weights, with labels above it, beside it, both or neither.</summary>
internal static class AdjacencyTable
{
    public static Graph Read(InputFile file, SmallTable table, GraphOptions options)
    {
        var width = table.Rows.Max(row => row.Cells.Length);
        var top = table.Rows[0];
        var hasHeader = options.Header
            ?? (
                table.Rows.Length > width
                || top.Cells.Any(cell => cell.Length > 0 && !Cells.LooksLikeNumber(cell) && Cells.Flag(cell) is null)
                    && table.Rows.Length == width
                || table.Rows.Length == width
                    && (
                        top[0].Length == 0 && table.Rows.Skip(1).All(row => row[0].Length > 0) && table.Rows[^1][width - 1].Length > 0
                        || top.Width < width
                    )
            );
        var rows = table.Rows[(hasHeader ? 1 : 0)..];
        var size = rows.Length;
        var offset = width - size;
        if (offset is not (0 or 1) || size == 0)
            throw new InputException(
                "not-square",
                $"It has {size} rows of {width} cells, which is no square matrix with or without labels. If it lists edges, give it as 'edges'."
            );
        Check.All(Limits.CheckNodes(size)).OrThrow();
        if (rows.FirstOrDefault(row => row.Width < width) is { } ragged)
            throw new InputException(
                "ragged-row",
                $"Line {ragged.Line} has {ragged.Width} cells, but the matrix needs {width}. Mend that line."
            );

        string[]? columnNames = hasHeader ? [.. top.Cells.TakeLast(size).Select(Cells.Name)] : null;
        string[]? rowNames = offset == 1 ? [.. rows.Select(row => Cells.Name(row[0]))] : null;

        // R puts an X before a heading that starts with a digit, and leaves the row's label alone.
        if (rowNames is not null && columnNames?.SequenceEqual(rowNames.Select(name => $"X{name}")) == true)
            columnNames = rowNames;

        // Headings that only count, such as R's V1, V2, …, say nothing beside rows that have names.
        if (
            rowNames is not null
            && columnNames is not null
            && NodeJoin.Ranks([.. columnNames])?.SequenceEqual(Enumerable.Range(0, size)) == true
            && !rowNames.All(columnNames.Contains)
            && !Cells.AreCounting(rowNames)
        )
            columnNames = rowNames;
        ValueList<string> names = [.. columnNames ?? rowNames ?? [.. NodeNames.Numbered(size)]];
        Check
            .All(
                NodeNames.Validate(names),
                Check.That(
                    names.Count == size,
                    "not-square",
                    $"Its header names {names.Count} nodes, but it has {size} rows. Mend the header, or 'skip' any lines above it."
                )
            )
            .OrThrow();

        // Row names that only count the rows, as R's and pandas' do, say nothing about their order.
        var counting = rowNames is null || !rowNames.All(names.Contains) && Cells.AreCounting(rowNames);
        var order = counting
            ? [.. Enumerable.Range(0, size)]
            : NodeNames.Match(names, "the header", [.. rowNames!], "the row labels").OrThrow();
        var number = table.Numbers(rows, [.. Enumerable.Range(offset, size)], empty: 0);
        var adjacency = Matrix.Create(size, size, (i, j) =>
            EdgeList.CheckedWeight(new Edge(names[i], names[j], number(rows[order[i]], j + offset)), rows[order[i]].Line, options)
        );
        if (options.Distances)
            adjacency = Distances.AsWeights(file, adjacency, names, options.Directed, (i, j) => rows[order[i]][j + offset].Length == 0);
        return Graph.FromAdjacency(adjacency, options.Directed, names).OrThrow();
    }
}
