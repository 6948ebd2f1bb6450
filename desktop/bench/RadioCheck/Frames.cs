using RelayBc.Core.Coding;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;

namespace RelayBc.Bench.RadioCheck;

/// <summary>Writes schedules as the firmware does, and spoils them. No damage touches a power.</summary>
internal sealed class Frames(DeviceSettings hardware)
{
    public const int TagCrcAt1 = 28;
    public const int TagCrcAt2 = 22;
    public const int ReceiverCrcAt2 = 28;

    private const int TagCommandAt1 = 24;
    private const int TagCommandAt2 = 14;

    private static readonly Crc16 Crc = new();

    private readonly ScheduleWriter _writer = new(Crc);
    private readonly ModemPlans _modem = new(hardware);

    public static byte[] WithWrongCrc(byte[] frame)
    {
        frame[^1] ^= 1;
        return frame;
    }

    public static byte[] WithWrongCommandCrc(byte[] frame, int at) => WithByte(frame, at, frame[at] ^ 1);

    public static byte[] WithType(byte[] frame, int type) => WithByte(frame, 1, type);

    /// <summary>Version 1: a tag command that is whole in itself.</summary>
    public static byte[] WithOtherM(byte[] frame)
    {
        int command = Wire.Get16(frame, TagCommandAt1) ^ 1;
        Wire.Put16(frame, TagCommandAt1, command);
        Wire.Put16(frame, TagCrcAt1, Crc.Add(Crc16.Start, command, Wire.Get16(frame, TagCommandAt1 + 2)));
        Crc.Seal(frame);
        return frame;
    }

    /// <summary>From version 2: a tag command that is whole in itself, but has the wrong probe mark.</summary>
    public static byte[] WithProbeMark(byte[] frame)
    {
        int Word(int index) => Wire.Get16(frame, TagCommandAt2 + 2 * index);
        Wire.Put16(frame, TagCommandAt2, Word(0) ^ Schedule.ProbeMark);
        Wire.Put16(frame, TagCrcAt2, Crc.Add(Crc.Add(Crc16.Start, Word(0), Word(1)), Word(2), Word(3)));
        Crc.Seal(frame);
        return frame;
    }

    /// <summary>
    /// Puts noise and a frame that was cut short, after its powers, in front of a frame. The whole is two frames
    /// long, so that a radio which never searches for A5 can still be silenced.
    /// </summary>
    public static byte[] AfterNoise(byte[] frame)
        => [0x00, 0xFF, 0x55, 0x5A, 0x19, 0x29, 0x80, .. frame[..20], .. frame, .. new byte[5]];

    public byte[] Write(Plan plan, int version, int sequence, int lifetime)
    {
        var schedule = new StandingSchedule(lifetime, hardware.SymbolsPerSubframe);
        schedule.Allocation.Reflection = plan.Beta;
        schedule.Replace(plan.M, plan.N, plan.CarrierWatts, plan.RelayWatts);
        schedule.PayloadBits = plan.IsProbe || plan.M == 0 ? 0 : PayloadBits(plan, schedule.Symbols);
        schedule.Mcs = schedule.PayloadBits > 0 ? plan.Mcs : Mcs.None;
        schedule.Mapping = hardware.RelayMapping;
        return _writer.Write(schedule, new Report { Version = version, Block = (ushort)sequence }, plan.Tag);
    }

    /// <summary>With a modem, a plan that names no MCS is a probe, which keeps the modem's limits.</summary>
    private int PayloadBits(Plan plan, double symbols)
    {
        if (hardware.HasModem)
        {
            return plan.Mcs == Mcs.None ? 0 : Math.Max(1, _modem.PayloadBits(plan));
        }

        // A tag with a list of rates takes no other payload.
        double bitsPerSymbol = hardware.Rates.Length > 0 ? hardware.Rates[0] : 0.5;
        return (int)Math.Clamp(symbols * bitsPerSymbol + 1e-9, 1, Schedule.MaxPayloadBits);
    }

    private static byte[] WithByte(byte[] frame, int at, int value)
    {
        frame[at] = (byte)value;
        Crc.Seal(frame);
        return frame;
    }
}
