using System.Diagnostics;

namespace NativeCore.Benchmarks;

/// <summary>The built tool as a user starts it. NATIVECORE names its executable.</summary>
internal static class ToolProcess
{
    public static string Executable => Environment.GetEnvironmentVariable("NATIVECORE") ?? throw new InvalidOperationException("Run this through build/bench.sh.");

    public static string Problem(string name) => Path.Join(AppContext.BaseDirectory, "Problems", name + ".toml");

    /// <summary>Runs a command to its end, and returns what it printed. It must give an answer without a warning.</summary>
    public static string Run(string program, params string[] arguments)
    {
        using Process process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} ended with {process.ExitCode}: {output}");
    }
}
