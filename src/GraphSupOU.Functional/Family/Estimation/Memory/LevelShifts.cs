namespace GraphSupOU.Functional;

/// <summary>Tells long memory from a few shifts in level, such as a change of instrument, which imitate it.</summary>
internal static class LevelShifts
{
    private const int Draws = 499;
    private const int MostShifts = 5;

    /// <summary>Shifts are removed from this many nodes, spread evenly over a larger network.</summary>
    private const int MostNodes = 48;

    /// <summary>Fitted shifts take real variation from about two frequencies each, so those are left out afterwards.</summary>
    private const int FrequenciesTaken = 2 * MostShifts;

    /// <summary>The test on the nodes' values and their periodograms, at a given bandwidth.</summary>
    public static LevelShiftTest Test(Matrix values, int[] order, Matrix power, int frequencies)
    {
        var p = PValue(new PowerLaw(power, frequencies), power.Rows);
        return new LevelShiftTest(
            p,
            p < 0.05 ? RemainingD(values, order, Math.Min(FrequenciesTaken + 2 * frequencies, values.Columns / 2)) : null
        );
    }

    /// <summary>
    /// The p-value of Qu's statistic: the largest partial sum of the score for d, over the slowest frequencies.
    /// Its law is drawn with independent Gamma ratios that scatter as the data's do from one frequency to the next.
    /// </summary>
    private static double PValue(PowerLaw fitted, int series)
    {
        var logs = fitted.Logs;
        double Statistic(double[] ratios)
        {
            var mean = Vectors.Mean(ratios);
            var slope = Vectors.Dot(logs, ratios) / Vectors.Dot(logs, logs);
            var sum = 0.0;

            // The whole sum is zero, but for rounding.
            return ratios.SkipLast(1).Select((ratio, k) => sum -= logs[k] * (ratio - mean - slope * logs[k]) / mean).Append(0).Max();
        }

        var observed = fitted.Ratios;
        var scatter = observed.Zip(observed.Skip(1), (one, next) => (next - one) * (next - one) / 2).Skip(observed.Length / 4).Average();
        var shape = Math.Clamp(1 / scatter, 1, series);
        var statistic = Statistic(observed);
        var random = new SeededRandom(1);
        var larger = Enumerable
            .Range(0, Draws)
            .Count(_ => Statistic(Vectors.Create(logs.Length, _ => random.NextGamma(shape))) >= statistic);
        return (larger + 1.0) / (Draws + 1);
    }

    private static double RemainingD(Matrix values, int[] order, int frequencies)
    {
        var count = Math.Min(values.Rows, MostNodes);
        var level = new Matrix(count, values.Columns);
        Work.For(count, i => RemoveShifts(values.RowSpan(order[i * values.Rows / count]), level.RowSpan(i)));
        var power = new Matrix(count, frequencies);
        Periodograms.ForEach(level, (node, transform) =>
        {
            for (var k = 0; k < frequencies; k++)
                power[node, k] = Periodograms.Power(transform[k + 1]);
        });
        return new PowerLaw(power, frequencies, FrequenciesTaken).D;
    }

    /// <summary>
    /// Binary segmentation (Scott and Knott, 1974): splits where that most reduces the squares about each stretch's mean.
    /// </summary>
    private static void RemoveShifts(ReadOnlySpan<double> values, Span<double> rest)
    {
        Vectors.Affine(1, values, -Vectors.Mean(values), rest);
        List<int> ends = [0, values.Length];
        for (var shift = 0; shift < MostShifts; shift++)
        {
            var best = (Gain: -1.0, Stretch: 0, Row: 0);
            for (var s = 1; s < ends.Count; s++)
            {
                var (place, gain) = RegimeChange.Split(rest[ends[s - 1]..ends[s]], 1);
                if (gain > best.Gain)
                    best = (gain, s, ends[s - 1] + place);
            }
            ends.Insert(best.Stretch, best.Row);
            for (var s = best.Stretch; s <= best.Stretch + 1; s++)
            {
                var stretch = rest[ends[s - 1]..ends[s]];
                Vectors.Affine(1, stretch, -Vectors.Mean(stretch), stretch);
            }
        }
    }
}
