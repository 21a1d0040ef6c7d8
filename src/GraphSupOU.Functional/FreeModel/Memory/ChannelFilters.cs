namespace GraphSupOU.Functional;

/// <summary>
/// The filters that take each channel's memory out. The past before the first row is taken to be what that row leads one to expect.
/// If it were 0, a series that starts far from its mean would start with a huge shock, and its first gaps would be pulled towards the mean.
/// </summary>
/// <param name="Steady">Each channel's filter, for a past of zeros.</param>
/// <param name="Starts">For each channel, what a first value of 1 adds to the first errors by way of that past.</param>
internal sealed record ChannelFilters(SteadyFilter[] Steady, Matrix Starts)
{
    /// <summary>A memory's gain has settled after this many rows.</summary>
    private const int RowsToSettle = 2048;

    /// <summary>The rows of the past that are guessed, and the rows that they reach.</summary>
    private const int StartRows = 128;

    /// <summary>The filters of a memory that was fitted to some rows.</summary>
    public static ChannelFilters Of(FreeMemory memory, int rows)
    {
        var steady = Work.Map(
            memory.Channels, channel => SteadyFilter.Of(MemoryFilter.After(memory, channel, Math.Min(rows, RowsToSettle))));
        var covariances = Work.Map(memory.Channels, channel => memory.Autocovariances(channel, StartRows + 1));
        var echoes = Matrix.Create(memory.Channels, 2 * StartRows, (channel, t) =>
            t < StartRows ? covariances[channel][StartRows - t] / covariances[channel][0] : 0);
        SteadyFilter.Whiten(steady, echoes, backwards: false);

        // Nothing foretells the first value, so its error is the value itself, scaled to the size of the other errors.
        return new(steady, Matrix.Create(memory.Channels, StartRows, (channel, t) =>
            t > 0 ? echoes[channel, StartRows + t] : Math.Sqrt(steady[channel].Variance / covariances[channel][0]) - 1));
    }

    /// <summary>
    /// Turns the modes and any remainders, in place, into their errors. Run backwards in time, it is the transpose of that.
    /// </summary>
    public void Whiten(Channels channels, bool backwards)
    {
        Whiten(channels.Modes, 0, backwards);
        Whiten(channels.Remainders, channels.Modes.Rows, backwards);
    }

    private void Whiten(Matrix values, int first, bool backwards)
    {
        if (values.Rows == 0)
            return;
        var reach = Math.Min(StartRows, values.Columns);
        Span<double> Early(int row) => values.RowSpan(row)[..reach];
        Span<double> Start(int row) => Starts.RowSpan(first + row)[..reach];
        var carried = Vectors.Create(values.Rows, row => backwards ? Vectors.Dot(Start(row), Early(row)) : values[row, 0]);
        SteadyFilter.Whiten(Steady[first..], values, backwards);
        for (var row = 0; row < values.Rows; row++)
            if (backwards)
                values[row, 0] += carried[row];
            else
                Vectors.AddScaled(carried[row], Start(row), Early(row));
    }
}
