using System.Runtime.InteropServices;
using System.Text;
using NativeCore.Cli;

// Not Console.Out: under mpirun that is a terminal, and .NET would write escape codes into the JSON.
using StreamWriter output = new(Console.OpenStandardOutput(), new UTF8Encoding(false)) { AutoFlush = true };
using StreamWriter errors = new(Console.OpenStandardError(), new UTF8Encoding(false)) { AutoFlush = true };
using CancellationTokenSource cancellation = new();
using PosixSignalRegistration interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop), terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
return Tool.Run(args, new Terminal(output, errors, ShowsProgress: !Console.IsErrorRedirected, cancellation.Token));

// The first signal asks for the estimate so far; a second ends the process.
void Stop(PosixSignalContext context)
{
    context.Cancel = !cancellation.IsCancellationRequested;
    cancellation.Cancel();
}
