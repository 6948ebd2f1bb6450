using RelayBc.Inputs;
using RelayBc.Modem.Blocks;
using RelayBc.Simulator.Recordings;

namespace RelayBc.Simulator.Commands;

/// <summary>The flags that choose the formats of blocks. One that is left out stands for each of its values.</summary>
internal static class FormatFlags
{
    public static void AddFormatFlags(this ToolCommand command)
    {
        command.AddFlag("--modulation", "ook|bpsk|qpsk|qam16", "What the tag sends. [default: each]");
        command.AddFlag("--code-rate", "1/3|1/2|2/3|3/4|5/6|7/8|1", "The code rate; 1 is no code. [default: each]");
        command.AddFlag("--relay-mapping", "dft|layered", "The relay's G. [default: each]");
        command.AddFlag("--subframes", "n", "L, the subframes in a block.", "20");
        command.AddFlag("--split", "m", "M, the subframes of the carrier phase. The relay has the rest.", "13");
        command.AddFlag("--subframe-symbols", "n", "S, the symbols in a subframe.", "5");
        command.AddFlag("--pilots", "n", "The pilot symbols before each phase.", $"{BlockFormat.DefaultPilots}");
    }

    /// <summary>The chosen formats that a block can have. If there is none, the error says why.</summary>
    public static BlockFormat[] Formats(this ToolCommand command)
    {
        int subframes = (int)command.Whole("--subframes", 1, Link.MaxSubframes);
        int m = (int)command.Whole("--split", 1, subframes);
        int symbols = (int)command.Whole("--subframe-symbols", 1, 10_000);
        int pilots = (int)command.Whole("--pilots", 1, 10_000);
        BlockFormat[] chosen =
        [
            .. from modulation in command.OneOrEach("--modulation", Choice.Parse<TagModulation>)
               from rate in command.OneOrEach("--code-rate", BlockText.ParseRate)
               from mapping in command.OneOrEach("--relay-mapping", Choice.Parse<RelayMapping>)
               select new BlockFormat(modulation, rate, m, subframes - m, symbols, mapping) { Pilots = pilots },
        ];
        BlockFormat[] impossible = Array.FindAll(chosen, format => format.Problem() != null);
        if (impossible.Length == chosen.Length)
        {
            throw new InputException(command.Name, impossible[^1].Problem()!);
        }

        if (impossible is [var first, ..])
        {
            command.Terminal.Warn(
                $"{impossible.Length} of the {chosen.Length} formats are left out. In the first, {first.Problem()}.");
        }

        return [.. chosen.Except(impossible)];
    }

    private static T[] OneOrEach<T>(this ToolCommand command, string flag, Func<string, string, T> parse)
        where T : struct, Enum
        => command.Text(flag) is { } text ? [parse(text, flag)] : Enum.GetValues<T>();
}
