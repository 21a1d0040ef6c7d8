using GraphSupOU.IO;
using LanguageExt;

namespace GraphSupOU.Cli;

/// <summary>Results go to standard output; progress, warnings and errors to standard error. Nothing is ever coloured.</summary>
/// <param name="output">Standard output.</param>
/// <param name="screen">Standard error.</param>
/// <param name="redraws">Whether standard error is a screen on which a line can be drawn over.</param>
/// <param name="cancellation">Ctrl-C.</param>
internal sealed class Terminal(TextWriter output, TextWriter screen, bool redraws, CancellationToken cancellation)
{
    public const int Done = 0,
        Failed = 1,
        BadInput = 2;

    public TextWriter Output { get; } = new PlainWriter(output);

    public TextWriter Error { get; } = new PlainWriter(screen);

    /// <summary>Does some work under a progress bar, and turns its result, its errors or Ctrl-C into an exit code.</summary>
    public int Attempt<T>(Func<Fin<T>> work, Action<T> show, int? threads = null)
    {
        try
        {
            Fin<T> result;
            using (var bar = new ProgressBar(screen, redraws))
            using (
                Work.Enter(
                    new Execution
                    {
                        Threads = threads ?? Environment.ProcessorCount,
                        Cancellation = cancellation,
                        Progress = bar,
                    }
                )
            )
                result = work();
            if (result.IsSucc)
            {
                show((T)result);
                return Done;
            }
            foreach (var error in result.Errors())
                Error.WriteLine($"error [{error.Code}]: {error.Message}");
            return result.Errors().Any(error => error.Code == "cannot-write") ? Failed : BadInput;
        }
        catch (OperationCanceledException)
        {
            Error.WriteLine("Stopped. Earlier results are untouched, and a study goes on from its finished runs with --resume.");
            return Failed;
        }
    }

    /// <summary>Runs a command, and words any fault that nothing else has caught. Only SUPOU_TRACE=1 shows the exception itself.</summary>
    public int Guard(Func<int> command)
    {
        try
        {
            return command();
        }
        catch (Exception exception)
        {
            Error.WriteLine(
                exception switch
                {
                    OutOfMemoryException => "error [system]: There is not enough memory. Use fewer nodes or rows, or a larger machine.",
                    IOException or UnauthorizedAccessException =>
                        $"error [system]: A file or the output could not be read or written. {FileFault.Explain(exception)}",
                    _ => "error [internal]: This is a fault in supou. Please report it, with what it prints when SUPOU_TRACE=1 is set.",
                }
            );
            if (Environment.GetEnvironmentVariable("SUPOU_TRACE") == "1")
                Error.WriteLine(exception);
            return Failed;
        }
    }

    public void Show(RunOutcome outcome, string folder, bool json, bool brief = false)
    {
        foreach (var warning in Summary.Printed(outcome.Analysis, (brief || outcome.IsBrief) && !json))
            Error.WriteLine($"warning [{warning.Code}]: {warning.Message}");
        if (outcome.ResultJson is null)
            (json ? Error : Output).WriteLine(
                $"Wrote {Path.Combine(folder, outcome.Files[0])}. When every shard is done: supou merge {folder}"
            );
        else
            Output.Write(
                json ? outcome.ResultJson
                : brief
                    ? $"{Summary.Brief(outcome.Analysis)}Open {Path.Combine(folder, "report.html")} for figures, statistics and each node. forecast.csv and model.json are beside it.\n"
                : $"{(outcome.IsBrief ? Summary.Brief(outcome.Analysis) : Summary.Of(outcome.Analysis))}Wrote to {folder}:\n{Summary.Wrap(string.Join(", ", outcome.Files.Select(file => file.Split('/') is [var top, _, ..] ? $"{top}/" : file).Distinct()), "  ")}\n"
            );
    }
}
