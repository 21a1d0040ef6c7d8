namespace GraphSupOU.Functional;

/// <summary>Consecutive rows, from <paramref name="Start"/> up to but without <paramref name="End"/>.</summary>
internal readonly record struct TimeBlock(int Start, int End)
{
    public int Length => End - Start;

    public Range Range => Start..End;

    /// <summary>Its rows as a number of blocks, whose lengths differ by one at most.</summary>
    public TimeBlock[] Split(int count)
    {
        var (start, length) = (Start, (long)Length);
        int Edge(int k) => start + (int)(k * length / count);
        return [.. Enumerable.Range(0, count).Select(k => new TimeBlock(Edge(k), Edge(k + 1)))];
    }

    /// <summary>Its rows as blocks of a given length, of which the last may be shorter.</summary>
    public TimeBlock[] Chunks(int length)
    {
        var end = End;
        return Length == 0
            ? []
            : [.. Enumerable.Sequence(Start, End - 1, length).Select(start => new TimeBlock(start, Math.Min(start + length, end)))];
    }

    /// <summary>Its part of a matrix that has one column per row of time.</summary>
    public MatrixView Of(Matrix values) => values.View.ColumnRange(Start, Length);
}
