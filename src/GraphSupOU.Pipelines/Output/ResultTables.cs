namespace GraphSupOU.Pipelines;

/// <summary>The results that are written as CSV or Parquet.</summary>
internal static class ResultTables
{
    /// <summary>Above this many nodes a matrix over them goes to Parquet, and is null in result.json.</summary>
    public const int LargestInline = 250;

    /// <summary>One row per run, fit and parameter. A failed fit has one row, with its error.</summary>
    public static OutputTable Runs(ValueList<FitRecord>[] runs)
    {
        var rows = runs.SelectMany(
                (records, run) =>
                    records.SelectMany(record =>
                        record
                            .Parameters.DefaultIfEmpty()
                            .Select(parameter => new
                            {
                                run,
                                record,
                                parameter,
                            })
                    )
            )
            .ToArray();
        NumberColumn Numbers(string name, Func<ParameterRecord, double> value) =>
            new(name, rows.Select(row => row.parameter is null ? double.NaN : value(row.parameter)));
        return new OutputTable([
            new WholeColumn("run", [.. rows.Select(row => row.run + 1)]),
            new TextColumn("fit", [.. rows.Select(row => row.record.Name)]),
            new TextColumn("parameter", [.. rows.Select(row => row.parameter?.Name ?? "")]),
            Numbers("estimate", each => each.Value),
            Numbers("lower", each => each.Low),
            Numbers("upper", each => each.High),
            Numbers("truth", each => each.Truth),
            new TextColumn(
                "status",
                [.. rows.Select(row => row.record.Failure is null ? row.record.Doubt?.Code ?? "converged" : "failed")]
            ),
            new TextColumn("error", [.. rows.Select(row => row.record.Failure?.Message ?? "")]),
        ]);
    }

    /// <summary>Each node's d and responses, each fit's modes, and any Lévy covariance that is too large for result.json.</summary>
    public static IEnumerable<OutputFile> OfFits(Analysis analysis)
    {
        if (analysis.Series is { Responses.Count: > 0 } regressed)
            yield return OutputFile.Of("fits/responses.csv", () => Responses(regressed));
        if (analysis.LeadingMemory is { } profile)
            yield return OutputFile.Of("fits/local-whittle.csv", () => ByNode(profile));
        foreach (var (name, fit, series) in analysis.Fits)
        {
            if (fit.Levy is { Mean.Count: > LargestInline } levy)
                yield return OutputFile.Of($"fits/{name}-levy-covariance.parquet", () =>
                    OutputTable.Of(series.Nodes, levy.Covariance, new TextColumn("node", series.Nodes))
                );
            if (fit.Modes is { Count: > 0 } modes)
                yield return OutputFile.Of($"fits/{name}-modes.csv", () =>
                    new OutputTable([
                        new WholeColumn("mode", [.. modes.SelectMany((mode, j) => mode.Fitted.Select(_ => j + 1))]),
                        new NumberColumn("eigenvalue", modes.SelectMany(mode => mode.Fitted.Select(_ => mode.Eigenvalue))),
                        new WholeColumn("lag", [.. modes.SelectMany(mode => mode.Fitted.Select((_, lag) => lag))]),
                        new NumberColumn("empirical", modes.SelectMany(mode => mode.Empirical)),
                        new NumberColumn("fitted", modes.SelectMany(mode => mode.Fitted)),
                    ])
                );
        }
    }

    private static OutputTable Responses(TimeSeries series)
    {
        var rows = (
            from response in series.Responses
            from each in response.Effects.Select(effect => (Effect: effect, At: double.NaN)).Concat(response.Curve.Zip(response.At))
            from node in Enumerable.Range(0, series.Nodes.Count)
            select (response.Covariate, Effect: each.Item1, At: each.Item2, Node: node)
        ).ToArray();
        return new OutputTable([
            new TextColumn("covariate", [.. rows.Select(row => row.Covariate)]),
            new TextColumn("effect", [.. rows.Select(row => double.IsNaN(row.At) ? row.Effect.Name : "curve")]),
            new NumberColumn("at", rows.Select(row => row.At)),
            new TextColumn("node", [.. rows.Select(row => series.Nodes[row.Node])]),
            new NumberColumn("estimate", rows.Select(row => row.Effect.NodeValues[row.Node])),
            new NumberColumn("lower", rows.Select(row => row.Effect.NodeIntervals[row.Node].Lower)),
            new NumberColumn("upper", rows.Select(row => row.Effect.NodeIntervals[row.Node].Upper)),
        ]);
    }

    private static OutputTable ByNode(MemoryProfile profile)
    {
        MemoryEstimate[] estimates = [.. profile.ByNode.SelectMany(node => node)];
        return new OutputTable([
            new TextColumn("node", [.. profile.Nodes.SelectMany(node => profile.Pooled.Select(_ => node))]),
            new WholeColumn("frequencies", [.. estimates.Select(estimate => estimate.Frequencies)]),
            new NumberColumn("d", estimates.Select(estimate => estimate.D)),
            new NumberColumn("lower", estimates.Select(estimate => estimate.Interval.Lower)),
            new NumberColumn("upper", estimates.Select(estimate => estimate.Interval.Upper)),
        ]);
    }
}
