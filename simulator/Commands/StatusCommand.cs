using System.CommandLine;
using System.Diagnostics;
using RelayBc.Bench.Ports;
using RelayBc.Bench.Serial;
using RelayBc.Bench.Watching;
using RelayBc.Inputs;
using RelayBc.Simulator.Output;

namespace RelayBc.Simulator.Commands;

internal sealed class StatusCommand : ToolCommand
{
    private const double MinIntervalSeconds = 0.01;
    private const double MaxIntervalSeconds = 24 * 60 * 60;

    private readonly Option<bool> _watch = new("--watch") { Description = "Keep looking, until Ctrl-C." };

    public StatusCommand(Terminal terminal)
        : base(terminal, "status", "Read a board's status, and the health of its link.", "--port /dev/ttyUSB0 --watch")
    {
        this.AddPortFlags();
        Add(_watch);
        AddFlag("--interval", "time", "With --watch: the time between looks.", "1s");
        AddFlag("--looks", "n", "With --watch: stop after this many looks.", $"{int.MaxValue}");
        AddFlag("--log", "file", "With --watch: write each look to a .csv, .json or .jsonl file.");
        AddFlag("--format", "table|json", "The form of the last look, on standard output.", "table");
    }

    private enum Format
    {
        Table,
        Json,
    }

    protected override void Execute()
    {
        bool watching = Parsed.GetValue(_watch);
        Refuse("needs --watch", watching ? [] : ["--interval", "--looks", "--log"]);
        Format format = OneOf<Format>("--format");
        double seconds = Unit.Time.Parse(Text("--interval")!, "--interval", MinIntervalSeconds, MaxIntervalSeconds);
        var interval = TimeSpan.FromSeconds(seconds);
        long looks = Whole("--looks", 1, int.MaxValue);
        using var files = new OutputFiles();
        HealthLog? log = Text("--log") is { } path ? new HealthLog(files.CreateText(path, "--log"), path) : null;
        using var line = this.OpenPort();
        DeviceClient board = this.ClientOn(line);
        BoardState state = BoardState.Read(board);
        TextTable Table(BoardState shown) => new(["board", line.Name], HealthText.Rows(shown));
        if (watching)
        {
            state = Show(Looks(board, state, interval, looks), Table, log, files);
        }

        if (format == Format.Json)
        {
            Terminal.Out.WriteJson(HealthLog.Known(HealthLog.Fields(state, DateTimeOffset.UtcNow)));
        }
        else
        {
            Terminal.Print(Table(state));
        }
    }

    private static string Line(BoardState state) => state.Link is { } link
        ? $"{HealthText.Summary(state)}; {link.Health.DeliveredBits} bits delivered"
        : $"{(uint)state.Status.Blocks} blocks; last fault {Choice.Name(state.Status.LastFault)}";

    private IEnumerable<BoardState> Looks(DeviceClient board, BoardState first, TimeSpan interval, long count)
    {
        yield return first;
        var clock = Stopwatch.StartNew();
        for (long look = 1; look < count; look++)
        {
            TimeSpan wait = interval - clock.Elapsed;
            Terminal.Cancel.WaitHandle.WaitOne(wait > TimeSpan.Zero ? wait : TimeSpan.Zero);
            clock.Restart();
            yield return BoardState.Read(board);
        }
    }

    /// <summary>Shows and logs each look, and returns the last. Ctrl-C is how this ends, so the log is kept.</summary>
    private BoardState Show(
        IEnumerable<BoardState> looks, Func<BoardState, TextTable> table, HealthLog? log, OutputFiles files)
    {
        BoardState? last = null;
        void Follow(Action<BoardState> show)
        {
            foreach (BoardState state in looks)
            {
                last = state;
                log?.Add(HealthLog.Fields(state, DateTimeOffset.UtcNow));
                show(state);
            }
        }

        try
        {
            if (Terminal.IsLive)
            {
                Terminal.ShowLive(redraw => Follow(state => redraw(table(state))));
            }
            else
            {
                Follow(state => Terminal.Error.WriteLine(Line(state)));
            }
        }
        catch (OperationCanceledException) when (last != null)
        {
        }
        catch (DeviceException e) when (log != null)
        {
            log.End();
            throw e.WithLogKeptIn(files.KeepPartial());
        }

        log?.End();
        files.Commit();
        return last!;
    }
}
