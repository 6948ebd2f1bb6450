using RelayBc.Firmware.Boot;
using RelayBc.Hal.Board;
using RelayBc.Hal.Protocol;
using Handles = (
    System.Action Start,
    System.Func<bool> Poll,
    System.Func<long> Instructions,
    System.Func<int> LastFault,
    System.Action<int> SetBlockCount,
    System.Func<int> GuardRefusals,
    System.Func<double[]> Offsets);
using Ports = (
    System.Func<byte[], int, int, int> Read,
    System.Action<byte[]> Write,
    System.Func<long> Microseconds,
    System.Action Beat,
    System.Func<int, byte[]?> ReadSlot,
    System.Action<int, byte[]> WriteSlot);

namespace RelayBc.World.Chip;

/// <summary>
/// The real <see cref="Application"/> on a board, as it is or in a copy that counts its instructions.
/// </summary>
/// <param name="Start">Boots it.</param>
/// <param name="Poll">One turn of its loop. Returns whether there was work to do.</param>
/// <param name="Instructions">A count that rises by each instruction it runs on this thread, if it is metered.</param>
/// <param name="LastFault">Its <see cref="Status.LastFault"/>.</param>
/// <param name="SetBlockCount">Sets its <see cref="Status.Blocks"/>, to make it wrap.</param>
/// <param name="GuardRefusals">Its <see cref="Status.GuardRefusals"/>.</param>
/// <param name="Offsets">Its <see cref="Application.Offsets"/>. Between polls, that costs the chip no time.</param>
internal sealed record LoadedFirmware(
    Action Start,
    Func<bool> Poll,
    Func<long> Instructions,
    Func<int> LastFault,
    Action<int> SetBlockCount,
    Func<int> GuardRefusals,
    Func<double[]> Offsets)
{
    private static readonly Rewritten MeteredCopy = new(Meter.Instrument);

    public static LoadedFirmware Load(
        IRadioLink link, IClock clock, IHeartbeat heartbeat, ISettingsSlots slots, bool metered)
    {
        // The copy has types of its own, so only delegates can pass between it and us.
        Ports ports = (link.Read, link.Write, clock.Microseconds, heartbeat.Beat, slots.Read, slots.Write);
        Handles own = metered ? (Handles)MeteredCopy.Run(Connect, ports)! : Connect(ports);
        return new LoadedFirmware(
            own.Start, own.Poll, own.Instructions, own.LastFault, own.SetBlockCount, own.GuardRefusals, own.Offsets);
    }

    private static Handles Connect(Ports ports)
    {
        var board = new Board(ports);
        var application = new Application(board, board, board, board);
        Status status = application.Status;
        return (
            application.Start,
            application.Poll,
            () => Meter.Instructions,
            () => (int)status.LastFault,
            blocks => status.Blocks = blocks,
            () => status.GuardRefusals,
            application.Offsets);
    }

    private sealed class Board(Ports ports) : IRadioLink, IClock, IHeartbeat, ISettingsSlots
    {
        public int Read(byte[] buffer, int offset, int count) => ports.Read(buffer, offset, count);

        public void Write(byte[] frame) => ports.Write(frame);

        public long Microseconds() => ports.Microseconds();

        public void Beat() => ports.Beat();

        public byte[]? Read(int slot) => ports.ReadSlot(slot);

        public void Write(int slot, byte[] bytes) => ports.WriteSlot(slot, bytes);
    }
}
