namespace GraphSupOU.Functional;

/// <summary>The sizes past which work is refused before any memory is taken for it.</summary>
internal static class Limits
{
    public const int Nodes = 5_000;

    /// <summary>The most numbers in a series, or in any other one result.</summary>
    public const long Cells = 500_000_000;

    public static Error? CheckNodes(long nodes) =>
        Check.That(nodes <= Nodes, "too-large", $"There are {nodes:N0} nodes, and the limit is {Nodes:N0}. Choose fewer nodes.");

    public static Error? CheckCells(double cells, string what, string fix) =>
        Check.That(
            cells <= Cells,
            "too-large",
            $"{what} would hold {cells:N0} numbers ({cells * 8e-9:N1} GB), and the limit is {Cells:N0}. {fix}"
        );
}
