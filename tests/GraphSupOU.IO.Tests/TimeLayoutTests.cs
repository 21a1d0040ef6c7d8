using System.Globalization;
using LanguageExt;

namespace GraphSupOU.IO.Tests;

/// <summary>Times in many spellings and layouts, each written from known times and read back.</summary>
public sealed class TimeLayoutTests : IDisposable
{
    private const int Rows = 400;
    private static readonly DateTime Start = new(2019, 12, 16);
    private static readonly Matrix Values = Samples.Normal(Rows, 2, 1);
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>
    /// In a pattern, {0} is the time, {1} the next row's, {2} the day of the year, {3} and {4} the ISO year and week,
    /// {5} the step's number within the day from 1, and {6} Unix time.
    /// </summary>
    [Theory]
    [InlineData("Jahr,Monat,Tag,Stunde", "{0:yyyy,M,d,H}", 60)]
    [InlineData("rok_x,q1,q2,q3", "{0:yyyy,M,d,H}", 60)]
    [InlineData("c1,c2,c3", "{0:d,M,yyyy}", 1440)]
    [InlineData("año,mes,día", "{0:yyyy,MMM,d}", 1440)]
    [InlineData("YEAR,DOY", "{0:yyyy},{2}", 1440)]
    [InlineData("yr,jd,hr", "{0:yyyy},{2},{0:%H}", 60)]
    [InlineData("Settlement Date,Settlement Period", "{0:dd/MM/yyyy},{5}", 30)]
    [InlineData("Päivämäärä,Jakso", "{0:d.M.yyyy},{5}", 15)]
    [InlineData("tarih,saat", "{0:yyyyMMdd},{0:Hmm}", 10)]
    [InlineData("date,slot", "{0:yyyy-MM-dd},{0:HH:mm} - {1:HH:mm}", 15)]
    [InlineData("vuosi,viikko", "{3},{4}", 10080)]
    [InlineData("x", "{3}{4:00}", 10080)]
    [InlineData("x", "{3}-{4:00}", 10080)]
    [InlineData("x", "KW {4}/{3}", 10080)]
    [InlineData("x", "{0:yyyy}{2:000}", 1440)]
    [InlineData("x", "{0:yyyyMMddHH}", 60)]
    [InlineData("x", "{6}", 60)]
    [InlineData("x", "{0:yyyy年M月d日}", 1440)]
    [InlineData("x", "{0:ddMMMyyyy:HH:mm:ss}", 60)]
    [InlineData("x", "{0:yyyy-MM-dd_HH}", 60)]
    [InlineData("x", "{0:dd.MM.yyyy HH.mm}", 30)]
    [InlineData("x", "{0:s}/{1:s}", 60)]
    [InlineData("x", "{0:yyyy-MM-dd HH:mm}-{1:HH:mm}", 60)]
    [InlineData("x", "{0:dd.MM.yyyy HH:mm} - {1:dd.MM.yyyy HH:mm} (CET/CEST)", 60)]
    [InlineData("date,time", "{0:yyyyMMdd},{0:HHmmss}", 30)]
    [InlineData(",Hours", "{0:dd-MM-yyyy},{0:HH} - {1:HH}", 60)]
    [InlineData("made,valid", "2024-05-01,{0:yyyy-MM-dd}", 1440)]
    [InlineData("date,peak at", "{0:yyyy-MM-dd},{7:HH:mm}", 1440)]
    public void A_time_is_known_by_what_its_columns_hold(string header, string pattern, int minutes)
    {
        foreach (var newestFirst in new[] { false, true })
        {
            var series = Read(header, pattern, minutes, newestFirst: newestFirst).OrThrow().Value;
            Assert.Equal(["a", "b"], series.Nodes);
            Assert.Equal(Values, series.ToMatrix());
            Assert.Equal((Start, Start.AddMinutes(minutes)), (series.Time.Start, series.Time.At(1)));
        }
    }

