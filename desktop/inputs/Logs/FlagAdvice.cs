using System.Text.RegularExpressions;
using RelayBc.Inputs.Tables;

namespace RelayBc.Inputs.Logs;

/// <summary>Guesses from a log's first lines which flags would read it. The guess is shown, and never used.</summary>
internal static partial class FlagAdvice
{
    public static string For(string[] lines)
    {
        Cell[] cells = [.. Sample(lines).Where(cell => Numbers.IsValue(cell.Text))];
        Cell? signal = Array.Find(cells, cell => cell.Number != null && RssiScale.SignalHeading().IsMatch(cell.Name))
            ?? Array.Find(cells, cell => cell.Number < -15)
            ?? cells.LastOrDefault(cell => cell.Number != null);
        if (signal == null || cells.Any(cell => Column.Plain(cell.Name) is "gain_sd_db" or "gain_rd_db"))
        {
            return "; see --time-column and --time-unit, or --interval, and for one reading a row --rssi-column";
        }

        // Without a colon, a clock time may as well be an IP address or a version.
        Cell? time = Array.Find(cells, cell => cell.Number == null && cell.Text.Contains(':'))
            ?? Array.Find(cells, cell => cell != signal && TimeHeading().IsMatch(cell.Name));
        string timeFlags = time == null
            ? "--interval 10ms (the time between rows)"
            : $"--time-column {Csv.ShellWord(time.Name)}{TimeUnitFlag(time)}";
        RssiUnit unit = RssiUnit.LikelyFor(signal.Number!.Value);
        return $"; try {timeFlags} --rssi-column {Csv.ShellWord(signal.Name)}"
            + $"{(unit == RssiUnit.Decibels ? "" : $" --rssi-unit {unit.Name}")} --rssi-path one-way (or round-trip)";
    }

    /// <summary>The unit in which a count is a recent date; or null.</summary>
    public static string? UnixUnit(double count)
        => Array.Find(["s", "ms", "us", "ns"], unit => Unit.Time.ToBase(count, unit) is > 1.2e9 and < 2.2e9);

    private static string TimeUnitFlag(Cell time)
    {
        string named = UnitInHeading().Match(time.Name).Value.ToLowerInvariant() switch
        {
            "ms" or "milli" => "ms",
            "us" or "µs" or "micro" => "us",
            "ns" or "nano" => "ns",
            "s" or "sec" => "s",
            _ => "s (or ms, us, ns)",
        };
        return time.Number is { } count ? $" --time-unit {UnixUnit(count) ?? named}" : "";
    }

    /// <summary>A row from the middle of the lines, under the nearest header above it, or else by position.</summary>
    private static IEnumerable<Cell> Sample(string[] lines)
    {
        string[] rows = Array.FindAll(lines, line => line.Any(char.IsAsciiDigit));
        string row = rows.ElementAtOrDefault(rows.Length / 2) ?? "";
        string[] cells = Separator.All.OrderBy(separator => separator.Mark is ',' or ' ')
            .Select(separator => separator.Split(row)).FirstOrDefault(cells => cells.Length > 1, [row]);
        string[]? names = lines.TakeWhile(line => line != row).Reverse().SelectMany(HeaderSearch.Readings)
            .Select(header => header.Headings)
            .FirstOrDefault(names => names.Length == cells.Length && !names.Any(Numbers.IsValue));
        if (NamedValues.Names(row) is var own && own.Any(RssiScale.SignalHeading().IsMatch))
        {
            (names, cells) = (own, NamedValues.Split(row, own));
        }

        return cells.Select((text, i) => new Cell(names?[i] ?? $"{i + 1}", text, Numbers.Parse(text)?.Value));
    }

    [GeneratedRegex("time|stamp|clock|milli|micro|^(1|t|ts|[mun]s|sec(ond)?s?)$", RegexOptions.IgnoreCase)]
    private static partial Regex TimeHeading();

    [GeneratedRegex("milli|micro|nano|sec|(?<![a-z])[mµun]?s(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex UnitInHeading();

    private sealed record Cell(string Name, string Text, double? Number);
}
