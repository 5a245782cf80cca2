using System.CommandLine;
using NativeCore.Cli.Commands;

namespace NativeCore.Cli;

/// <summary>Where the tool writes, and how it is told to stop.</summary>
internal sealed record Terminal(TextWriter Output, TextWriter Errors, bool ShowsProgress, CancellationToken Cancellation);

/// <summary>A fault in what the user gave, as the one message that they will read.</summary>
internal sealed class UserException(string message) : Exception(message);

internal static class Tool
{
    public const int Trusted = 0, Broken = 1, BadInput = 2, Warned = 3;

    public static string Version => typeof(Tool).Assembly.GetName().Version!.ToString(3);

    public static int Run(string[] arguments, Terminal terminal)
    {
        RootCommand root = new("How likely is this to fail, when failure is one in a million or far rarer?")
        {
            RunCommand.Create(terminal), ExampleCommand.Create(terminal), DoctorCommand.Create(terminal),
        };
        try
        {
            ParseResult parsed = root.Parse(arguments.Length == 0 ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
            if (parsed.Errors.Count > 0) throw new UserException(Explain(parsed));
            return parsed.Invoke(new() { Output = terminal.Output, Error = terminal.Errors, EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        }
        catch (Exception error) when (error is UserException or IOException or OutOfMemoryException)
        {
            terminal.Errors.WriteLine($"nativecore: {Spelling.Printable(error is OutOfMemoryException ? "Memory ran out. Use fewer cells or threads." : error.Message)}");
            return error is UserException ? BadInput : Broken;
        }
        catch (Exception error)
        {
            terminal.Errors.WriteLine($"nativecore: This is a fault in NativeCore {Version}; please report it.{Environment.NewLine}{error}");
            return Broken;
        }
    }

    private static string Explain(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        string[] known = [.. command.Options.Select(option => option.Name), .. command.Subcommands.Select(subcommand => subcommand.Name)];
        string? stray = parsed.Tokens.Select(token => token.Value.Split('=')[0]).FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal) && !known.Contains(word))
            ?? (parsed.UnmatchedTokens is [var first, ..] ? first : null);
        return stray is null ? $"{parsed.Errors[0].Message} See --help." : $"'{stray}' is not expected here. {Spelling.Advice(stray, known)}";
    }
}
