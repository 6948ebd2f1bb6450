using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;

namespace RelayBc.Simulator.Commands;

internal enum Baseline
{
    NoRelay,
    EqualSplit,
}

/// <summary>What `sweep --compare` sets side by side. Each solver runs on each board.</summary>
internal sealed record Comparison(string[] Boards, SolverKind[] Solvers, Baseline[] Baselines)
{
    public const string Flag = "--compare";

    private const int MaxBoards = 6;

    /// <summary>Reads lists of solvers, baselines and boards, in any order.</summary>
    public static Comparison Parse(IEnumerable<string> lists)
    {
        string[] names = [.. lists.SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries)).Distinct()];
        string[] words =
            [.. Enum.GetValues<SolverKind>().Select(Choice.Name), .. Enum.GetValues<Baseline>().Select(Choice.Name)];
        string[] boards = [.. names.Except(words, StringComparer.OrdinalIgnoreCase)];
        if (Array.Find(boards, board => ProfileFile.BuiltInText(board) == null && !Path.Exists(board)) is { } unknown)
        {
            string[] known = [.. words, .. ProfileFile.BuiltInNames];
            throw new InputException(
                Flag,
                $"'{unknown}' is neither a file nor one of {string.Join(", ", known)}."
                + Spelling.Suggest(unknown, known));
        }

        return boards.Length <= MaxBoards
            ? new Comparison(boards, Named<SolverKind>(names), Named<Baseline>(names))
            : throw new InputException(Flag, $"give at most {MaxBoards} boards");
    }

    private static T[] Named<T>(string[] names) where T : struct, Enum =>
    [
        .. from name in names.Distinct(StringComparer.OrdinalIgnoreCase)
           from value in Enum.GetValues<T>()
           where Choice.Name(value).Equals(name, StringComparison.OrdinalIgnoreCase)
           select value,
    ];
}
