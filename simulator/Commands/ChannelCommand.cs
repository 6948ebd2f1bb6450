namespace RelayBc.Simulator;

/// <summary>A command that plays a channel, block after block: the profile's fading, or a trace.</summary>
internal abstract class ChannelCommand : ToolCommand
{
    protected const long MaxBlocks = 1_000_000_000_000;

    private static readonly string[] RssiFlags = ["--rssi-link", "--rssi-path"];

    protected ChannelCommand(Terminal terminal, string name, string summary, string example)
        : base(terminal, name, summary, example)
    {
        AddSeedFlag();
        AddFlag("--log", "file", "Write a CSV of what was on air in each block.");
        AddFlag("--trace", "file", "Replay a channel: a CSV of time_s, gain_sd_db, gain_sr_db, gain_rd_db, or any log with --rssi-column.");
        AddFlag("--time-column", "name", "The trace's time column.", "time_s");
        AddFlag("--time-unit", "s|ms|us|ns", "Its unit, or a tick such as 10ms. Needed with any other column than time_s.");
        AddFlag("--rssi-column", "name", "A column in dB or dBm, whose variation about its mean is laid over one link's path loss.");
        AddFlag("--rssi-link", "sr|sd|rd", "That link: tag to HAP, tag to receiver, or HAP to receiver.", "sr");
        AddFlag("--rssi-path", "one-way|round-trip", "Whether the RSSI crossed the link once or twice. Needed with --rssi-column.");
    }

    private enum RssiPath
    {
        OneWay,
        RoundTrip,
    }

    protected BlockLog? OpenLog(OutputFiles files) => Text("--log") is { } path ? new BlockLog(files.CreateText(path, "--log")) : null;

    protected IChannel OpenChannel(Profile profile, out string description)
    {
        Scenario scenario = profile.Scenario;
        if (Text("--trace") is not { } path)
        {
            Refuse("needs --trace", ["--time-column", "--time-unit", "--rssi-column", .. RssiFlags]);
            string correlation = $"correlation {scenario.BlockCorrelation(profile.Settings.BlockSeconds):G4}";
            description = scenario.Fading switch
            {
                Fading.None => "a static channel",
                Fading.Rayleigh => $"Rayleigh fading ({correlation})",
                _ => $"Rician fading (K = {scenario.KFactor:G4}, {correlation})",
            };
            return new FadingChannel(profile, Seed());
        }

        Refuse("cannot go with --trace, which gives the fading", "--fading", "--k-factor", "--correlation", "--coherence-time");
        if (profile.Settings.Tags > 1)
        {
            throw new InputException("--trace", "a trace is of one tag; add --tags 1");
        }

        RssiColumn? rssi = Rssi();
        var trace = new TraceChannel(new TraceFormat(path, Text("--time-column")!, SecondsPerUnit(), rssi), profile, Terminal.Cancel);
        description = $"{(rssi == null ? "the trace" : "measured fading mapped onto modelled links, from")} {Path.GetFileName(path)} "
            + $"({trace.Rows} rows over {trace.Seconds:G5} s, longest gap {trace.LongestGapSeconds:G4} s)";
        return trace;
    }

    private double SecondsPerUnit()
    {
        if (Text("--time-unit") is { } unit)
        {
            return Unit.Time.Parse(char.IsLetter(unit[0]) ? "1" + unit : unit, "--time-unit", 1e-15, 1e9);
        }

        return Text("--time-column") == "time_s" ? 1 : throw new InputException("--time-column", "needs --time-unit: s, ms, us or ns");
    }

    private RssiColumn? Rssi()
    {
        if (Text("--rssi-column") is not { } column)
        {
            Refuse("needs --rssi-column", RssiFlags);
            return null;
        }

        return Given("--rssi-path")
            ? new RssiColumn(column, OneOf<TraceLink>("--rssi-link"), OneOf<RssiPath>("--rssi-path") == RssiPath.RoundTrip)
            : throw new InputException("--rssi-column", "needs --rssi-path: one-way, or round-trip for a backscatter reader's log");
    }
}
