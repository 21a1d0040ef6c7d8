using System.Diagnostics;

namespace GraphSupOU.Benchmarks;

internal static class Shell
{
    /// <summary>Debian's NumPy belongs to the system's Python, which need not be the first on the path.</summary>
    public static string Python =>
        Environment.GetEnvironmentVariable("PYTHON") ?? (File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3");

    /// <summary>A program's output. OpenBLAS is left to choose its best kernel.</summary>
    public static string Run(string program, string[] arguments, bool oneCore = false)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment.Remove("OPENBLAS_CORETYPE");
        start.Environment.Remove("OPENBLAS_L2_SIZE");
        if (oneCore)
            start.Environment["OPENBLAS_NUM_THREADS"] = "1";
        using var process = Process.Start(start);
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} failed: {errors.Result}{output}");
    }
}
