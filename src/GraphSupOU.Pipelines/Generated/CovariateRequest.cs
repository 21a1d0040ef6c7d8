namespace GraphSupOU.Pipelines;

/// <summary>
/// The covariates that the flags of a command name. Each is NAME=FILE, or NAME alone for a column of the series' own file.
/// </summary>
/// <param name="Known">Those whose future values are known.</param>
/// <param name="Holidays">A file of holidays.</param>
internal sealed record CovariateRequest(ValueList<string> Known, string? Holidays)
{
    /// <summary>Those that are not known ahead.</summary>
    public ValueList<string> Past { get; init; } = [];

    public bool Weekday { get; init; }

    public string? Shape { get; init; }

    public ValueList<string> Shifts { get; init; } = [];

    public Error? Problem =>
        Check.That(Known.Count + Past.Count > 0 || Shape is null && Shifts.Count == 0, $"--shape and --shifts need a --covariate.")
        ?? Known
            .Concat(Past)
            .Select(Split)
            .Select(each =>
                each.Path is null
                    ? Check.That(
                        !File.Exists(each.Name),
                        $"Give the covariate a name, as in --covariate {Path.GetFileNameWithoutExtension(each.Name)}={each.Name}"
                    )
                : Directory.Exists(each.Path) ? null
                : InputFile.CheckExists(each.Path)
            )
            .FirstOrDefault(error => error is not null);

    /// <summary>
    /// The step that fits them, or null. One that is not known ahead acts at the three latest shifts that the horizon allows.
    /// </summary>
    public YamlMap? RegressStep(CommandFolder folder, int horizon)
    {
        YamlMap Shaped(string given) => Source(given, folder).With("shape", Shape);
        var allowed = Known.Count == 0 && Shifts.Count > 0 ? Shifts : Covariate.UsualShifts(horizon).Select(shift => Invariant($"{shift}"));
        YamlMap[] covariates =
        [
            .. Known.Select(given => Shaped(given).WithAll("shifts", Shifts)),
            .. Past.Select(given => Shaped(given).With("known-ahead", "false").WithAll("shifts", allowed)),
        ];
        var options = Files(covariates, folder).With("weekday", Weekday ? "true" : null);
        return options.Entries.Length > 0 ? YamlMap.Of("regress", options) : null;
    }

    /// <summary>The options that give a saved model their values.</summary>
    public YamlMap ForecastOptions(CommandFolder folder) => Files([.. Known.Select(given => Source(given, folder))], folder);

    private YamlMap Files(YamlMap[] covariates, CommandFolder folder) =>
        YamlMap.Of("covariates", covariates.Length > 0 ? YamlList.Of(covariates) : null).With("holidays", folder.PathOf(Holidays));

    private static YamlMap Source(string given, CommandFolder folder) =>
        YamlMap.Of("name", Split(given).Name).With("path", folder.PathOf(Split(given).Path));

    private static (string Name, string? Path) Split(string given) =>
        given.Split('=', 2) is [var name, var path] ? (name, path) : (given, null);
}
