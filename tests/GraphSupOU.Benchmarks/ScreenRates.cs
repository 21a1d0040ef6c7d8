using MathNet.Numerics.Distributions;

namespace GraphSupOU.Benchmarks;

/// <summary>The figures in docs/accuracy.md on the screen: the real values that it takes, and the faults that it misses.</summary>
internal static class ScreenRates
{
    private const int Plantings = 100;

    /// <summary>Each fault changes one node's values from some row, and gives the rows that it changed.</summary>
    private static readonly (string Name, Func<double[], int, int[]> Plant)[] Faults =
    [
        ("−999", (values, row) => Set(values, row, 1, _ => -999)),
        ("Stuck for 48 rows", (values, row) => Set(values, row, 48, _ => values[row])),
        ("× 10", (values, row) => Set(values, row, 1, value => 10 * value)),
        ("× 1,000", (values, row) => Set(values, row, 1, value => 1000 * value)),
        ("× 1,000 in the last row", (values, _) => Set(values, values.Length - 1, 1, value => 1000 * value)),
    ];

    public static void Print(int paths)
    {
        Console.WriteLine($"| Series | Values | Taken | {string.Join(" | ", Faults.Select(fault => fault.Name))} |\n|---|---|---|---|---|---|---|---|");
        foreach (var (name, _) in DefaultRates.Sets)
        {
            var series = SeriesFile.Read(Repository.Data($"{name}/series.csv"), new() { Suspect = SuspectRule.Keep }).OrThrow().Value;
            var taken = series.Screen().OrThrow().Suspects;
            Console.WriteLine(
                $"| `{name}` | {series.ByNode.Data.Length:N0} | {taken.Count} | {string.Join(" | ", Faults.Select(fault => $"{Missed(series, fault.Plant):0}"))} |");
            if (taken.Count > 0)
                Console.Error.WriteLine(Screening.Describe(taken, row => $"row {row}"));
        }
        PrintSimulated(paths);
    }

    private static int[] Set(double[] values, int first, int count, Func<double, double> change)
    {
        int[] rows = [.. Enumerable.Range(first, count)];
        Array.ForEach(rows, row => values[row] = change(values[row]));
        return rows;
    }

    /// <summary>The percentage of planted faults that are left. One that is planted on a 0 changes nothing, and does not count.</summary>
    private static double Missed(TimeSeries series, Func<double[], int, int[]> plant) =>
        Work.Map(Plantings, seed =>
        {
            var random = new Random(seed);
            var (values, node) = (series.ByNode.Copy(), random.Next(series.Nodes.Count));
            double[] own = [.. values.RowSpan(node)];
            var last = plant(own, random.Next(1, series.Rows - 50))[^1];
            own.CopyTo(values.RowSpan(node));
            Screening.Blank(values, series.Nodes);
            return own[last] == 0 ? (double?)null : double.IsNaN(values[node, last]) ? 0 : 100;
        }).Average() ?? double.NaN;

    /// <summary>Three nodes whose jumps are rare and heavy, and nothing is wrong.</summary>
    private static void PrintSimulated(int paths)
    {
        Console.WriteLine("\n| Jumps | Each row | Rows | Taken per million values | Greatest values taken, % |\n|---|---|---|---|---|");
        var graph = Graph.Path(3).OrThrow();
        (string Name, JumpLaw Law)[] laws =
        [
            ("Student's t with 3 degrees", JumpLaw.StudentT(3, new double[3], Matrix.Identity(3)).OrThrow()),
            ("Gamma of shape 0.1", JumpLaw.Gamma(0.1, [1, 1, 1]).OrThrow()),
            ("Pareto of index 2.1", JumpLaw.Custom([21 / 11.0, 21 / 11.0, 21 / 11.0], 17.4 * Matrix.Identity(3), random => [.. Pareto.Samples(random, 1, 2.1).Take(3)]).OrThrow()),
        ];
        foreach (var (name, law) in laws)
            foreach (var (intensity, rows) in new[] { (0.002, 5000), (0.02, 500), (0.02, 5000), (0.5, 5000) })
            {
                var jumps = LevyBasis.CompoundPoisson(intensity, law).OrThrow();
                var basis = LevyBasis.Sum(jumps, LevyBasis.Gaussian([0.1, 0.1, 0.1], 1e-4 * Matrix.Identity(3)).OrThrow()).OrThrow();
                var model = SupOUModel.Create(graph, -0.5, MixingMeasure.Gamma(2.5).OrThrow(), basis).OrThrow();
                var counts = Work.Map(paths, seed =>
                {
                    var path = model.Simulate(rows, seed).OrThrow();
                    var taken = path.Screen().OrThrow().Suspects;
                    return (All: taken.Count, Greatest: taken.Count(each => each.Value == path.Column(each.Node).Max()));
                });
                Console.WriteLine(
                    $"| {name} | {intensity} | {rows:N0} | {1e6 * counts.Average(each => each.All) / 3 / rows:0.0} | {100 * counts.Average(each => each.Greatest) / 3:0.00} |");
            }
    }
}
