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

    private static readonly string[] FadingFlags = ["--fading", "--k-factor", "--correlation", "--coherence-time"];

    private TraceFlags? _traceFlags;

    protected ChannelCommand(Terminal terminal, string name, string summary, string example)
        : base(terminal, name, summary, example)
    {
        AddSeedFlag();
        AddFlag("--log", "file", "Write a CSV of what was on air in each block.");
        AddUnder(GroupedHelp.Traces, () => _traceFlags = new TraceFlags(this));
    }

    protected BlockLog? OpenLog(OutputFiles files, Profile profile)
        => Text("--log") is { } path ? new(files.CreateText(path, "--log"), profile.Settings.HasModem) : null;

    protected IChannel OpenChannel(Profile profile, out string description)
    {
        if (_traceFlags!.Format() is { } format)
        {
            return OpenTrace(format, profile, out description);
        }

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

    private TraceChannel OpenTrace(TraceFormat format, Profile profile, out string description)
    {
        Refuse("cannot go with --trace, which gives the fading", FadingFlags);
        if (profile.Settings.Tags > 1)
        {
            throw new InputException("--trace", "a trace is of one tag; add --tags 1");
        }

        var trace = new TraceChannel(format, profile, Terminal.Cancel);
        LogSurvey survey = trace.Survey;
        Terminal.Error.WriteLine(survey.Summary);
        survey.Warnings.ForEach(Terminal.Warn);
        string kind = format.Rssi == null ? "the trace" : "measured fading mapped onto modelled links, from";
        description = $"{kind} {Path.GetFileName(format.Path)} "
            + $"({survey.Rows} rows over {survey.Seconds:G5} s, longest gap {survey.LongestGapSeconds:G4} s)";
        return trace;
    }
}
