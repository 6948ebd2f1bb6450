using System.CommandLine;
using System.CommandLine.Help;
using RelayBc.Bench.Ports;
using RelayBc.Inputs;
using RelayBc.Simulator.Output;

namespace RelayBc.Simulator.Commands;

/// <summary>The command line, and its exit codes.</summary>
internal static class Cli
{
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;

    public static RootCommand Commands(Terminal terminal) => new(
        "Simulator and bench tool for a relay-enabled backscatter link. Start with: relaybc simulate")
    {
        new SolveCommand(terminal),
        new ScoreCommand(terminal),
        new SimulateCommand(terminal),
        new SweepCommand(terminal),
        new FiguresCommand(terminal),
        new LinkCommand(terminal),
        new McsTableCommand(terminal),
        new VectorsCommand(terminal),
        new RecordCommand(terminal),
        new DecodeCommand(terminal),
        new BoardsCommand(terminal),
        new DeviceCommand(terminal),
        new RadioCommand(terminal),
        new CheckRadioCommand(terminal),
        new ProvisionCommand(terminal),
        new BuiltInCommand(terminal),
        new StatusCommand(terminal),
        new TransmitCommand(terminal),
    };

    public static int Run(string[] args, Terminal terminal)
    {
        RootCommand root = Commands(terminal);
        root.Options.OfType<HelpOption>().Single().Action = new GroupedHelp();
        ParseResult parsed = root.Parse(
            args.Length > 0 ? args : ["--help"], new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            if (parsed.Errors.Count > 0)
            {
                throw new InputException(parsed.CommandResult.Command.Name, $"{Mistake(parsed)} See --help.");
            }

            return parsed.Invoke(new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
            });
        }
        catch (Exception e) when (e is InputException or DeviceException or IOException or UnauthorizedAccessException)
        {
            terminal.Error.WriteLine($"error: {e.Message}");
            return e is InputException ? BadInput : Failed;
        }
        catch (OperationCanceledException)
        {
            terminal.Error.WriteLine("Stopped. No file was changed.");
            return Interrupted;
        }
    }

    /// <summary>An unknown flag comes first, as the parser's other errors follow from it.</summary>
    private static string Mistake(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        if (command is RootCommand && parsed.UnmatchedTokens is [var word, ..])
        {
            return $"there is no command {word}.{Spelling.Suggest(word, command.Subcommands.Select(c => c.Name))}";
        }

        string? flag = parsed.UnmatchedTokens.FirstOrDefault(token => token is ['-', ..] && Unit.Split(token) == null);
        if (flag?.Split('=')[0] is { } name)
        {
            return $"there is no flag {name}.{Spelling.Suggest(name, command.Options.Select(option => option.Name))}";
        }

        return parsed.Errors[^1].Message;
    }
}
