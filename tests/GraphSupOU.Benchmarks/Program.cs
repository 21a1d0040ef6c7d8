using GraphSupOU.Benchmarks;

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
        FindingRates.Print(paths is [var count] ? int.Parse(count, null) : 200, part);
        return 0;
    case ["accuracy", "covariates", .. var paths]:
        CovariateRates.PrintCoverage(paths is [var given] ? int.Parse(given, null) : 200);
        CovariateRates.PrintWindPower();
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
        Console.Error.WriteLine("Usage: [speed [JOB...]] | kernels | scaling | accuracy [PART [PATHS]] | backtests | grid FILE.parquet");
        return 2;
}
