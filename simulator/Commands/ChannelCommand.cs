using System.CommandLine;
using RelayBc.Inputs;
using RelayBc.Inputs.Logs;
using RelayBc.Inputs.Profiles;
using RelayBc.Simulator.Output;
using RelayBc.World.Channels;

namespace RelayBc.Simulator.Commands;

/// <summary>A command that plays a channel, block after block: the profile's fading, or a trace.</summary>
internal abstract class ChannelCommand : ToolCommand
{
    protected const long MaxBlocks = 1_000_000_000_000;

    private static readonly string[] RssiFlags = ["--rssi-link", "--rssi-path", "--rssi-unit"];

    private static readonly string[] FadingFlags = ["--fading", "--k-factor", "--correlation", "--coherence-time"];

    private static readonly string[] TraceFlags =
        ["--time-column", "--time-unit", "--date-order", "--where", "--allow-mixed", "--rssi-column", .. RssiFlags];

    private readonly Option<string[]> _where = new("--where")
    {
        Description = "Use only the rows with this value in a column, such as Antenna=2. It may be repeated.",
        HelpName = "column=value",
    };

    private readonly Option<bool> _allowMixed = new("--allow-mixed")
    {
        Description = "Replay all rows as one link, even if they seem to be of several antennas or tags.",
    };

    protected ChannelCommand(Terminal terminal, string name, string summary, string example)
        : base(terminal, name, summary, example)
    {
        AddSeedFlag();
        AddFlag("--log", "file", "Write a CSV of what was on air in each block.");
        AddFlag(
            "--trace",
            "file",
            "Replay a channel: a CSV of time_s, gain_sd_db, gain_sr_db, gain_rd_db, or any log with --rssi-column.");
        AddFlag("--time-column", "name|position", "The trace's time column. Positions count from 1.", "time_s");
        AddFlag("--time-unit", "s|ms|us|ns", "Its unit, or a tick such as 10ms. Dates and clock times need none.");
        AddFlag("--date-order", "day-first|month-first", "How to read a date such as 04/03/2025.");
        AddFlag("--rssi-column", "name|position", "A signal strength, whose variation is laid over a link's loss.");
        AddFlag("--rssi-link", "sr|sd|rd", "That link: tag to HAP, tag to receiver, or HAP to receiver.", "sr");
        AddFlag(
            "--rssi-path",
            "one-way|round-trip",
            "Whether the RSSI crossed the link once or twice. Needed with --rssi-column.");
        AddFlag("--rssi-unit", "dB|0.1dB|0.01dB|linear", "The RSSI's unit; linear is a power. [default: dB]");
        Add(_where);
        Add(_allowMixed);
    }

    private enum RssiPath
    {
        OneWay,
        RoundTrip,
    }

    protected BlockLog? OpenLog(OutputFiles files)
        => Text("--log") is { } path ? new BlockLog(files.CreateText(path, "--log")) : null;

    protected IChannel OpenChannel(Profile profile, out string description)
    {
        if (Text("--trace") is { } path)
        {
            return OpenTrace(path, profile, out description);
        }

        Refuse("needs --trace", TraceFlags);
        description = DescribeFading(profile);
        return new FadingChannel(profile, Seed());
    }

    private static string DescribeFading(Profile profile)
    {
        Scenario scenario = profile.Scenario;
        string correlation = $"correlation {scenario.BlockCorrelation(profile.Settings.BlockSeconds):G4}";
        return scenario.Fading switch
        {
            Fading.None => "a static channel",
            Fading.Rayleigh => $"Rayleigh fading ({correlation})",
            _ => $"Rician fading (K = {scenario.KFactor:G4}, {correlation})",
        };
    }

    private TraceChannel OpenTrace(string path, Profile profile, out string description)
    {
        Refuse("cannot go with --trace, which gives the fading", FadingFlags);
        if (profile.Settings.Tags > 1)
        {
            throw new InputException("--trace", "a trace is of one tag; add --tags 1");
        }

        var format = new TraceFormat(path, Text("--time-column")!, SecondsPerUnit(), Rssi())
        {
            DateOrder = Given("--date-order") ? OneOf<DateOrder>("--date-order") : null,
            Where = [.. Parsed.GetValue(_where)!.Select(Condition.Parse)],
            AllowsMixedLinks = Parsed.GetValue(_allowMixed),
        };
        var trace = new TraceChannel(format, profile, Terminal.Cancel);
        LogSurvey survey = trace.Survey;
        Terminal.Error.WriteLine(survey.Summary);
        survey.Warnings.ForEach(Terminal.Warn);
        string kind = format.Rssi == null ? "the trace" : "measured fading mapped onto modelled links, from";
        description = $"{kind} {Path.GetFileName(path)} "
            + $"({survey.Rows} rows over {survey.Seconds:G5} s, longest gap {survey.LongestGapSeconds:G4} s)";
        return trace;
    }

    private double? SecondsPerUnit()
    {
        if (Text("--time-unit") is not { } unit)
        {
            return null;
        }

        string tick = char.IsLetter(unit[0]) ? "1" + unit : unit;
        return Unit.Time.Parse(tick, "--time-unit", least: 1e-15, most: 1e9);
    }

    private RssiColumn? Rssi()
    {
        if (Text("--rssi-column") is not { } column)
        {
            Refuse("needs --rssi-column", RssiFlags);
            return null;
        }

        if (!Given("--rssi-path"))
        {
            throw new InputException(
                "--rssi-column", "needs --rssi-path: one-way, or round-trip for a backscatter reader's log");
        }

        bool roundTrip = OneOf<RssiPath>("--rssi-path") == RssiPath.RoundTrip;
        RssiUnit? unit = Text("--rssi-unit") is { } name ? RssiUnit.Parse(name) : null;
        return new RssiColumn(column, OneOf<TraceLink>("--rssi-link"), roundTrip, unit);
    }
}
