using MathNet.Numerics.Distributions;

namespace GraphSupOU.Functional;

/// <summary>One statistic at each node, in the real record and in generated ones of its length.</summary>
/// <param name="Name">The statistic, in words.</param>
/// <param name="Real">Its value in the real record.</param>
/// <param name="Generated">Its mean over the generated records.</param>
/// <param name="Unlike">The nodes at which the two differ by more than generated records differ by chance, and by enough to matter.</param>
public sealed record Likeness(string Name, ValueList<double> Real, ValueList<double> Generated, ValueList<string> Unlike)
{
    /// <summary>The same at each total that was asked for, by its name.</summary>
    public ValueList<TotalLikeness> Totals { get; init; } = [];

    /// <summary>Whether a total is unlike, or over a tenth of the nodes are. A few of many will be by chance.</summary>
    public bool Differs => 10 * Unlike.Count > Real.Count(double.IsFinite) || Totals.Any(total => total.IsUnlike);
}

/// <summary>One statistic of a total.</summary>
/// <param name="Name">The total's name.</param>
/// <param name="Real">Its value in the real record.</param>
/// <param name="Generated">Its mean over the generated records.</param>
/// <param name="IsUnlike">Whether the two differ by more than chance, and by enough to matter.</param>
public sealed record TotalLikeness(string Name, double Real, double Generated, bool IsUnlike);

/// <summary>What generated records are checked against.</summary>
/// <param name="Input">The real record, with its totals and its network.</param>
/// <param name="Years">Its years.</param>
/// <param name="Windows">The windows whose lows are checked.</param>
internal sealed record RecordCheck(LongRunInput Input, RecordYears Years, ValueList<TimeLength> Windows)
{
    /// <summary>A difference is more than chance beyond the quantile of this probability.</summary>
    private const double Unlikely = 0.995;

    /// <summary>Fewer records do not show how far they differ by chance.</summary>
    private const int FewestRecords = 3;

    private TimeSeries Real => Input.Series;

    public RecordMeasures Measures(SeasonalDistribution distribution) => new(Input, distribution, Years, Windows);

    /// <summary>The check of any records.</summary>
    public Fin<ValueList<Likeness>> Of(SeasonalDistribution distribution, IEnumerable<TimeSeries> records)
    {
        var measures = Measures(distribution);
        Fin<RecordStatistics> Measure(TimeSeries record) =>
            Check.All(Check.That(
                    record.Nodes == Real.Nodes && record.Rows == Real.Rows,
                    $"Each record needs {Real.Rows} rows of {Real.Nodes}, as the real one has, but one has {record.Rows} of {record.Nodes}."
                ))
                .Map(_ => measures.Of(record.ByNode.Copy()));
        return from measured in records.Select(Measure).Collect()
               from enough in Check.All(Check.AtLeast(measured.Count, FewestRecords, "The number of records"))
               select Likenesses(measures.Statistics, measures.Of(Real.ByNode), [.. measured]);
    }

    /// <summary>Each statistic that the real record can show, beside those of some generated records.</summary>
    public ValueList<Likeness> Likenesses(ValueList<Statistic> statistics, RecordStatistics real, RecordStatistics[] generated)
    {
        var critical = StudentT.InvCDF(0, 1, generated.Length - 1, Unlikely);
        Likeness Compare(Statistic statistic, int k)
        {
            var seen = real.ByNode.Column(k);
            var drawn = Work.Map(seen.Count, node => generated.Select(record => record.ByNode[node, k]).Where(double.IsFinite).ToArray());
            var means = Array.ConvertAll(drawn, own => Vectors.Mean(own));
            var chance = Math.Sqrt((statistic.IsExact ? 0 : 1) + 1.0 / generated.Length);

            // Sums leave rounding errors of about a billionth of the node's mean, even where the statistic is 0.
            double Allowed(int node) =>
                Math.Max(critical * chance * Vectors.Deviation(drawn[node]),
                    Math.Max(statistic.Share * Math.Abs(seen[node]), statistic.Amount))
                + 1e-9 * (Math.Abs(seen[node]) + (statistic.Amount > 0 ? 0 : Math.Abs(real.ByNode[node, 0])));
            bool IsUnlike(int channel) => Math.Abs(seen[channel] - means[channel]) > Allowed(channel);
            var nodes = Real.Nodes.Count;
            return new(statistic.Name, [.. seen.Take(nodes)], new(means[..nodes]), [.. Real.Nodes.Where((_, node) => IsUnlike(node))])
            {
                Totals =
                [
                    .. from total in Enumerable.Range(nodes, seen.Count - nodes)
                       select new TotalLikeness(Input.Names[total], seen[total], means[total], IsUnlike(total)),
                ],
            };
        }
        return [.. statistics.Select(Compare).Where(likeness => likeness.Real.Any(double.IsFinite))];
    }
}
