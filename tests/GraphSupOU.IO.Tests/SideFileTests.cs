namespace GraphSupOU.IO.Tests;

/// <summary>Graph formats, river tables, coordinates and holidays, each written out small enough to check by eye.</summary>
public sealed class SideFileTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("g.gal", "3\n1 1\n2\n2 2\n1 3\n3 1\n2", "a-b b-c")]
    [InlineData("g.txt", "0 3 map id\na 1\nb\nb 1\na\nc 0\n\n", "a-b")]
    [InlineData("g.gwt", "0 3 map id\na b 12.5\nb a 12.5\nc b 7", "a-b b-c")]
    [InlineData("g.gml", "Creator \"igraph\"\ngraph\n[ directed 1 node [ id 0 name \"b\" graphics [ x 1 ] ] node [ id 1 name \"a\" ] node [ id 2 label \"x\" name \"c\" ]\n edge [ source 1 target 0 weight 2.5 ] edge [ source 2 target 0 ] ]", "a>b:2.5 c>b")]
    [InlineData("g.xml", "<graphml><key id='n' for='node' attr.name='name'/><key id='w' for='edge' attr.name='weight'><default>3</default></key><graph edgedefault='undirected'><node id='n0'><data key='n'>c</data></node><node id='n1'><data key='n'>b</data></node><node id='n2'><data key='n'>a</data></node><edge source='n0' target='n1'/><edge source='n2' target='n1'><data key='w'>2</data></edge></graph></graphml>", "a-b:2 b-c:3")]
    [InlineData("g.mtx", "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 3\n3 1", "a-c")]
    [InlineData("g.mtx", "%%MatrixMarket matrix array real symmetric\n% note\n3 3\n0\n2\n0\n0\n5\n0", "a-b:2 b-c:5")]
    [InlineData("g.txt", "#script.py\n# GMT Mon Jan  1 00:00:00 2024\n# \na b c\nb\nc", "a-b a-c")]
    [InlineData("g.txt", "#script.py\n# GMT Mon Jan  1 00:00:00 2024\n# \na 2\nb {'weight': 4}\nc {}\nb 0\nc 0", "a-b:4 a-c")]
    [InlineData("g.txt", "a,b,{'kind': 'ac', 'weight': np.float64(2.0)}\nb,c,{}", "a-b:2 b-c")]
    [InlineData("g.json", """{"directed":true,"nodes":[{"id":"a"},{"id":"b"},{"id":"c"}],"adjacency":[[{"id":"b","weight":2}],[],[{"id":"a"}]]}""", "a>b:2 c>a")]
    [InlineData("g.json", """{"nodes":[{"name":"c"},{"name":"b"},{"name":"a"}],"links":[{"source":0,"target":1}]}""", "b-c")]
    [InlineData("g.json", """{"nodes":[{"id":"c"},{"id":"b"},{"id":"a"}],"links":[{"source":0,"target":2}]}""", "a-c")]
    public void A_format_gives_its_edges(string name, string text, string edges) => Assert.Equal(edges, Edges(name, text, new()));

    [Theory]
    [InlineData("HYRIV_ID,NEXT_DOWN,LENGTH_KM\na,x,1.5\nx,c,2\nb,c,3\nc,0,1")]
    [InlineData("TOCOMID,FROMCOMID\na,0\nb,0\nx,a\nc,x\nc,b\n0,c")]
    [InlineData("LINKNO,DSLINKNO\na,x\nx,y\ny,c\nb,y\nc,-1")]
    [InlineData("from,to\na,x\nx,c\nb,c\nc,NA")]
    [InlineData("comid,fromnode,tonode\na,1,2\nx,2,4\nb,3,4\nc,4,5")]
    [InlineData("gauge,hydroseq,dnhydroseq\na,9,8\n,8,6\nb,7,6\nc,6,0")]
    public void A_river_keeps_its_direction_through_ungauged_reaches(string text) =>
        Assert.Equal("a>c b>c", Edges("r.csv", text, new() { Directed = true, Subset = true }));

    [Fact]
    public void A_river_of_more_reaches_than_a_graph_may_have_gives_its_gauges()
    {
        var reaches = string.Concat(Enumerable.Range(1, 20_000).Select(reach => $"{reach},{reach + 1}\n"));
        Assert.Equal("a>b b>c", Edges("r.csv", $"comid,tocomid\na,1\n{reaches}20001,b\nb,c\nc,", new() { Directed = true, Subset = true }));
    }

    [Fact]
    public void Only_a_river_is_joined_through_dropped_nodes_and_a_node_left_alone_is_named()
    {
        var options = new GraphOptions { Directed = true, Subset = true, Nodes = ["a", "b", "c"] };
        var loaded = GraphFile.Read(folder.Write("g.csv", "from,to\na,b\nb,x\nx,c\nc,y\ny,a"), options).OrThrow();
        Assert.Equal([new Edge("a", "b")], loaded.Value.Edges);
        Assert.Contains("'c'", loaded.Warnings.Single(warning => warning.Code == "isolated-nodes").Message);
    }

    [Theory]
    [InlineData("CDF\u0001\0\0\0\0", "NetCDF")]
    [InlineData("\0\0'\n\0\0\0\0", "shapefile")]
    [InlineData("{\n\"type\": \"FeatureCollection\", \"features\": []}", "GeoJSON")]
    [InlineData("*Vertices 3\n1 \"a\"\n*Edges\n1 2", "Pajek")]
    [InlineData("digraph G {\n a -> b;\n}", "Graphviz")]
    [InlineData("[{\"from\": \"a\", \"to\": \"b\"}]", "JSON")]
    [InlineData("<graphml><graph><node id='a'>", "cut off")]
    [InlineData("%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 1", "not as many")]
    public void Another_format_is_named_in_its_refusal(string text, string mention) =>
        Assert.Contains(mention, GraphFile.Read(folder.Write("g.dat", text)).Errors().Single().Message);

    [Theory]
    [InlineData("start,end,name\n2024-12-24,2024-12-26,Noël\n2025-01-01,,An")]
    [InlineData("Public holidays\n\nName;Datum\nFest;24.12.2024 - 26.12.2024\nNeujahr;01.01.2025\nQuelle: Amt")]
    [InlineData("2024-12-24 to 2024-12-26 Christmas break\n2025-01-01 New Year")]
    [InlineData("24 December 2024\n25 December 2024\n26 December 2024\n1 January 2025")]
    [InlineData("December 24, 2024\nDecember 25, 2024\nDecember 26, 2024\nJanuary 1, 2025")]
    [InlineData("Date\n\"December 24, 2024\"\n\"December 25, 2024\"\n\"December 26, 2024\"\n\"January 1, 2025\"")]
    [InlineData("name,date,days\nChristmas,2024-12-24,3\nNew Year,2025-01-01,1")]
    [InlineData("date,school_holiday,note\n2024-12-24,no,\n2024-12-25,yes,shut\n2024-12-26,no,\n2025-01-01,no,")]
    [InlineData("ds,lower_window,upper_window\n2024-12-25,-1,1\n2025-01-01,0,0")]
    [InlineData("year,month,day\n2024,12,24\n2024,12,25\n2024,12,26\n2025,1,1")]
    [InlineData("date,weekend,IsHoliday\n20241224,0,TRUE\n20241225,0,TRUE\n20241226,0,TRUE\n20241228,1,FALSE\n20250101,0,TRUE")]
    [InlineData(
        "date,national,updated\n2024-12-24,0,2020-03-01\n2024-12-25,1,2020-03-01\n2024-12-26,1,2020-03-01\n2025-01-01,1,2020-03-01"
    )]
    public void Holidays_give_their_days(string text) =>
        Assert.Equal(
            [new(2024, 12, 24), new(2024, 12, 25), new(2024, 12, 26), new(2025, 1, 1)],
            HolidayFile.Read(folder.Write("h.csv", text), null).OrThrow().Value.Dates
        );

    [Theory]
    [InlineData("date\n2024-12-25\n2024-13-01", "Line 3")]
    [InlineData("date\n2024-12-25\nEaster\n2025-01-01", "Line 3")]
    [InlineData("start,end\n2024-12-26,2024-12-24", "line 2")]
    [InlineData("start,end\n2024-12-24,2024-12-2x\n2025-01-01,2025-01-02", "line 2")]
    [InlineData("2024-01-01\n2024-05-01\n2204-12-25\n2025-01-01", "line 3")]
    [InlineData("01/02/2024\n03/04/2024", "date-order")]
    public void A_faulty_holiday_is_refused_with_its_line(string text, string mention) =>
        Assert.Contains(mention, HolidayFile.Read(folder.Write("h.csv", text), null).Errors().Single().Message);

    [Theory]
    [InlineData("day_type", "holiday", "normal")]
    [InlineData("Holiday", "Holiday", "No Holiday")]
    [InlineData("Feiertag", "WAHR", "FALSCH")]
    [InlineData("name", "Christmas", "")]
    public void A_calendar_gives_the_days_that_it_flags_and_not_its_weekends(string heading, string yes, string no)
    {
        var days = Enumerable.Range(0, 366).Select(day => $"{new DateOnly(2024, 1, 1).AddDays(day):O},{(day % 7 > 4 ? 1 : 0)},{(day == 359 ? yes : no)}");
        var path = folder.Write("h.csv", $"date,is_weekend,{heading}\n{string.Join('\n', days)}");
        Assert.Equal([new(2024, 12, 25)], HolidayFile.Read(path, null).OrThrow().Value.Dates);
    }

    [Fact]
    public void Holidays_come_from_Parquet_too() =>
        Assert.NotEmpty(HolidayFile.Read(Repository.File("tests/cases/holidays-crash/holidays.parquet"), null).OrThrow().Value.Dates);

    [Theory]
    [InlineData(1, "2024-02-01", 11.0)]
    [InlineData(3, "2024-01-01", 26.5)]
    [InlineData(12, "2024-01-01", 50.5)]
    public void Days_are_gathered_into_calendar_months(int months, string start, double mean)
    {
        var days = Enumerable.Range(1, 100).Select(day => $"{new DateTime(2024, 2, 8).AddDays(day):yyyy-MM-dd},{day}");
        var series = SeriesFile
            .Read(folder.Write("s.csv", $"date,a\n{string.Join('\n', days)}"), new() { ResampleMonths = months })
            .OrThrow()
            .Value;
        Assert.Equal(start, series.Time.Format(0));
        Close.To(mean, series[0, 0], 1e-12);
    }

    [Fact]
    public void Offsets_that_change_give_a_zone_that_changes_with_them()
    {
        var berlin = Zones.Find("Europe/Berlin");
        var hours = Enumerable.Range(0, 96).Select(hour => new DateTime(2024, 3, 29, 23, 0, 0, DateTimeKind.Utc).AddHours(hour));
        var rows = hours.Select(time => $"{berlin.ClockAt(time):s}+0{(berlin.ClockAt(time) - time).Hours}:00,{time.Hour % 5}");
        var series = SeriesFile
            .Read(folder.Write("s.csv", $"time,a\n{string.Join('\n', rows)}"), new() { To = "2024-03-31" })
            .OrThrow()
            .Value;
        Assert.Equal(("Europe/Berlin", 47), (series.Time.Zone, series.Rows));
    }

    private string Edges(string name, string text, GraphOptions options)
    {
        var graph = GraphFile.Read(folder.Write(name, text), options with { Nodes = ["a", "b", "c"] }).OrThrow().Value;
        string Spelled(Edge edge) =>
            FormattableString.Invariant($"{edge.From}{(graph.IsDirected ? '>' : '-')}{edge.To}:{edge.Weight}").Replace(":1", "");
        return string.Join(' ', graph.Edges.Select(Spelled));
    }
}
