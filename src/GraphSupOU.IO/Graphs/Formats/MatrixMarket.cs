namespace GraphSupOU.IO;

/// <summary>A matrix in NIST's Matrix Market format, sparse or dense. It names no nodes, so they are 1, 2, ….</summary>
internal static class MatrixMarket
{
    private const string Format = "a Matrix Market file";

    public static ListedGraph Read(string text)
    {
        var lines = NeighbourLists.Lines(text);
        var banner = Array.ConvertAll(lines[0].Cells, Cells.Key);
        if (banner is not [_, "matrix", "coordinate" or "array", "real" or "double" or "integer" or "unsignedinteger" or "pattern",
            "general" or "symmetric"])
            throw ListedGraph.Broken(Format, lines[0].Line, "it does not declare a matrix of real numbers, general or symmetric");
        var (isSparse, isSymmetric) = (banner[2] == "coordinate", banner[4] == "symmetric");
        if (
            lines.Where(line => line[0][0] != '%').ToArray() is not [var sizes, .. var entries]
            || !int.TryParse(sizes[0], out var size)
            || size < 1
            || sizes[1] != sizes[0]
        )
            throw ListedGraph.Broken(Format, 0, "its matrix is not square");
        Check.All(Limits.CheckNodes(size)).OrThrow();

        // A dense matrix is listed column by column, and a symmetric one from its diagonal down.
        var places = from column in Enumerable.Range(1, size)
                     from row in Enumerable.Range(1, size)
                     where !isSymmetric || row >= column
                     select new[] { Invariant($"{row}"), Invariant($"{column}") };
        if (entries.Length != (isSparse ? Timestamps.Number(sizes[2]) : places.Count()))
            throw ListedGraph.Broken(Format, 0, $"its {entries.Length} entries are not as many as it declares");
        var rows = isSparse ? entries : entries.Zip(places, (entry, place) => entry with { Cells = [.. place, entry[0]] });
        GraphItem Edge(TextRow row) =>
            row.Cells.Length == (banner[3] == "pattern" ? 2 : 3)
            && row.Cells[..2].All(cell => Cells.IsInteger(cell) && Timestamps.Number(cell) is var place && place >= 1 && place <= size)
                ? new GraphItem(row.Line, row.Cells[..2], new() { ["weight"] = row.Cells.ElementAtOrDefault(2) ?? "1" })
                : throw ListedGraph.Broken(Format, row.Line, "there is no entry of its matrix");
        GraphItem[] nodes = [.. NodeNames.Numbered(size).Select(name => new GraphItem(0, name))];
        return new ListedGraph(
            nodes,
            [.. rows.Select(Edge).Where(edge => Timestamps.Number(edge.Attributes["weight"]) != 0)],
            isSymmetric ? false : null
        )
        {
            IsMatrix = true,
        };
    }
}
