using System.Diagnostics;
using static System.FormattableString;

namespace GraphSupOU.Cli;

/// <summary>
/// A bar with the time left. On a screen it is redrawn in place; in a
/// log it is a plain line every few seconds. Quick work shows nothing.
/// </summary>
internal sealed class ProgressBar : IProgress<WorkProgress>, IDisposable
{
    private const int Cells = 24;
    private readonly TextWriter writer;
    private readonly bool redraws;
    private readonly Timer timer;
    private readonly Lock gate = new();
    private readonly Stopwatch total = Stopwatch.StartNew(),
        stage = Stopwatch.StartNew();
    private WorkProgress latest = new("starting", 0, 1);
    private int drawn;
    private bool finished;

    public ProgressBar(TextWriter writer, bool redraws)
    {
        (this.writer, this.redraws) = (writer, redraws);
        timer = new Timer(_ => Draw(), null, redraws ? 500 : 2000, redraws ? 200 : 3000);
    }

    public void Report(WorkProgress value)
    {
        lock (gate)
        {
            if (value.Stage != latest.Stage)
                stage.Restart();
            latest = value;
        }
    }

    public void Dispose()
    {
        timer.Dispose();
        lock (gate)
        {
            finished = true;
            writer.Write(drawn > 0 ? $"\r{new string(' ', drawn)}\r" : "");
        }
    }

    private void Draw()
    {
        lock (gate)
        {
            if (finished)
                return;
            var share = Math.Clamp((double)latest.Done / Math.Max(latest.Total, 1), 0, 1);
            var left =
                share is > 0 and < 1 && stage.Elapsed.TotalSeconds > 1
                    ? $", {Clock(stage.Elapsed.TotalSeconds * (1 - share) / share)} left"
                    : "";
            var line = Invariant(
                $"[{new string('#', (int)(Cells * share)).PadRight(Cells, '.')}] {100 * share,3:0}% {latest.Stage} ({Clock(total.Elapsed.TotalSeconds)}{left})"
            );
            writer.Write(redraws ? $"\r{line.PadRight(drawn)}" : line + writer.NewLine);
            drawn = redraws ? line.Length : 0;
        }
    }

    private static string Clock(double seconds) => Invariant($"{Math.Floor(seconds / 60):0}:{Math.Floor(seconds % 60):00}");
}
