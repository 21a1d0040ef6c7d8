namespace GraphSupOU.Benchmarks;

/// <summary>How often a yearly season is found in monthly series that have none, and in those that have one.</summary>
internal static class SeasonRates
{
    public static void Print(int paths)
    {
        var months = TimeAxis.Create(new DateTime(2000, 1, 1), TimeUnit.Months).OrThrow();
        Console.WriteLine("| Months | Nodes | Memory | Found with no season, % | With an amplitude of 3 standard deviations |\n|---|---|---|---|---|");
        foreach (var rows in new[] { 24, 30, 36, 42, 54, 240 })
            foreach (var nodes in new[] { 1, 4 })
                foreach (var alpha in new[] { 1.4, 6 })
                {
                    var model = SupOUModel.Create(Graph.Path(nodes).OrThrow(), -0.5, MixingMeasure.Gamma(alpha).OrThrow()).OrThrow();
                    bool IsFound(int seed, double amplitude)
                    {
                        var path = model.Simulate(rows, seed).OrThrow();
                        double Wave(int t, int node) => amplitude * Math.Sqrt(model.Variance[node, node]) * Math.Sin(Math.PI * t / 6 + seed);
                        var values = Matrix.Create(rows, nodes, (t, node) => path[t, node] + Wave(t, node));
                        return CalendarSeasons.PeriodsOf(TimeSeries.Create(path.Nodes, values, time: months).OrThrow()).Count > 0;
                    }
                    double Rate(double amplitude) => 100.0 * Work.Map(paths, seed => IsFound(seed, amplitude)).Count(found => found) / paths;
                    Console.WriteLine($"| {rows} | {nodes} | {(alpha <= 2 ? "long" : "short")} | {Rate(0):0.0} | {Rate(3):0} |");
                }
    }
}
