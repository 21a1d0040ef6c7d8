using System.Runtime.CompilerServices;

namespace GraphSupOU.Functional;

/// <summary>
/// The reservoir or battery that gives a supply on every row of a record, if it starts full. It is sized by what it can give back.
/// Its unit is the data's, times rows.
/// </summary>
/// <param name="Name">The node's or the total's name.</param>
/// <param name="Draft">The supply, as a share of the real record's mean, with any gaps estimated.</param>
/// <param name="Probability">The share of generated records in which this storage is enough: 0.5, 0.9 or 0.99.</param>
/// <param name="Value">The storage.</param>
/// <param name="Observed">The storage that the real record needed. A gap neither fills nor empties it. A site has NaN.</param>
public sealed record Storage(string Name, double Draft, double Probability, double Value, double Observed);

/// <summary>Hurst's question, answered by the sequent peak over many generated records.</summary>
internal static class Storages
{
    /// <summary>The quantiles rest on records with about this many values in all, but on no fewer and no more records than these.</summary>
    private const int Values = 100_000_000, FewestRecords = 100, MostRecords = 500;

    private static readonly double[] Probabilities = [0.5, 0.9, 0.99];

    /// <summary>The drafts at which the report draws storage, besides those that were asked for.</summary>
    private static readonly double[] Drawn = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9];

    /// <summary>The greatest drawdown K, where K = max(0, K + supply − value) on each row.</summary>
    /// <param name="values">The inflow.</param>
    /// <param name="supply">The mean supply.</param>
    /// <param name="drawdowns">Where to keep each row's drawdown, if anywhere.</param>
    /// <param name="shape">Each row's supply over the mean, if it is not steady.</param>
    /// <param name="efficiency">The share of a surplus that counts.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Needed(
        ReadOnlySpan<double> values, double supply, Span<double> drawdowns = default, ReadOnlySpan<double> shape = default,
            double efficiency = 1)
    {
        double drawdown = 0, greatest = 0;
        for (var t = 0; t < values.Length; t++)
        {
            var lack = double.IsNaN(values[t]) ? 0 : (shape.IsEmpty ? supply : supply * shape[t]) - values[t];
            var deeper = drawdown + Math.Max(lack, efficiency * lack);
            drawdown = deeper > 0 ? deeper : 0;
            greatest = drawdown > greatest ? drawdown : greatest;
            if (!drawdowns.IsEmpty)
                drawdowns[t] = drawdown;
        }
        return greatest;
    }

    /// <summary>The records with their storage for a demand's shape, at each channel that has a positive mean and every season.</summary>
    public static GeneratedRecords Add(GeneratedRecords records, LongRunInput input, double[] shape)
    {
        var (drafts, efficiency) = (records.Options.Storage, records.Options.Efficiency);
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
                    ? Needed(own, draft * means[channels[i]], shape: shape, efficiency: efficiency)
                    : double.NaN);
            });

        var count = Math.Clamp(Values / real.Rows / records.Rows, FewestRecords, MostRecords);
        var observed = Measure(real);
        var generated = records.Measure(
            channels is [] ? 0 : count, records.Rows, (index, values) => Measure(records.WithSites(values, index)), "storage");
        bool Drains(int channel, double draft)
        {
            double[] lacks = [.. input.Channel(whole, channel).ToArray().Select(
                (value, t) => draft * means[channel] * (shape is [] ? 1 : shape[t]) - value)];
            return efficiency < 1 && lacks.Sum(lack => Math.Max(lack, efficiency * lack)) > 0;
        }
        Storage[] all =
        [
            .. from channel in channels.Index()
               from draft in DraftsOf(channel.Item).Index()
               let sorted = generated.Select(record => record[channel.Index][draft.Index]).Order().ToArray()
               from probability in Probabilities
               select new Storage(
                   input.Names[channel.Item], draft.Item, probability, Vectors.Quantile(sorted, probability),
                       input.HasSites(channel.Item) ? double.NaN : observed[channel.Index][draft.Index]),
        ];
        return records with
        {
            Storage = [.. all.Where(each => drafts.Contains(each.Draft))],
            Pictures = records.Pictures with
            {
                Storage = [.. all.Where(each => each.Name == input.Names[leading])],
                StorageMean = means[leading],
                Draining = [.. drafts.Where(draft => channels is not [] && Drains(leading, draft))],
            },
            Warnings =
            [
                .. records.Warnings,
                .. Doubts([.. input.Names.Where((_, channel) => !channels.Contains(channel))]),
                .. from draft in drafts.Distinct()
                   let drained = channels.Where(channel => Drains(channel, draft)).Select(channel => input.Names[channel]).ToArray()
                   where drained is not []
                   select NeverRefills(drained, draft),
            ],
        };
    }

    private static Warning NeverRefills(string[] names, double draft) =>
        new(
            WarningCodes.NeverRefills,
            Invariant($"After its losses, {Wording.Names(names)} cannot supply {100 * draft:0.#}% of its mean for good. ")
                + "That storage only lasts a record's length, by running down. Choose a smaller draft."
        );

    private static IEnumerable<Warning> Doubts(string[] without)
    {
        if (without is not [])
            yield return new(
                WarningCodes.NoStorage,
                $"There is no storage for {Wording.Names(without)}. It needs a mean above 0, and values at every time of day and year."
            );
    }
}