    [Theory]
    [InlineData("x", "{0:d|M|yy 'at' H}", "%d|%m|%y at %H")]
    [InlineData("x", "{0:d|M|yy 'at' H}", "d|M|yy 'at' H")]
    [InlineData("x,y,z", "{0:%H},{2},{0:yyyy}", "%H %j %Y")]
    [InlineData("h,when", "{0:%H},{0:yyyy-MM-dd}", null)]
    public void Stated_columns_and_a_format_reach_any_layout(string header, string pattern, string format)
    {
        var series = Read(
                header,
                pattern,
                60,
                new()
                {
                    TimeColumns = [.. header.Split(',')],
                    TimeFormat = format,
                    Delimiter = ',',
                }
            )
            .OrThrow()
            .Value;
        Assert.Equal((Values, Start.AddHours(Rows - 1)), (series.ToMatrix(), series.Time.At(Rows - 1)));
    }

    [Theory]
    [InlineData("x", "{0:d} stycznia {0:yyyy} r. {2}", "invalid-time")]
    [InlineData("date,viikonpäivä", "{0:yyyy-MM-dd},{8}", "ignored-columns")]
    [InlineData("c1,c2,c3", "{0:yyyy,M,d}", "assumed-time")]
    public void What_may_be_a_time_is_never_passed_in_silence(string header, string pattern, string code) =>
        Assert.Contains(code, Read(header, pattern, 1440) is var read && read.IsFail ? read.Errors().Select(error => error.Code) : read.OrThrow().Warnings.Select(warning => warning.Code));

    /// <summary>Each row is listed under the day or year that began some hours or months before, or after, the calendar's.</summary>
    [Theory]
    [InlineData("date,time", "{1:yyyy-MM-dd},{0:HH:mm}", -1, false)]
    [InlineData("date,time", "{1:yyyy-MM-dd},{0:HH:mm}", -6, false)]
    [InlineData("water year,month", "{1:yyyy},{0:%M}", 3, true)]
    [InlineData("year,month", "{1:yyyy},{0:MMM}", -3, true)]
    public void Gas_days_and_water_years_keep_their_order(string header, string pattern, int offset, bool monthly)
    {
        var first = new DateTime(2001, 2, 1, monthly ? 0 : 3, 0, 0);
        DateTime At(int row) => monthly ? first.AddMonths(row) : first.AddHours(row);
        var lines = Enumerable
            .Range(0, 100)
            .Select(row => string.Format(CultureInfo.InvariantCulture, pattern + ",{2}\n", At(row), At(row + offset), Values[row, 0]));
        var loaded = SeriesFile.Read(folder.Write("in.csv", $"{header},a\n{string.Concat(lines)}")).OrThrow();
        Assert.Equal(Values.Column(0).Take(100), loaded.Value.Column(0));
        Assert.Equal((first, "carried-times"), (loaded.Value.Time.Start, Assert.Single(loaded.Warnings).Code));
    }

    [Fact]
    public void An_ISO_week_may_be_listed_under_its_calendar_year()
    {
        var mondays = Enumerable.Range(0, 200).Select(week => new DateTime(2013, 6, 3).AddDays(7 * week)).ToArray();
        var lines = mondays.Select(
            (day, row) => FormattableString.Invariant($"{day.Year},{ISOWeek.GetWeekOfYear(day)},{Values[row, 0]}\n")
        );
        var series = SeriesFile.Read(folder.Write("in.csv", $"year,week,a\n{string.Concat(lines)}")).OrThrow().Value;
        Assert.Equal(Values.Column(0).Take(200), series.Column(0));
    }

