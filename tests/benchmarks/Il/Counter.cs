using Mono.Cecil;
using RelayBc.Core.Solvers.Sca;
using RelayBc.Firmware.Boot;
using RelayBc.Firmware.Control;
using RelayBc.Firmware.Estimation;
using RelayBc.Firmware.Loop;
using RelayBc.Firmware.Pacing;
using RelayBc.Firmware.Planning;
using RelayBc.Firmware.Receiving;
using RelayBc.Firmware.Scheduling;
using RelayBc.Firmware.Tags;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Chip;

namespace RelayBc.Benchmarks.Il;

internal enum Stage
{
    /// <summary>A helper, whose work belongs to its caller.</summary>
    Caller = -1,
    Receive,
    Control,
    Track,
    Predict,
    Refit,
    Guard,
    Send,
    Plan,
}

/// <summary>
/// Counts what device code executes, once <see cref="Instrument"/> has put a call to <see cref="Add"/> in each straight
/// run of it.
/// </summary>
public static class Counter
{
    internal static readonly long[] ByStage = new long[(int)Stage.Plan + 1];

    private static Cost _total;
    private static int _stage;

    /// <summary>Off while the simulated radio, which shares the protocol's code, is running.</summary>
    internal static bool Counting { get; set; }

    public static void Add(int stage, int instructions, int managedCalls, int nativeCalls)
    {
        if (Counting)
        {
            _stage = stage >= 0 ? stage : _stage;
            ByStage[_stage] += instructions;
            _total += new Cost(instructions, managedCalls, nativeCalls);
        }
    }

    internal static Cost Measure(Action work)
    {
        _total = default;
        Counting = true;
        work();
        Counting = false;
        return _total;
    }

    /// <summary>Runs a chip on this counter, and tells the cost of each poll and whether it had work to do.</summary>
    internal static Func<SimulatedChip, LoadedFirmware> Loader(Profile profile, Action<Cost, bool> polled) => chip =>
    {
        var board = new SimulatedBoard();
        new SettingsStore(board).Save(SettingsCodec.Encode(profile.Settings));
        LoadedFirmware firmware = LoadedFirmware.Load(chip, chip, board, board, metered: false);
        return firmware with { Poll = Poll, Instructions = () => ByStage.Sum() };

        bool Poll()
        {
            bool hadWork = false;
            Cost cost = Measure(() => hadWork = firmware.Poll());
            polled(cost, hadWork);
            return hadWork;
        }
    };

    internal static void Instrument(MethodDefinition method)
    {
        long stage = (long)StageOf(method);
        StraightRuns.CallBeforeEach(
            method, Add, cost => [stage, cost.Instructions, cost.ManagedCalls, cost.NativeCalls]);
    }

    private static Stage StageOf(MethodDefinition method) => method.DeclaringType.Name switch
    {
        nameof(ReportInbox) => Stage.Receive,
        nameof(Application) or nameof(BlockLoop) or nameof(BlockController) or nameof(TagScheduler) => Stage.Control,
        nameof(ChannelEstimator) when method.Name == nameof(ChannelEstimator.Update) => Stage.Track,
        nameof(ChannelPredictor) => Stage.Predict,
        nameof(ScheduleBuilder) => Stage.Refit,
        nameof(Guard) => Stage.Guard,
        nameof(ScheduleWriter) => Stage.Send,
        nameof(Pacer) or nameof(Planner) or nameof(ExactSolver) or nameof(SlicedSca) => Stage.Plan,
        _ => Stage.Caller,
    };
}
