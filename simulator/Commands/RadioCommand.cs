using System.Diagnostics;
using RelayBc.Bench;
using RelayBc.Bench.Ports;
using RelayBc.Bench.Serial;
using RelayBc.Bench.Tracing;
using RelayBc.Bench.Watching;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.Simulator.Output;
using RelayBc.World.Channels;
using RelayBc.World.Runs;

namespace RelayBc.Simulator.Commands;

internal sealed class RadioCommand : ChannelCommand
{
    private const double RefreshSeconds = 1;

    private static readonly TimeSpan LastLookTimeout = TimeSpan.FromSeconds(3);

    public RadioCommand(Terminal terminal)
        : base(
            terminal,
            "radio",
            "Play the radio, tag and receiver for a board, until Ctrl-C. With no board, try --port builtin.",
            "--port /dev/ttyUSB0 --board esp32-exact")
    {
        this.AddPortFlags("The UART's rate. [default: the profile's]", baud: null);
        AddFlag("--blocks", "n", "Stop after this many blocks.", $"{MaxBlocks}");
        AddFlag(
            "--pace",
            "time",
            "The real time for each block; lengthen it if the adapter is slow. [default: the profile's block]");
        this.AddFrameTraceFlag();
        AddProfileFlags("esp32", _ => true);
    }

    protected override void Execute()
    {
        ProfileDraft draft = Draft();
        Profile profile = draft.Build();
        long blocks = Whole("--blocks", 1, MaxBlocks);
        double pace = Text("--pace") is { } text
            ? Unit.Time.Parse(text, "--pace", 1e-4, 60)
            : profile.Settings.BlockSeconds;
        using IChannel channel = OpenChannel(profile, out string channelName);
        using var files = new OutputFiles([.. draft.Inputs, Text("--trace")]);
        BlockLog? log = OpenLog(files, profile);
        using SerialLine line = this.OpenPort(profile.Settings.Baud, profile);
        FrameTrace? trace = this.FrameTrace(profile.Settings);
        if (trace != null)
        {
            line.Trace(trace, isController: false);
        }

        DeviceClient board = this.ClientOn(line);
        Status? first = board.ReadStatusIfAny(profile.Scenario.Protocol);
        if (first == null)
        {
            Terminal.Warn($"the controller sends no status, so its settings are taken to be those of {draft.Name}.");
        }
        else if (first.SettingsId != SettingsCodec.IdOf(SettingsCodec.Encode(profile.Settings)))
        {
            Terminal.Warn($"the board does not hold the settings of {draft.Name}; "
                + "provision it, or name its profile with --board.");
        }

        Terminal.Error.WriteLine($"Playing {channelName}. Ctrl-C stops.");
        var bench = new BenchRun(profile, line, channel, Seed(), first);
        void Play(Action show)
        {
            var clock = Stopwatch.StartNew();
            double refresh = RefreshSeconds;
            while (bench.Tally.Blocks < blocks && !Terminal.Cancel.IsCancellationRequested)
            {
                BlockRecord record = bench.Step(pace);
                log?.Add(record);
                if (clock.Elapsed.TotalSeconds >= refresh)
                {
                    refresh = clock.Elapsed.TotalSeconds + RefreshSeconds;
                    line.Write(board.Request(FrameType.StatusRequest));
                    show();
                }
            }
        }

        try
        {
            if (Terminal.IsLive && trace == null)
            {
                Terminal.ShowLive(redraw => Play(() => redraw(Table(bench.Rows()))));
            }
            else
            {
                Play(() => Terminal.Error.WriteLine(bench.Line()));
            }
        }
        catch (DeviceException e) when (log != null)
        {
            // Unlike a simulation, hours on the bench cannot be run again from a seed.
            throw e.WithLogKeptIn(files.KeepPartial());
        }

        // Ctrl-C is how this command ends, so the log is kept.
        files.Commit();
        Terminal.Print(Table(bench.Rows(bench.Status == null ? null : LastLook(line))));
    }

    /// <summary>Null if the board does not answer, which takes nothing from the run that has been played.</summary>
    private static BoardState? LastLook(SerialLine line)
    {
        try
        {
            return BoardState.Read(new DeviceClient(line, LastLookTimeout, CancellationToken.None));
        }
        catch (DeviceException)
        {
            return null;
        }
    }

    private static TextTable Table(string[][] rows) => new(["link", ""], rows);
}
