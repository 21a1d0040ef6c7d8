namespace GraphSupOU.Pipelines;

/// <summary>Forecasts and backtests as CSV and Parquet.</summary>
internal static class ForecastTables
{
    private static readonly string[] Formats = [".csv", ".parquet"];

    /// <summary>A forecast's tables, by what follows its name in their files' names. The first is always written.</summary>
    private static readonly (string Suffix, Func<ForecastOptions, bool> IsAsked, Func<Forecast, OutputTable> Of)[] Tables =
    [
        ("", _ => true, forecast => Fans(forecast, "node", [.. forecast.Nodes.Select(node => forecast[node]!)])),
        ("-scenarios", asked => asked.Scenarios > 0, Scenarios),
        ("-totals", asked => asked.Totals.Count > 0, forecast => Fans(forecast, "total", forecast.Totals)),
        ("-quantiles", asked => asked.Quantiles.Count > 0, Quantiles),
        ("-chances", asked => asked.Thresholds.Count > 0, Chances),
    ];

    public static IEnumerable<string> ForecastFiles(string name, ForecastOptions asked) =>
        from table in Tables where table.IsAsked(asked) from format in Formats select name + table.Suffix + format;

    /// <summary>The files that are written only if they are asked for.</summary>
    public static IEnumerable<string> Extras(string name) =>
        from table in Tables.Skip(1) from format in Formats select name + table.Suffix + format;

    public static IEnumerable<OutputFile> Forecast(string name, Forecast forecast, ForecastOptions asked) =>
        from table in Tables
        where table.IsAsked(asked)
        from format in Formats
        select OutputFile.Of(name + table.Suffix + format, () => table.Of(forecast));

    public static IEnumerable<string> BacktestFiles(bool forecasts) =>
        ["backtest-nodes.csv", .. forecasts ? Formats.Select(format => $"backtest-forecasts{format}") : []];

    public static IEnumerable<OutputFile> Backtest(Backtest backtest, ValueList<string> nodes) =>
        BacktestFiles(backtest.Forecasts.Count > 0)
            .Select((path, i) => OutputFile.Of(path, () => i == 0 ? NodeScores(backtest) : EveryForecast(backtest.Forecasts, nodes)));

    private static OutputTable NodeScores(Backtest backtest)
    {
        var rows = (
            from model in backtest.Models
            from h in Enumerable.Range(0, backtest.Horizons.Count)
            from node in model.Nodes
            select (model, h, node)
        ).ToArray();
        return new OutputTable([
            new TextColumn("model", [.. rows.Select(row => row.model.Name)]),
            new WholeColumn("horizon", [.. rows.Select(row => backtest.Horizons[row.h])]),
            new TextColumn("node", [.. rows.Select(row => row.node.Name)]),
            .. Scores.Select(score => new NumberColumn(score.Name, rows.Select(row => score.Of(row.node)[row.h]))),
        ]);
    }

    /// <summary>The scores of a backtest, by their names in files.</summary>
    public static (string Name, Func<BacktestScore, ValueList<double>> Of)[] Scores { get; } =
    [
        ("rmse", score => score.Rmse),
        ("mae", score => score.Mae),
        ("crps", score => score.Crps),
        ("coverage", score => score.Coverage),
        ("intervalScore", score => score.IntervalScore),
        ("roughCoverage", score => score.RoughCoverage),
        ("calmCoverage", score => score.CalmCoverage),
        ("count", score => [.. score.Count]),
        ("brier", score => score.Brier),
    ];

    private static OutputTable EveryForecast(ValueList<BacktestForecasts> kept, ValueList<string> nodes)
    {
        T[] Each<T>(Func<BacktestForecasts, int, T> value) =>
            [.. kept.SelectMany(block => block.Point.Data.Select((_, cell) => value(block, cell)))];
        NumberColumn Numbers(string name, Func<BacktestForecasts, Matrix> values) =>
            new(name, kept.SelectMany(block => values(block).Data));
        return new OutputTable([
            new TextColumn("model", Each((block, _) => block.Model)),
            new WholeColumn("origin", Each((block, cell) => block.FirstOrigin + cell / nodes.Count)),
            new WholeColumn("horizon", Each((block, _) => block.Horizon)),
            new TextColumn("node", Each((_, cell) => nodes[cell % nodes.Count])),
            Numbers("actual", block => block.Actual),
            Numbers("forecast", block => block.Point),
            Numbers("lower", block => block.Lower),
            Numbers("upper", block => block.Upper),
        ]);
    }

    /// <summary>One row per horizon, node or total, and probability, which is the form that forecast hubs take.</summary>
    private static OutputTable Quantiles(Forecast forecast)
    {
        ColumnForecast[] fans = [.. forecast.Nodes.Select(node => forecast[node]!), .. forecast.Totals];
        var rows = (
            from h in Enumerable.Range(0, forecast.Horizon)
            from fan in fans
            from k in Enumerable.Range(0, fan.Quantiles.Count)
            select (h, fan, k)
        ).ToArray();
        return new OutputTable([
            .. When(forecast, [.. rows.Select(row => row.h)]),
            new TextColumn("node", [.. rows.Select(row => row.fan.Name)]),
            new NumberColumn("quantile", rows.Select(row => forecast.Probabilities[row.k])),
            new NumberColumn("value", rows.Select(row => row.fan.Quantiles[row.k][row.h])),
        ]);
    }

    private static OutputTable Chances(Forecast forecast)
    {
        var rows = (from h in Enumerable.Range(0, forecast.Horizon) from chance in forecast.Chances select (h, chance)).ToArray();
        return new OutputTable([
            .. When(forecast, [.. rows.Select(row => row.h)]).Reverse(),
            new TextColumn("node", [.. rows.Select(row => row.chance.Name)]),
            .. LongRunOutput.Thresholds([.. rows.Select(row => row.chance.Threshold)]),
            new NumberColumn("probability", rows.Select(row => row.chance.Probabilities[row.h])),
        ]);
    }

    private static OutputTable Fans(Forecast forecast, string label, ValueList<ColumnForecast> fans)
    {
        int[] steps = [.. Enumerable.Range(0, forecast.Point.Rows).SelectMany(h => fans.Select(_ => h))];
        NumberColumn Numbers(string name, Func<ColumnForecast, ValueList<double>> values) =>
            new(name, steps.Select((h, row) => values(fans[row % fans.Count])[h]));
        return new OutputTable([
            .. When(forecast, steps),
            new TextColumn(label, [.. steps.Select((_, row) => fans[row % fans.Count].Name)]),
            Numbers("forecast", fan => fan.Point),
            Numbers("lower", fan => fan.Lower),
            Numbers("upper", fan => fan.Upper),
        ]);
    }

    private static OutputTable Scenarios(Forecast forecast)
    {
        var horizon = forecast.Point.Rows;
        int[] steps = [.. Enumerable.Range(0, forecast.Scenarios.Count * horizon).Select(row => row % horizon)];
        return OutputTable.Of(
            forecast.Nodes,
            Matrix.Create(forecast.Nodes.Count, steps.Length, (node, row) => forecast.Scenarios[row / horizon][steps[row], node]),
            [new WholeColumn("scenario", [.. steps.Select((_, row) => row / horizon + 1)]), .. When(forecast, steps)]
        );
    }

    private static OutputColumn[] When(Forecast forecast, int[] steps) =>
        [
            .. forecast.Time is { } time ? [new StampColumn("time", time, steps)] : Array.Empty<OutputColumn>(),
            new WholeColumn("horizon", [.. steps.Select(h => h + 1)]),
        ];
}
