using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;
using NativeCore.Cli;
using StreamWriter output = Open(1, Console.OpenStandardOutput), errors = Open(2, Console.OpenStandardError);
using CancellationTokenSource cancellation = new();
using PosixSignalRegistration interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop),
    terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
return Tool.Launch(args, new Terminal(output, errors, ShowsProgress: !Console.IsErrorRedirected, cancellation.Token));

// The first signal asks for the estimate so far; a second ends the process.
void Stop(PosixSignalContext context)
{
    context.Cancel = !cancellation.IsCancellationRequested;
    cancellation.Cancel();
}

// Under mpirun stdout is a terminal, and the first write through Console, to either stream, would put escape codes before the JSON.
// A file keeps Console's stream, since a FileStream would not share its position with the shell.
static StreamWriter Open(int descriptor, Func<Stream> console)
{
    FileStream? direct = OperatingSystem.IsWindows() || Console.IsOutputRedirected ? null
        : new(new SafeFileHandle(descriptor, ownsHandle: false), FileAccess.Write, 0);
    return new(direct is { CanSeek: false } ? direct : console(), new UTF8Encoding(false)) { AutoFlush = true };
}
