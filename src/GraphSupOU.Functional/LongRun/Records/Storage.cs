using System.Runtime.CompilerServices;

namespace GraphSupOU.Functional;

/// <summary>
/// The reservoir or battery that gives a steady supply on every row of a record, if it starts full. Its unit is the data's, times rows.
/// </summary>
/// <param name="Name">The node's or the total's name.</param>
/// <param name="Draft">The supply, as a share of the real record's mean, with any gaps estimated.</param>
/// <param name="Probability">The share of generated records in which this storage is enough: 0.5, 0.9 or 0.99.</param>
/// <param name="Value">The storage.</param>
/// <param name="Observed">The storage that the real record needed. A gap neither fills nor empties it.</param>
public sealed record Storage(string Name, double Draft, double Probability, double Value, double Observed);

/// <summary>Hurst's question, answered by the sequent peak over many generated records.</summary>
internal static class Storages
{
    /// <summary>The quantiles rest on records with about this many values in all, but on no fewer and no more records than these.</summary>
    private const int Values = 100_000_000, FewestRecords = 100, MostRecords = 500;

    private static readonly double[] Probabilities = [0.5, 0.9, 0.99];

    /// <summary>The drafts at which the report draws storage, besides those that were asked for.</summary>
    private static readonly double[] Drawn = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9];

    /// <summary>The greatest drawdown K, where K = max(0, K + supply − value) on each row. Each row's can be kept too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Needed(ReadOnlySpan<double> values, double supply, Span<double> drawdowns = default)
    {
        double drawdown = 0, greatest = 0;
        for (var t = 0; t < values.Length; t++)
        {
            var deeper = double.IsNaN(values[t]) ? drawdown : drawdown + (supply - values[t]);
            drawdown = deeper > 0 ? deeper : 0;
            greatest = drawdown > greatest ? drawdown : greatest;
            if (!drawdowns.IsEmpty)
                drawdowns[t] = drawdown;
        }
        return greatest;
    }

    /// <summary>The records with their storage at some drafts, for each node and total that has a positive mean and every season.</summary>
    public static GeneratedRecords Add(GeneratedRecords records, LongRunInput input, ValueList<double> drafts)
    {
        var real = input.Series.ByNode;
        var whole = input.Series.HasGaps ? input.Record.Expected : real;
        var means =
            Work.Map(input.Names.Count, channel => input.UnseenBy(channel).Any ? double.NaN : Vectors.Mean(input.Channel(whole, channel)));
        int[] channels = [.. Enumerable.Range(0, means.Length).Where(channel => means[channel] > 0)];
        var leading = channels.Contains(input.Leading) ? input.Leading : channels.FirstOrDefault();
        double[] DraftsOf(int channel) => [.. drafts.Union(channel == leading ? Drawn : []).Order()];
        double[][] Measure(Matrix values) =>
            Work.Map(channels.Length, i =>
            {
                double[] own = [.. input.Channel(values, channels[i])];
                return Array.ConvertAll(DraftsOf(channels[i]), draft => own.Any(double.IsFinite)
                    ? Needed(own, draft * means[channels[i]])
                    : double.NaN);
            });

        var count = Math.Clamp(Values / real.Rows / records.Rows, FewestRecords, MostRecords);
        var observed = Measure(real);
        var generated = records.Measure(channels is [] ? 0 : count, records.Rows, (_, values) => Measure(values), "storage");
        Storage[] all =
        [
            .. from channel in channels.Index()
               from draft in DraftsOf(channel.Item).Index()
               let sorted = generated.Select(record => record[channel.Index][draft.Index]).Order().ToArray()
               from probability in Probabilities
               select new Storage(
                   input.Names[channel.Item], draft.Item, probability, Vectors.Quantile(sorted, probability),
                       observed[channel.Index][draft.Index]),
        ];
        return records with
        {
            Storage = [.. all.Where(each => drafts.Contains(each.Draft))],
            Pictures =
                records.Pictures with { Storage = [.. all.Where(each => each.Name == input.Names[leading])], StorageMean = means[leading] },
            Warnings = [.. records.Warnings, .. Doubts([.. input.Names.Where((_, channel) => !channels.Contains(channel))])],
        };
    }

    private static IEnumerable<Warning> Doubts(string[] without)
    {
        if (without is not [])
            yield return new(
                WarningCodes.NoStorage,
                $"There is no storage for {Wording.Names(without)}. It needs a mean above 0, and values at every time of day and year."
            );
    }
}
