using GraphSupOU.Benchmarks;

// The processes that a benchmark starts inherit the folder.
if (args is ["--data", var data, .. var rest])
{
    Environment.SetEnvironmentVariable("SUPOU_DATA", Path.GetFullPath(data));
    args = rest;
}

switch (args)
{
    case [] or ["speed", ..]:
        return Speed.Compare(args.Length > 1 ? args[1..] : null);
    case ["kernels"]:
        Kernels.Print();
        return 0;
    case ["scaling"]:
        Scaling.Print();
        return 0;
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
    case ["accuracy", "fill"]:
        GapRates.PrintFills();
        return 0;
    case ["power", var path]:
        CovariateRates.WritePower(path);
        return 0;
    case ["backtests"]:
        Backtests.Print();
        return 0;
    case ["grid", var path]:
        SeriesFile.Write(Inputs.Europe().Series, path).OrThrow();
        return 0;
    case ["measure", var job, var rows, var nodes]:
        Jobs.MeasureHere(job, int.Parse(rows, null), int.Parse(nodes, null));
        return 0;
    default:
        Console.Error.WriteLine(
            "Usage: [--data FOLDER] [speed [JOB...]] | kernels | scaling | accuracy [PART [PATHS]] | backtests | grid FILE.parquet | power FILE.csv"
        );
        return 2;
}

static int Count(string[] paths) => paths is [var count] ? int.Parse(count, null) : 200;