    [Fact]
    public void Numbered_nodes_in_long_form_are_not_taken_for_hours()
    {
        var lines = Enumerable
            .Range(0, 240)
            .Select(row => FormattableString.Invariant($"{Start.AddDays(row / 24):s},{row % 24 + 1},{Values[row, 0]}\n"));
        Fails.With(
            "duplicate-time",
            SeriesFile.Read(folder.Write("in.csv", $"Datum,Kanal,Wert\n{string.Concat(lines)}")),
            "'node' and 'value'"
        );
        Assert.Equal(24, SeriesFile.Read(folder.Write("in.csv", $"Datum,Pegel,Wert\n{string.Concat(lines)}")).OrThrow().Value.Nodes.Count);
    }

    [Fact]
    public void Counts_are_not_taken_for_parts_of_a_time()
    {
        var random = new Random(3);
        for (var trial = 0; trial < 30; trial++)
        {
            var counts = Matrix.Create(120, 4, (_, j) => MathNet.Numerics.Distributions.Poisson.Sample(random, 0.05 * Math.Pow(6, j)));
            var lines = Enumerable.Range(0, 120).Select(t => $"{Start.AddDays(t):s},{string.Join(',', counts.Row(t))}\n");
            var loaded = SeriesFile.Read(folder.Write("in.csv", $"date,H,M,SP,D\n{string.Concat(lines)}")).OrThrow();
            Assert.Equal(counts, loaded.Value.ToMatrix());
            Assert.Empty(loaded.Warnings);
        }
    }

    [Fact]
    public void Times_that_mostly_repeat_are_not_to_be_averaged()
    {
        var error = Assert.Single(Read("date", "{0:yyyy-MM-dd}", 60).Errors());
        Assert.Equal("duplicate-time", error.Code);
        Assert.DoesNotContain("aggregate", error.Message);
    }

    [Fact]
    public void A_faulty_part_is_reported_on_its_line() =>
        Fails.With(
            "invalid-time",
            SeriesFile.Read(
                folder.Write(
                    "in.csv",
                    "year,month,day,a\n" + string.Concat(Enumerable.Range(1, 30).Select(day => $"2023,2,{day},0.5\n").Take(29))
                )
            ),
            "line 30"
        );

    [Theory]
    [InlineData("1 janv. 2024", 1)]
    [InlineData("1. März 2024", 3)]
    [InlineData("1 de agosto de 2024", 8)]
    [InlineData("01-okt-2024", 10)]
    [InlineData("Mon, 1 Jul 2024", 7)]
    public void Months_have_names_in_several_languages(string text, int month) =>
        Assert.Equal(new DateTime(2024, month, 1), Timestamps.Parse(text, DateOrder.YearFirst)?.Clock);

    /// <summary>The CDC's calendar gave 2014 a 53rd week, which began on Sunday 28 December.</summary>
    [Fact]
    public void Epidemiological_weeks_have_their_own_53rd() =>
        Assert.Equal([new(2014, 12, 22), new(2014, 12, 29), new DateTime(2015, 1, 5)], Weeks.Mondays([(2014, 52), (2014, 53), (2015, 1)]));

    private Fin<Loaded<TimeSeries>> Read(string header, string pattern, int minutes, SeriesOptions options = null, bool newestFirst = false)
    {
        string Line(int row)
        {
            var time = Start.AddMinutes(row * minutes);
            var when = string.Format(
                CultureInfo.InvariantCulture,
                pattern,
                time,
                time.AddMinutes(minutes),
                time.DayOfYear,
                ISOWeek.GetYear(time),
                ISOWeek.GetWeekOfYear(time),
                time.TimeOfDay.TotalMinutes / minutes + 1,
                (time - DateTime.UnixEpoch).TotalSeconds,
                time.AddMinutes(row * row * 37),
                (int)time.DayOfWeek
            );
            return FormattableString.Invariant($"{when},{Values[row, 0]},{Values[row, 1]}\n");
        }
        var lines = Enumerable.Range(0, Rows).Select(Line);
        return SeriesFile.Read(folder.Write("in.csv", $"{header},a,b\n{string.Concat(newestFirst ? lines.Reverse() : lines)}"), options);
    }
}
