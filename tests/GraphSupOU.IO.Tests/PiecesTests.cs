namespace GraphSupOU.IO.Tests;

/// <summary>Series that come in several files, in several blocks of one file, or with their times across.</summary>
public sealed class PiecesTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Files_with_one_heading_are_named_after_themselves_and_may_start_late()
    {
        folder.Write("north.csv", "date,flow,note\n2024-01-01,1.5,ok\n2024-01-02,2.5,ok\n2024-01-03,3.5,ok\n");
        folder.Write("south.csv", "date;flow;note\n03.01.2024;6,5;ok\n02.01.2024;5,5;ok\n");
        var series = SeriesFile.Read(folder.Root, new() { MaxMissing = 0.5, DateOrder = DateOrder.DayFirst }).OrThrow().Value;
        Assert.Equal(["north", "south"], series.Nodes);
        Assert.Equal([1.5, 2.5, 3.5, double.NaN, 5.5, 6.5], series.ByNode.Data);
    }

    [Fact]
    public void Files_for_successive_times_are_stacked_and_an_overlap_is_named()
    {
        string[] files =
        [
            folder.Write("b.csv", "t,x,y\n2024-01-03,3,7\n2024-01-04,4,8\n"),
            folder.Write("a.csv", "t,y,x\n2024-01-01,5,1\n2024-01-02,6,2\n"),
        ];
        Assert.Equal([1, 2, 3, 4, 5, 6, 7, 8], SeriesFile.ReadJoined(files).OrThrow().Value.ByNode.Data);
        var again = folder.Write("c.csv", "t,x,y\n2024-01-04,4,8\n2024-01-05,4,8\n");
        Fails.With("duplicate-time", SeriesFile.ReadJoined([.. files, again]), "line 3 of b.csv", "line 2 of c.csv");
        Fails.With("no-times", SeriesFile.ReadJoined([.. files, folder.Write("d.csv", "x,y\n1.5,2\n")]), "d.csv");
    }

    [Fact]
    public void Files_with_several_measurements_each_need_the_value_named()
    {
        folder.Write("north.csv", "date,wind,rain\n2024-01-01,1.5,0\n2024-01-02,2.5,1\n");
        folder.Write("south.csv", "date,wind,rain\n2024-01-01,3.5,2\n2024-01-02,4.5,3\n");
        Fails.With("ambiguous-columns", SeriesFile.Read(folder.Root), "'value'");
        Assert.Equal([1.5, 2.5, 3.5, 4.5], SeriesFile.Read(folder.Root, new() { ValueColumn = "wind" }).OrThrow().Value.ByNode.Data);
    }

    [Fact]
    public void A_repeated_header_may_reorder_the_columns_but_not_change_them()
    {
        const string First = "January\ndate,a,b\n,m/s,m/s\n2024-01-30,1,5\n2024-01-31,2,6\n\nFebruary\n";
        var series = SeriesFile
            .Read(folder.Write("in.csv", $"{First}date,b,a\n,m/s,m/s\n2024-02-01,7,3\n2024-02-02,8,4\n"))
            .OrThrow()
            .Value;
        Assert.Equal([1, 2, 3, 4, 5, 6, 7, 8], series.ByNode.Data);
        Fails.With(
            "changed-header",
            SeriesFile.Read(folder.Write("in.csv", $"{First}date,a,c\n2024-02-01,7,3\n2024-02-02,8,4\n")),
            "Line 8",
            "'c'"
        );
    }

    [Theory]
    [InlineData("Land,Code,X2001,X2002,X2003,X2004,X2005,X2006", "p,P1|q,Q1", "2001-01-01")]
    [InlineData("Region,Lat,1/29/20,1/30/20,1/31/20,2/1/20,2/2/20,2/3/20", "p,51.5|q,48.1", "2020-01-29")]
    [InlineData(",2020Q1,2020Q2,2020Q3,2020Q4,2021Q1,2021Q2", "p|q", "2020-01-01")]
    [InlineData("site,date,00:00,04:00,08:00,12:00,16:00,20:00", "p,2020-01-29|q,2020-01-29", "2020-01-29T00:00:00")]
    [InlineData("station,year,Jan,Feb,Mär,Apr,Mai,Jun", "p,1990|q,1990", "1990-01-01")]
    public void Times_may_run_across(string header, string labels, string start)
    {
        var rows = labels.Split('|');
        var series = SeriesFile
            .Read(folder.Write("in.csv", $"{header}\n{rows[0]},1.5,2,3,4,5,6\n{rows[1]},7.5,8,9,10,11,12\n"))
            .OrThrow()
            .Value;
        Assert.Equal(["p", "q"], series.Nodes);
        Assert.Equal([1.5, 2, 3, 4, 5, 6, 7.5, 8, 9, 10, 11, 12], series.ByNode.Data);
        Assert.Equal(start, series.Time?.Format(0));
    }

    [Fact]
    public void Nodes_may_be_numbered_like_years() =>
        Assert.Equal(
            ["2001", "2002", "2003", "2004", "2005"],
            SeriesFile
                .Read(folder.Write("in.csv", "date,2001,2002,2003,2004,2005\n2024-01-01,1,2,3,4,5\n2024-01-02,2,3,4,5,6\n"))
                .OrThrow()
                .Value.Nodes
        );
}
