using System.Runtime.CompilerServices;

namespace GraphSupOU.Functional;

// The one draw of a series' gaps that all who need whole values share.
internal static partial class Gaps
{
    /// <summary>A draw is slow and follows from its series alone, so it is remembered for as long as that series is in use.</summary>
    private static readonly ConditionalWeakTable<TimeSeries, Cached<GapDraw>> Remembered = [];

    /// <summary>The draw that came with a series, or else that of <see cref="Draw"/>.</summary>
    public static GapDraw DrawOf(TimeSeries series) =>
        !series.HasGaps ? new(series.ByNode, null) : series.GivenDraw ?? Remembered.GetOrCreateValue(series).Get(() => Draw(series));

    /// <summary>A series' values with that draw in its gaps, and one row per node.</summary>
    public static Matrix Filled(TimeSeries series) => DrawOf(series).Values;

    /// <summary>A series with new values, whose gaps stay gaps and take those values as their draw.</summary>
    public static TimeSeries WithDraw(TimeSeries series, Matrix values)
    {
        if (!series.HasGaps)
            return series.With(values);
        var cells = Cells(series);
        var gappy = series.With(values.With(cells, Array.ConvertAll(cells, _ => double.NaN)));
        return gappy with { GivenDraw = DrawOf(series) with { Values = values } };
    }
}
