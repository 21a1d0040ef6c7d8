namespace GraphSupOU.Cli;

/// <summary>The flags that name covariates. A saved model knows how each acts, so a forecast takes only their files.</summary>
internal sealed class CovariateFlags
{
    private readonly Option<string[]> known = new("--covariate")
    {
        Description =
            "Something that explains the series, such as a weather forecast, with rows up to the end of the forecast. NAME alone is a column of the series' file. Repeat it for several.",
        HelpName = "NAME=FILE",
    };
    private readonly Option<string[]> past = new("--past-covariate")
    {
        Description = "A covariate that is not known ahead, such as measured rain. It acts only from as far back as the horizon.",
        HelpName = "NAME=FILE",
    };
    private readonly Option<string> shape = new("--shape")
    {
        Description = "The response to each covariate: spline, as by default, or linear.",
        HelpName = "KIND",
    };
    private readonly Option<string> shifts = new("--shifts")
    {
        Description =
            "The rows at which each covariate acts, such as -1,0,1. By default -2,-1,0: the same row and the two before. Beside a --covariate it does not apply to a --past-covariate.",
        HelpName = "A,B",
    };
    private readonly Option<bool> weekday = new("--weekday") { Description = "Give each day of the week an effect." };
    private readonly Option<string> holidays = new("--holidays")
    {
        Description = "A table of dates, of ranges of them, or of days with a flag. Those days get an effect.",
        HelpName = "FILE",
    };
    private readonly bool forFitting;

    public CovariateFlags(Command command, bool forFitting)
    {
        this.forFitting = forFitting;
        foreach (var flag in forFitting ? [known, past, shape, shifts, weekday, holidays] : new Option[] { known, past, holidays })
            command.Add(flag);
    }

    public CovariateRequest Request(ParseResult parsed)
    {
        var files = new CovariateRequest([.. parsed.GetValue(known) ?? []], parsed.GetValue(holidays));
        return !forFitting ? files with { Known = [.. files.Known, .. parsed.GetValue(past) ?? []] } : files with
        {
            Past = [.. parsed.GetValue(past) ?? []],
            Weekday = parsed.GetValue(weekday),
            Shape = parsed.GetValue(shape),
            Shifts = [.. parsed.GetValue(shifts)?.Split(',') ?? []],
        };
    }
}
