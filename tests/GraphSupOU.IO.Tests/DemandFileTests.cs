namespace GraphSupOU.IO.Tests;

/// <summary>Demands as they are saved.</summary>
public sealed class DemandFileTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    private TimeSeries Read(IEnumerable<string> labels, string separator = ",") =>
        DemandFile.Read(folder.Write("demand.csv", string.Join('\n', labels.Select((label, k) => $"{label}{separator}{10 + k}").Prepend($"time{separator}load")))).OrThrow().Value;

    [Fact]
    public void Labels_put_a_pattern_in_its_order()
    {
        Assert.Equal([11, 12, 13, 14, 15, 16, 10], Read("Sun Mon Tue Wed Thu Fri Sat".Split(' ')).Column(0));
        Assert.Equal(13, Read("Okt Nov Dez Jan Feb Mrz Apr Mai Jun Jul Aug Sep".Split(' '), ";")[0, 0]);
        var halves = Read(Enumerable.Range(0, 48).Select(k => $"{k / 2:00}:{k % 2 * 30:00}"));
        Assert.Equal((new TimeSpan(0, 30, 0), 11), (halves.Time.At(1).Value.TimeOfDay, halves[1, 0]));
    }

    [Fact]
    public void The_hour_that_local_time_repeats_is_averaged() =>
        Assert.Equal(12.5, Read(Enumerable.Range(0, 24).Append(2).Order().Select(hour => $"2021-10-31 {hour:00}:00"))[2, 0]);
}
