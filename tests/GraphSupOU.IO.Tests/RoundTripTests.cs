using FsCheck;

namespace GraphSupOU.IO.Tests;

public sealed class RoundTripTests : IDisposable
{
    private static readonly string[] Names =
    [
        "=1+1",
        "'=x",
        "a,b",
        "7",
        "12",
        "<b>&\"",
        "time",
        "two words",
        "北京",
        "-3",
        "@cell",
        "NA",
        "x;y",
    ];
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SeededProperty(MaxTest = 200)]
    public void Writing_then_reading_is_the_identity(int seed, PositiveInt length, bool parquet, bool timed, TimeUnit unit)
    {
        var random = new Random(seed);
        var nodes = Names.Where(name => timed || name != "time").OrderBy(_ => random.Next()).Take(random.Next(1, 5)).ToArray();
        var start = new DateTime(
            2021,
            unit == TimeUnit.MonthEnds ? 5 : 3,
            unit == TimeUnit.MonthEnds ? 31 : 1,
            6,
            0,
            0,
            seed % 2 == 0 ? DateTimeKind.Utc : DateTimeKind.Unspecified
        );
        var values = Matrix.Create(length.Get + 10, nodes.Length, (t, _) =>
            t % 11 == 5 ? double.NaN : (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-12, 13))
        );
        var series = TimeSeries
            .Create(
                nodes,
                values,
                time: timed ? TimeAxis.Create(start, unit, unit == TimeUnit.Ticks ? TimeSpan.TicksPerHour : 1).OrThrow() : null
            )
            .OrThrow();
        var path = folder[parquet ? "out.parquet" : "out.csv"];
        SeriesFile.Write(series, path).OrThrow();
        Assert.Equal(series, SeriesFile.Read(path, new() { MaxMissing = 0.2, Suspect = SuspectRule.Keep }).OrThrow().Value);
    }

    [Fact]
    public void A_name_that_is_a_formula_is_written_as_text()
    {
        SeriesFile
            .Write(
                TimeSeries
                    .Create(
                        ["=1+1"],
                        new double[,]
                        {
                            { 1 },
                        }
                    )
                    .OrThrow(),
                folder["out.csv"]
            )
            .OrThrow();
        Assert.Equal("\"'=1+1\"", File.ReadLines(folder["out.csv"]).First());
    }

    [Fact]
    public void A_write_that_fails_leaves_the_old_file_whole()
    {
        var path = folder.Write("out.csv", "old");
        Fails.With("cannot-write", AtomicFile.Write(path, stream =>
            {
                stream.WriteByte(1);
                throw new IOException("No space left on device", hresult: 28);
            }), "is full");
        Assert.Equal(["old"], Directory.GetFiles(folder.Root).Select(File.ReadAllText));
    }

    [Fact]
    public void A_saved_model_forecasts_as_the_one_in_memory()
    {
        var (raw, forecaster) = Trained();
        ModelFile.Write(forecaster, folder["model.json"]).OrThrow();
        var saved = ModelFile.Read(folder["model.json"]).OrThrow();
        Assert.Equal(forecaster, saved);
        Assert.Equal(
            forecaster.Forecast(raw, 5, new() { Scenarios = 2 }).OrThrow(),
            saved.Forecast(raw, 5, new() { Scenarios = 2 }).OrThrow()
        );
        Fails.With(
            "newer-version",
            ModelFile.Read(folder.Write("new.json", File.ReadAllText(folder["model.json"]).Replace("\"version\": 5", "\"version\": 6"))),
            "Update"
        );
        Fails.With("invalid-model", ModelFile.Read(folder.Write("other.json", "{\"version\": 1}")), "not a saved model");
    }

    [SeededProperty(MaxTest = 600)]
    public void A_mutated_file_gives_a_result_or_a_coded_error(DoNotSize<int> seed, bool parquet)
    {
        var series = folder[parquet ? "in.parquet" : "in.csv"];
        SeriesFile
            .Write(
                SeriesFile
                    .Read(
                        folder.Write("clean.csv", string.Join('\n', File.ReadLines(Repository.File("data/irish-wind/series.csv")).Take(6)))
                    )
                    .OrThrow()
                    .Value,
                series
            )
            .OrThrow();
        var graph = folder.Write("graph.csv", parquet ? "from,to,weight\na,b,1\nb,c,2.5\n" : ",a,b,c\na,0,1,0\nb,1,0,2.5\nc,0,2.5,0\n");
        Mutation.Apply(series, seed.Item);
        Mutation.Apply(graph, seed.Item);
        Assert.All(SeriesFile.Read(series).Errors().Concat(GraphFile.Read(graph, new() { Nodes = ["a", "b", "c"] }).Errors()), error =>
            Assert.StartsWith(folder.Root, error.Message)
        );
    }

    /// <summary>The footer's last field is made to start a text whose length never ends.</summary>
    [Fact]
    public void A_Parquet_footer_that_runs_off_its_end_is_refused()
    {
        SeriesFile.Write(Samples.Autoregression(20, 2, 0.5, 1), folder["in.parquet"]).OrThrow();
        var bytes = File.ReadAllBytes(folder["in.parquet"]);
        bytes[^9] = 0xF8;
        File.WriteAllBytes(folder["in.parquet"], bytes);
        Fails.With("unreadable-file", SeriesFile.Read(folder["in.parquet"]), "middle of a header", "damaged");
    }

    private static (TimeSeries, Forecaster) Trained()
    {
        var raw = SeriesFile.Read(Repository.File("data/irish-wind/series.csv"), new() { To = "1963" }).OrThrow().Value;
        var clean = raw.Sqrt()
            .Bind(Transforms.Standardise)
            .Bind(new HarmonicRegression([365.25]).Remainder)
            .Bind(Samples.StlWithTrend(100).Remainder)
            .OrThrow();
        return (
            raw,
            new WhittleEstimator(MixingFamily.Auto).Fit(clean, Reference.IrishGraph).Bind(fit => fit.ToForecaster(clean)).OrThrow()
        );
    }
}
