namespace GraphSupOU.Functional;

/// <summary>The greatest of a node's leaps, and how far a real one could go. Wind has a short tail of them, and rain a long one.</summary>
/// <param name="Greatest">The greatest sizes, from the very greatest.</param>
/// <param name="Bar">The size that a real leap hardly ever passes. It is infinite if there are too few to tell.</param>
internal sealed record LeapTail(double[] Greatest, double Bar)
{
    /// <summary>Up to this many of the greatest may be slips, and so say nothing of the tail. The next ones show its shape.</summary>
    private const int MostSetAside = 10, MostFitted = 40, FewestFitted = 6;

    /// <summary>The chance that a record holds a real leap over the bar, if their sizes follow a power law.</summary>
    private const double Chance = 0.005;

    /// <summary>The least weight of a tail. Small counts have many ties, which would make theirs look light.</summary>
    private const double LeastIndex = 0.12, LeastIndexOfCounts = 0.4;

    public static LeapTail Of(ReadOnlySpan<double> sizes)
    {
        var aside = Math.Clamp(sizes.Length / 100, 2, MostSetAside);
        var kept = new PriorityQueue<double, double>();
        var least = 0.0;
        foreach (var size in sizes)
            if (size > least)
            {
                kept.Enqueue(size, size);
                least = kept.Count > aside + MostFitted + 1 ? kept.Dequeue() : 0;
            }
        double[] greatest = [.. kept.UnorderedItems.Select(item => item.Element).OrderDescending()];
        var fitted = Math.Min(greatest.Length - 1, sizes.Length / 3) - aside;
        if (fitted < FewestFitted)
            return new(greatest, double.PositiveInfinity);

        // Hill's estimate of the tail's index, without the greatest, and raised by its standard error.
        var index = Enumerable.Range(aside + 1, fitted).Average(rank => rank * Math.Log(greatest[rank - 1] / greatest[rank]));
        var areCounts = 4 * greatest.DistinctBy(size => (float)size).Count() < greatest.Length;
        index = Math.Max(index * (1 + 1 / Math.Sqrt(fitted)), areCounts ? LeastIndexOfCounts : LeastIndex);
        return new(greatest, greatest[aside] * Math.Pow(aside / Chance, index));
    }

    public int CountOver(double size) => Greatest.Count(each => each > size);
}
