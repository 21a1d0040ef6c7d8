namespace GraphSupOU.Pipelines;

/// <summary>Where a covariate's values are, and how it acts.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Paths">Its files or folders, or none for a column of the series' own file.</param>
/// <param name="Reading">How they are read.</param>
internal sealed record CovariateSource(string Name, ValueList<string> Paths, SeriesOptions Reading)
{
    /// <summary>Gaps are judged over the rows that are used, and not over the file.</summary>
    private const double AnyMissing = 0.999;

    public ResponseShape Response { get; private init; }

    public ValueList<int> Shifts { get; private init; } = [0];

    public bool IsKnownAhead { get; private init; } = true;

    /// <summary>A list of covariates. For a saved model, which knows how each acts, they have only names and files.</summary>
    public static Shape<ValueList<CovariateSource>> List(bool forFitting) =>
        Shape.Section<CovariateSource>(options => Read(options, forFitting)).OneOrMore();

    public static string? Holidays(SectionReader options, string help) => options.Maybe("holidays", Shape.Input, help);

    /// <summary>Notes the files as the pipeline's inputs, and gives the function that reads them.</summary>
    public static Func<RunState, Fin<(RunState State, ValueList<Covariate> Covariates)>> Plan(
        Checker checker,
        ValueList<CovariateSource> sources,
        string? holidays
    )
    {
        var files = sources
            .Select(source =>
                source
                    .Paths.SelectMany(path =>
                        checker.Inputs.ContainsKey(path) ? LoadStep.Register(checker, path, null) : PieceJoin.Expand(path)
                    )
                    .ToArray()
            )
            .ToArray();
        return state =>
            from loaded in sources.Zip(files, (source, own) => source.Load(state, own)).Collect()
            from calendar in new[] { holidays }
                .OfType<string>()
                .Select(path => HolidayFile.Read(path, state.Source?.Options.DateOrder))
                .Collect()
            select (
                loaded
                    .Concat(calendar)
                    .Aggregate(state, (before, each) => before.Warn($"The covariate '{each.Value.Name}'", each.Warnings)),
                loaded.Concat(calendar).Select(each => each.Value).ToValueList()
            );
    }

    private static Func<Fin<CovariateSource>> Read(SectionReader options, bool forFitting)
    {
        var name = options.Required("name", Shape.Text, "Its name in results, by which a saved model asks for it.");
        var paths = options.Optional(
            "path",
            Shape.Input.OneOrMore(),
            [],
            "A file with a column per node, or for all nodes its one column or that with this name. Without it, the column of the series' own file that 'value' or else 'name' names."
        );
        var (shape, known, shifts) = (ResponseShape.Spline, true, (ValueList<int>?)null);
        if (forFitting)
        {
            shape = options.Optional(
                "shape",
                Shape.Choice<ResponseShape>(),
                shape,
                "Whether the response is a straight line or a smooth curve."
            );
            shifts = options.Maybe(
                "shifts",
                Shape.Whole(-10_000, 10_000).OneOrMore(),
                "The rows at which it acts: 0 is the same row, -1 the one before. By default -2, -1 and 0, or one row earlier if it is not known ahead."
            );
            known = options.Optional(
                "known-ahead",
                Shape.Flag,
                known,
                "Whether its future values are known. If not, a horizon of h needs every shift to be -h or earlier."
            );
        }
        var source = new CovariateSource(name, paths, SeriesSyntax.Read(options))
        {
            Response = shape,
            IsKnownAhead = known,
            Shifts = shifts ?? Covariate.UsualShifts(known ? 0 : 1),
        };
        return () => Check.All([.. source.Reading.Problems, Regressions.CheckShifts(name, source.Shifts, known)]).Map(_ => source);
    }

    private Fin<Loaded<Covariate>> Load(RunState state, string[] files)
    {
        var series = state.Source?.Options ?? new SeriesOptions();
        if (Paths.Count == 0 && state.Source is null)
            return CodedError.Invalid($"The covariate '{Name}' needs a 'path', since the series was not read from a file.");

        // It keeps the series' clock and step unless it has its own, and reads on past the series' end.
        var column = Reading.ValueColumn ?? Name;
        var options =
            Paths.Count > 0
                ? Reading with
                {
                    TimeZone = Reading.TimeZone ?? series.TimeZone,
                    Resample = Reading.IsResampled ? Reading.Resample : series.Resample,
                    ResampleMonths = Reading.IsResampled ? Reading.ResampleMonths : series.ResampleMonths,
                    LikelyValue = Name,
                    ResampleFrom = state.Series.Time?.Start,
                    DateOrder = Reading.DateOrder ?? series.DateOrder,
                    Suspect = series.Suspect == SuspectRule.Keep ? series.Suspect : Reading.Suspect,
                    Missing = [.. Reading.Missing, .. series.Missing],
                }
            : series.ValueColumn is null && series.NodeColumn is null ? series with { Columns = [column], Exclude = [], To = null }
            : series with { ValueColumn = column, Exclude = [.. series.Exclude.Where(left => left != column)], To = null };
        var hasRows = state.Series.Time is null;
        options = options with
        {
            From = hasRows ? options.From ?? series.From : Reading.From,
            TimeColumns = options.TimeColumns.Count == 0 && series.TimeColumns is ["none"] ? series.TimeColumns : options.TimeColumns,
            MaxMissing = AnyMissing,
            Calendar = options.Calendar == CalendarRule.Auto ? series.Calendar : options.Calendar,
            ExpectedNodes = () => state.Series.Nodes,
        };
        var (read, named) = Paths.Count > 0 ? (files, Paths.ToArray()) : (state.Source!.Value.Files, state.Source.Value.Files);
        return SeriesFile
            .Read(Wording.List(named, 3), read, named, options)
            .Explain(message => $"The covariate '{Name}': {message}")
            .Map(loaded => new Loaded<Covariate>(
                new Covariate(Name, loaded.Value)
                {
                    Shape = Response,
                    Shifts = Shifts,
                    IsKnownAhead = IsKnownAhead,
                },
                [.. loaded.Warnings.Where(warning => Paths.Count > 0 && warning.Code != WarningCodes.MissingValues)]
            ));
    }
}
