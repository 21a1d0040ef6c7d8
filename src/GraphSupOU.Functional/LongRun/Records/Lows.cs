namespace GraphSupOU.Functional;

/// <summary>The lowest mean over a window that a node or total reaches once in so many years, such as a river's 7Q10.</summary>
/// <param name="Name">The node's or the total's name.</param>
/// <param name="Window">The window.</param>
/// <param name="Years">The mean number of years from one that is as low to the next.</param>
/// <param name="Value">The mean.</param>
/// <param name="Interval">Its 95% interval, for what a record of the real one's length can show.</param>
public sealed record Low(string Name, TimeLength Window, int Years, double Value, Interval Interval);

/// <summary>From the yearly lows of generated records as long as the real one, to the lows of one year in so many.</summary>
internal static class Lows
{
    /// <summary>A channel's lows for each window and number of years. A window that no year can show, for its gaps, has none.</summary>
    /// <param name="input">The real record.</param>
    /// <param name="channel">The node, site or total.</param>
    /// <param name="windows">The windows.</param>
    /// <param name="records">For each generated record and window, the low of each year.</param>
    public static IEnumerable<Low> Of(LongRunInput input, int channel, ValueList<TimeLength> windows, double[][][] records) =>
        from window in windows.Index()
        let yearly = Array.ConvertAll(records, record => Array.FindAll(record[window.Index], double.IsFinite))
        where yearly[0].Length > 1
        from years in ReturnLevels.Years
        let low = ReturnLevels.Of(yearly, 1.0 / years, input.BoundsOf(input.Rule.Bounds, channel))
        select new Low(input.Names[channel], window.Item, years, low.Value, input.WithSiteDoubt(channel, low.Value, low.Interval));
}
