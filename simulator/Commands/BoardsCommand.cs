using System.CommandLine;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.Simulator.Output;

namespace RelayBc.Simulator.Commands;

internal sealed class BoardsCommand : ToolCommand
{
    private readonly Argument<string?> _board = new("name")
    {
        Description = "A board whose profile is to be printed.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public BoardsCommand(Terminal terminal)
        : base(
            terminal,
            "boards",
            "List the built-in boards, or print one's profile to start your own from.",
            "esp32 > my-board.toml")
        => Add(_board);

    protected override void Execute()
    {
        if (Parsed.GetValue(_board) is { } name)
        {
            Terminal.Out.Write(ProfileText(name));
            return;
        }

        Terminal.Print(new TextTable(["board", "what it is"], [.. ProfileFile.BuiltInNames.Select(Row)]));
    }

    private static string ProfileText(string board) => ProfileFile.BuiltInText(board)
        ?? throw new InputException("boards", $"'{board}' is not one of {string.Join(", ", ProfileFile.BuiltInNames)}");

    private static string[] Row(string board) => [board, ProfileFile.Load(board).Build().Description];
}
