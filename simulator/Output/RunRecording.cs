using RelayBc.Hal.Settings;
using RelayBc.World.Chip;
using RelayBc.World.Runs;

namespace RelayBc.Simulator.Output;

/// <summary>What the report keeps of one run's blocks, in constant memory.</summary>
internal sealed class RunRecording(string name, LinkRun run, DeviceSettings settings, long blocks)
{
    private readonly MarginReader _margins = new(run.Chip);

    public string Name => name;

    public Tally Tally => run.Tally;

    public Timeline Timeline { get; } = new(blocks, settings.BlockSeconds, settings.Tags);

    public LostBits Lost { get; } = new();

    public FaultHistory Faults { get; } = new(settings.BlockSeconds);

    /// <summary>Call it as each block ends, since the margins are read as they stand.</summary>
    public void Add(BlockRecord record)
    {
        Timeline.Add(record, _margins.Read());
        Lost.Add(record);
        Faults.Add(record);
    }
}
