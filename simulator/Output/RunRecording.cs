using RelayBc.Hal.Settings;
using RelayBc.World.Chip;
using RelayBc.World.Runs;

namespace RelayBc.Simulator.Output;

/// <summary>What the report keeps of one run's blocks, in constant memory.</summary>
internal sealed class RunRecording(string name, IRun run, DeviceSettings settings, long blocks)
{
    private readonly MarginReader? _margins = run is LinkRun firmware ? new(firmware.Chip) : null;

    public string Name => name;

    public string Title => RunSummary.Title(name, run);

    public Tally Tally => run.Tally;

    public Timeline Timeline { get; } = new(blocks, settings.BlockSeconds, run is LinkRun ? settings.Tags : 0);

    public LostBits Lost { get; } = new();

    public FaultHistory Faults { get; } = new(settings.BlockSeconds);

    /// <summary>Call it as each block ends, since the margins are read as they stand.</summary>
    public void Add(BlockRecord record)
    {
        Timeline.Add(record, _margins?.Read() ?? []);
        Lost.Add(record);
        Faults.Add(record);
    }
}
