namespace GraphSupOU.Functional;

/// <summary>How the size of a series' movements follows one cycle, as solar power's follows the day.</summary>
/// <param name="Cycle">The cycle.</param>
/// <param name="Steps">
/// The log of the relative size of one-step surprises, with one row per node and one column per part of the cycle.
/// </param>
/// <param name="Levels">The same for the size of the values themselves, which is that of errors far ahead.</param>
internal sealed record SizeProfile(Cycle Cycle, Matrix Steps, Matrix Levels)
{
    /// <summary>The noise in a profile is measured between cycles, which takes at least this many.</summary>
    public const int FewestCycles = 3;

    /// <summary>The number of parts into which some rows can divide a cycle.</summary>
    public static int PartsFor(Cycle cycle, int rows) => (int)Math.Min(Math.Round(cycle.Period), rows >= 20 * cycle.Period ? 96 : 12);

    /// <summary>A node's mean size in each part of each whole cycle, over its mean in all; or NaN where there is none.</summary>
    public static Matrix Tabulate(ReadOnlySpan<double> sizes, int[] parts, int partCount, double period)
    {
        // Many cycles are taken in a few dozen groups, which measure the noise as well.
        var groups = Math.Min((int)(sizes.Length / period), 24);
        var length = (int)Math.Round((int)(sizes.Length / period) / groups * period);
        var (sums, counts) = (new Matrix(groups, partCount), new int[groups * partCount]);
        for (var group = 0; group < groups; group++)
            for (var t = Math.Max(sizes.Length - (group + 1) * length, 0); t < sizes.Length - group * length; t++)
                if (!double.IsNaN(sizes[t]))
                {
                    sums.Data[group * partCount + parts[t]] += sizes[t];
                    counts[group * partCount + parts[t]]++;
                }
        var mean = Vectors.Sum(sums.Data) / counts.Sum();
        for (var i = 0; i < counts.Length; i++)
            sums.Data[i] /= counts[i] * mean;
        return sums;
    }

    /// <summary>
    /// The log profile of each node, shrunk towards the common one, and that towards flat, as far as their noise calls for.
    /// </summary>
    public static Matrix Of(Matrix[] tables)
    {
        var (groups, parts) = (tables[0].Rows, tables[0].Columns);
        var pooled = Matrix.Create(groups, parts, (group, part) => MeanOf(tables.Select(table => table[group, part])));
        var common = Shrink(pooled, Vectors.Create(parts, _ => 0));
        return new Matrix(tables.Length, parts, [.. Work.Map(tables.Length, node => Shrink(tables[node], common)).SelectMany(row => row)]);
    }

    private static double MeanOf(IEnumerable<double> values) => values.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();

    /// <summary>
    /// The log of each column's mean, moved towards a target by the share of their difference that is noise (James and Stein).
    /// </summary>
    private static double[] Shrink(Matrix table, double[] target)
    {
        var differences = new double[table.Columns];
        var noise = 0.0;
        for (var part = 0; part < table.Columns; part++)
        {
            double count = 0, sum = 0, squares = 0;
            for (var group = 0; group < table.Rows; group++)
                if (table[group, part] is var size && double.IsFinite(size))
                    (count, sum, squares) = (count + 1, sum + size, squares + size * size);
            if (count < 2 || sum <= 0)
                continue;
            differences[part] = Math.Log(Math.Max(sum / count, 0.01)) - target[part];
            noise += (count * squares / (sum * sum) - 1) / (count - 1);
        }
        var signal = Vectors.Dot(differences, differences);
        var kept = signal > noise ? 1 - noise / signal : 0;
        return Vectors.Create(table.Columns, part => target[part] + kept * differences[part]);
    }
}
