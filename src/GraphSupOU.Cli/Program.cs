using System.Runtime.InteropServices;
using GraphSupOU.Cli;

using var stop = new CancellationTokenSource();

// The first signal stops the work at its next check. A second one ends the process at once.
void OnSignal(PosixSignalContext context)
{
    context.Cancel = !stop.IsCancellationRequested;
    stop.Cancel();
}

using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal);
HugePages.Request();
using var trimmer = new HeapTrimmer();
Console.OutputEncoding = new System.Text.UTF8Encoding(false);
var redraws = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
return Commands.Run(args, new Terminal(Console.Out, Console.Error, redraws, stop.Token));
