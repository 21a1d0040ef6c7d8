using static GraphSupOU.Pipelines.FlagText;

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
    /// The lines of the step that fits them. One that is not known ahead acts at the three latest shifts that the horizon allows.
    /// </summary>
    public string[] RegressStep(string folder, int horizon)
    {
        string Line(string given, IEnumerable<IGrouping<string, string>> more) =>
            $"        - {Map(more, ("name", Split(given).Name), ("path", From(folder, Split(given).Path)), ("shape", Shape ?? "spline"))}";
        var allowed = Option(
            "shifts",
            Known.Count == 0 && Shifts.Count > 0 ? [.. Shifts] : [.. Enumerable.Range(horizon, 3).Select(back => Invariant($"{-back}"))]
        );
        string[] entries =
        [
            .. Known.Select(given => Line(given, Option("shifts", Shifts.Count > 0 ? [.. Shifts] : ["-2", "-1", "0"]))),
            .. Past.Select(given => Line(given, Option("known-ahead", "false").Concat(allowed))),
        ];
        string[] keys =
        [
            .. entries.Length > 0 ? entries.Prepend("      covariates:") : [],
            .. Weekday ? ["      weekday: true"] : Array.Empty<string>(),
            .. Holidays is null ? [] : new[] { $"      holidays: {Scalar(From(folder, Holidays)!)}" },
        ];
        return keys.Length > 0 ? ["  - regress:", .. keys] : [];
    }

    /// <summary>The keys that give a saved model their values.</summary>
    public IEnumerable<string> ForecastKeys(string folder)
    {
        if (Known.Count > 0)
            yield return $"covariates: {List(Known.Select(Split).Select(each => Map([], ("name", each.Name), ("path", From(folder, each.Path)))))}";
        if (Holidays is not null)
            yield return $"holidays: {Scalar(From(folder, Holidays)!)}";
    }

    private static (string Name, string? Path) Split(string given) =>
        given.Split('=', 2) is [var name, var path] ? (name, path) : (given, null);
}
