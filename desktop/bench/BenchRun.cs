using RelayBc.Bench.Ports;
using RelayBc.Bench.Watching;
using RelayBc.Hal.Board;
using RelayBc.Hal.Protocol;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Baselines;
using RelayBc.World.Channels;
using RelayBc.World.Faults;
using RelayBc.World.Physics;
using RelayBc.World.Radios;
using RelayBc.World.Runs;

namespace RelayBc.Bench;

/// <summary>The simulated radio, in real time, against a controller at the far end of a line.</summary>
internal sealed class BenchRun(
    Profile profile, IRadioLink line, IChannel channel, int seed, Status? firstStatus, Waiter? waiter = null)
{
    // The share of a block by which a late one may shorten the next.
    private const double CatchUpShare = 0.2;

    private readonly Radio _radio = new(profile, line, seed)
    {
        Protocol = firstStatus switch
        {
            null or { SpeaksVersion3: true } => profile.Scenario.Protocol,
            { SpeaksVersion2: true } => Math.Min(profile.Scenario.Protocol, 2),
            _ => 1,
        },
    };

    private readonly Genie _genie = new(profile, seed);
    private readonly Waiter _waiter = waiter ?? Waiter.Real;
    private double _blockEnd = double.NegativeInfinity;
    private double _bestBits;

    public Tally Tally { get; } = new(profile.Settings.Tags);

    public Status? Status => _radio.Status ?? firstStatus;

    private string Delivered => $"{Tally.BitsPerBlock / profile.Settings.BlockSeconds / 1e3:F2} kbit/s, "
        + $"{100 * Tally.BitsDelivered / Math.Max(1, _bestBits):F1}% of the best possible";

    public BlockRecord Step(double seconds)
    {
        Gains[] gains = channel.Next();
        OnAir block = _radio.RunBlock(gains);
        line.Write(_radio.ReportFrame);
        double best = _genie.Next(gains).Best;
        var record = new BlockRecord(Tally.Blocks, block, gains[block.Tag], best, InjectedFault.None);
        _bestBits += best;
        Tally.Add(block, InjectedFault.None);
        Wait(seconds);
        return record;
    }

    /// <summary>Listens for a while. After a stall it does not hurry to catch up: the board is owed its time.</summary>
    public void Wait(double seconds)
    {
        _blockEnd = Math.Max(_blockEnd + seconds, _waiter.Seconds + (1 - CatchUpShare) * seconds);
        do
        {
            _waiter.Pause(_blockEnd + CatchUpShare * seconds - _waiter.Seconds);
            _radio.Listen();
        }
        while (_waiter.Seconds < _blockEnd);
    }

    public string Line() => $"block {Tally.Blocks}: {Delivered}" + (Status == null
        ? ""
        : $"; worst block {Status.WorstBlockMicroseconds} us; late {Status.LateBlocks}; "
            + $"last fault {Choice.Name(Status.LastFault)}");

    /// <param name="board">All that the board says of itself, if it has been asked.</param>
    public string[][] Rows(BoardState? board = null) =>
    [
        ["blocks played", $"{Tally.Blocks}"],
        ["delivered", Delivered],
        ["brown-outs, over capacity, silent", $"{Tally.BrownOuts}, {Tally.Outages}, {Tally.SilentBlocks}"],
        .. profile.Settings.HasModem ? [["undetected errors", $"{Tally.UndetectedErrors}"]] : (string[][])[],
        ["limits broken", $"{_radio.LimitViolations}"],
        .. board == null ? StatusRows() : HealthText.Rows(board),
    ];

    private string[][] StatusRows()
        => Status == null ? [["status", "the controller sends none"]] : StatusText.Rows(Status);
}
