using GraphSupOU.Benchmarks;

// The processes that a benchmark starts inherit the folder.
if (args is ["--data", var data, .. var rest])
{
    Environment.SetEnvironmentVariable("SUPOU_DATA", Path.GetFullPath(data));
    args = rest;
}

switch (args)
{
    case ["speed", "--rounds", var rounds, .. var jobs]:
        return Speed.Compare(jobs, int.Parse(rounds, null));
    case [] or ["speed", ..]:
        return Speed.Compare([.. args.Skip(1)], 3);
    case ["kernels"]:
        Kernels.Print();
        return 0;
    case ["scaling", .. var jobs]:
        return Scaling.Print(jobs);
    case ["accuracy"]:
        Accuracy.Print();
        return 0;
    case ["accuracy", var part and ("sampling" or "memory" or "graph"), .. var paths]:
        FindingRates.Print(Count(paths), part);
        return 0;
    case ["accuracy", "covariates", .. var paths]:
        CovariateRates.PrintCoverage(Count(paths));
        CovariateRates.PrintWindPower();
        return 0;
    case ["accuracy", "rivers", .. var paths]:
        GapRates.PrintRivers(Count(paths));
        return 0;
    case ["accuracy", "gaps", .. var paths]:
        GapRates.PrintGaps(Count(paths));
        return 0;
    case ["accuracy", "noise"]:
        Accuracy.Noise();
        return 0;
    case ["accuracy", "seasons", .. var paths]:
        SeasonRates.Print(Count(paths));
        return 0;
    case ["accuracy", "fill"]:
        GapRates.PrintFills();
        return 0;
    case ["river", var into]:
        Inputs.WriteRiver(into);
        return 0;
    case ["power", var path]:
        CovariateRates.WritePower(path);
        return 0;
    case ["backtests"]:
        Backtests.Print();
        return 0;
    case ["outlooks", .. var more]:
        OutlookRates.Print(more.FirstOrDefault("all"), Count([.. more.Skip(1)]));
        return 0;
    case ["answers", .. var more]:
        AnswerRates.Print(more.FirstOrDefault("all"), Count([.. more.Skip(1)]));
        return 0;
    case ["levels", .. var more]:
        LevelRates.Print(more.FirstOrDefault("all"), Count([.. more.Skip(1)]));
        return 0;
    case ["screen", .. var more]:
        ScreenRates.Print(Count(more));
        return 0;
    case ["sites", .. var more]:
        SiteRates.Print(more.FirstOrDefault("all"), Count([.. more.Skip(1)]));
        return 0;
    case ["spells", .. var more]:
        SpellRates.Print(more.FirstOrDefault("all"), Count([.. more.Skip(1)]));
        return 0;
    case ["fleets"]:
        FleetRates.Print();
        return 0;
    case ["defaults", .. var more]:
        DefaultRates.Print(more.FirstOrDefault("all"), Count([.. more.Skip(1)]));
        return 0;
    case ["records", .. var more]:
        RecordRates.Print(more.FirstOrDefault("all"), Count([.. more.Skip(1)]));
        return 0;
    case ["grid", var path, var latest]:
        var grid = Inputs.Europe().Series;
        SeriesFile.Write(grid, path).OrThrow();
        SeriesFile.Write(grid.Slice(grid.Rows - 512, 512).OrThrow(), latest).OrThrow();
        return 0;
    case ["gappy-grid", var pattern, var path]:
        SeriesFile.Write(GapRates.Hide(Inputs.Europe().Series, pattern, 0.05, 1), path).OrThrow();
        return 0;
    case ["measure", var job, var rows, var nodes]:
        Jobs.MeasureHere(job, int.Parse(rows, null), int.Parse(nodes, null));
        return 0;
    default:
        Console.Error.WriteLine(
            "Usage: [--data FOLDER] [speed [--rounds N] [JOB...]] | kernels | scaling | accuracy [PART [PATHS]] | backtests | defaults [transform|paths|check|sampling [PATHS]] | outlooks [real|losses|scenarios|short|simulated [PATHS]] | answers [shocks|trends|changes [PATHS]] | levels [drift|present|real|year [PATHS]] | fleets | sites [real|simulated|answers [PATHS]] | spells [years|chances|storage [PATHS]] | screen [PATHS] | records [droughts|rivers|memory|gaps|real|scenarios|lows|cost|commands [PATHS]] | grid ALL.parquet LATEST.parquet | gappy-grid PATTERN FILE.parquet | river FOLDER | power FILE.csv"
        );
        return 2;
}

static int Count(string[] paths) => paths is [var count] ? int.Parse(count, null) : 200;
