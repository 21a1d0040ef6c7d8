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
    private const int FewestCycles = 3;

    /// <summary>A cycle is cut into at most this many parts, or this many if it comes round only a few times.</summary>
    private const int MostParts = 96, MostPartsOfFewCycles = 12;

    /// <summary>Many cycles are taken in this many groups, which measure the noise as well.</summary>
    private const int MostGroups = 24;

    /// <summary>The number of parts into which some rows can divide a cycle.</summary>
    public static int PartsFor(Cycle cycle, int rows) =>
        (int)Math.Min(Math.Round(cycle.Period), rows >= SeasonFit.FewCycles * cycle.Period ? MostParts : MostPartsOfFewCycles);

    /// <summary>The cycles that some rows can measure, less any that fits into a longer one with a part for every row.</summary>
    public static Cycle[] CyclesToFollow(ValueList<Cycle> cycles, int rows)
    {
        Cycle[] measurable = [.. cycles.Where(cycle => rows >= FewestCycles * cycle.Period)];
        bool Covers(Cycle longer, Cycle cycle) =>
            longer != cycle && double.IsInteger(longer.Period / cycle.Period) && PartsFor(longer, rows) == longer.Period;
        return Array.FindAll(measurable, cycle => !measurable.Any(longer => Covers(longer, cycle)));
    }

    /// <summary>A node's mean size in each part of each group of the latest whole cycles, over its mean in all; or NaN.</summary>
    public static Matrix Tabulate(double[] sizes, int[] parts, Cycle cycle)
    {
        var (cycles, partCount) = ((int)(sizes.Length / cycle.Period), PartsFor(cycle, sizes.Length));
        var groups = Math.Min(cycles, MostGroups);
        var length = (int)Math.Round(cycles / groups * cycle.Period);
        var (sums, counts) = (new Matrix(groups, partCount), new int[groups * partCount]);
        foreach (var (group, block) in new TimeBlock(sizes.Length - groups * length, sizes.Length).Split(groups).Index())
            for (var t = Math.Max(block.Start, 0); t < block.End; t++)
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
        var pooled = Matrix.Create(groups, parts, (group, k) => Vectors.MeanOfPresent(Array.ConvertAll(tables, own => own[group, k])));
        var common = Shrink(pooled, new double[parts]);
        return Matrix.FromRows(Work.Map(tables.Length, node => Shrink(tables[node], common)));
    }

    /// <summary>The log of each column's mean, shrunk towards a target. No part is taken as under a hundredth of the usual.</summary>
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
        var kept = Shrinkage.KeptShare(Vectors.Dot(differences, differences), noise);
        return Vectors.Create(table.Columns, part => target[part] + kept * differences[part]);
    }
}
