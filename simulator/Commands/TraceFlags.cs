using System.CommandLine;
using RelayBc.Inputs;
using RelayBc.Inputs.Logs;
using RelayBc.Inputs.Tables;

namespace RelayBc.Simulator.Commands;

/// <summary>The flags that say how to read a trace or a signal-strength log.</summary>
internal sealed class TraceFlags
{
    private static readonly string[] RssiFlags = ["--rssi-link", "--rssi-path", "--rssi-unit"];
    private static readonly string[] TimeFlags = ["--time-column", "--time-unit", "--date-order"];

    private readonly ToolCommand _command;

    private readonly Option<string[]> _where = new("--where")
    {
        Description = "Use only the rows with this value in a column, such as Antenna=2. It may be repeated.",
        HelpName = "column=value",
    };

    private readonly Option<bool> _allowMixed = new("--allow-mixed")
    {
        Description = "Replay all rows as one link, even if they seem to be of several antennas or tags.",
    };

    public TraceFlags(ToolCommand command)
    {
        _command = command;
        command.AddFlag(
            "--trace",
            "file",
            "Replay a channel: a CSV of time_s, gain_sd_db, gain_sr_db, gain_rd_db, or any log with --rssi-column.");
        command.AddFlag("--time-column", "name|position", "The trace's time column. Positions count from 1.", "time_s");
        command.AddFlag(
            "--time-unit", "s|ms|us|ns", "Its unit, or a tick such as 10ms. Dates and clock times need none.");
        command.AddFlag("--date-order", "day-first|month-first", "How to read a date such as 04/03/2025.");
        command.AddFlag("--interval", "time", "The time between rows, such as 10ms, for a log that has no times.");
        command.AddFlag(
            "--rssi-column", "name|position", "A signal strength, whose variation is laid over a link's loss.");
        command.AddFlag("--rssi-link", "sr|sd|rd", "That link: tag to HAP, tag to receiver, or HAP to receiver.", "sr");
        command.AddFlag(
            "--rssi-path",
            "one-way|round-trip",
            "Whether the RSSI crossed the link once or twice. Needed with --rssi-column.");
        command.AddFlag(
            "--rssi-unit",
            "dB|0.1dB|0.01dB|linear|loss",
            "The RSSI's unit; linear is a power, and a loss is dB that fall with the signal. [default: dB]");
        command.Add(_where);
        command.Add(_allowMixed);
    }

    private enum RssiPath
    {
        OneWay,
        RoundTrip,
    }

    /// <summary>Null if there is no --trace.</summary>
    public TraceFormat? Format()
    {
        if (_command.Text("--trace") is not { } path)
        {
            _command.Refuse(
                "needs --trace",
                [.. TimeFlags, "--interval", "--where", "--allow-mixed", "--rssi-column", .. RssiFlags]);
            return null;
        }

        if (_command.Given("--interval"))
        {
            _command.Refuse("cannot go with --interval, which gives the times", TimeFlags);
        }

        return new TraceFormat(path, _command.Text("--time-column")!, Seconds("--time-unit"), Rssi())
        {
            IntervalSeconds = Seconds("--interval"),
            DateOrder = _command.Given("--date-order") ? _command.OneOf<DateOrder>("--date-order") : null,
            Where = [.. _command.Parsed.GetValue(_where)!.Select(text => Condition.Parse(text, "--where"))],
            AllowsMixedLinks = _command.Parsed.GetValue(_allowMixed),
        };
    }

    /// <summary>A unit alone stands for one of it.</summary>
    private double? Seconds(string flag) => _command.Text(flag) is { } text
        ? Unit.Time.Parse(char.IsLetter(text[0]) ? "1" + text : text, flag, least: 1e-15, most: 1e9)
        : null;

    private RssiColumn? Rssi()
    {
        if (_command.Text("--rssi-column") is not { } column)
        {
            _command.Refuse("needs --rssi-column", RssiFlags);
            return null;
        }

        if (!_command.Given("--rssi-path"))
        {
            throw new InputException(
                "--rssi-column", "needs --rssi-path: one-way, or round-trip for a backscatter reader's log");
        }

        bool roundTrip = _command.OneOf<RssiPath>("--rssi-path") == RssiPath.RoundTrip;
        RssiUnit? unit = _command.Text("--rssi-unit") is { } name ? RssiUnit.Parse(name) : null;
        return new RssiColumn(column, _command.OneOf<TraceLink>("--rssi-link"), roundTrip, unit);
    }
}
