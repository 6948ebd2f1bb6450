namespace RelayBc.World.Chip;

/// <summary>One tag's outer-loop offsets: of the SNR at the HAP, of those at the receiver, and of its energy.</summary>
internal readonly record struct LearntMargins(double RateDb, double ReceiverDb, double EnergyDb);

/// <summary>Reads the offsets between polls, which costs the chip no time. Asking with a frame would.</summary>
internal sealed class MarginReader(SimulatedChip chip)
{
    /// <summary>For each tag in turn. Empty while no controller runs.</summary>
    public LearntMargins[] Read()
        => [.. chip.Firmware.Offsets().Chunk(3).Select(tag => new LearntMargins(tag[0], tag[1], tag[2]))];
}
