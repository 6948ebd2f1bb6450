namespace RelayBc.Tests.Bench.RadioCheck;

/// <summary>A schedule's fields, whether or not it is whole.</summary>
internal sealed class PageSchedule
{
    public int Sequence, Lifetime, M, N, Tag, PayloadBits, Modulation, CodeRate;
    public bool IsLayered;
    public double CarrierWatts, RelayWatts, Beta;
    public bool TagCrcIsRight, ReceiverCrcIsRight, CommandAgrees;

    public static PageSchedule Read(byte[] frame, int version)
    {
        int Word(int at) => BitConverter.ToUInt16(frame, at);
        double Watts(int at) => BitConverter.ToUInt32(frame, at) / 1e6;
        bool isVersion1 = version == 1;
        int commandAt = isVersion1 ? 24 : 14;
        int command = Word(commandAt);
        int payload = Word(18) | (frame[20] << 16);
        return new PageSchedule
        {
            Sequence = Word(2),
            Lifetime = Word(4),
            M = isVersion1 ? Word(6) : command & 1023,
            N = isVersion1 ? Word(8) : Word(24) & 1023,
            CarrierWatts = Watts(isVersion1 ? 10 : 6),
            RelayWatts = Watts(isVersion1 ? 14 : 10),
            PayloadBits = payload,
            CodeRate = frame[21] & 15,
            Modulation = (frame[21] >> 4) & 7,
            IsLayered = frame[21] >= 128,
            Tag = (command >> 10) & 15,
            Beta = Word(commandAt + 2) / 65535.0,
            TagCrcIsRight = PageRadio.Crc(frame.AsSpan(commandAt, isVersion1 ? 6 : 10)) == 0,

            // From FFFF, the CRC of FF FF is zero: where the receiver's starts.
            ReceiverCrcIsRight = isVersion1 || PageRadio.Crc([0xFF, 0xFF, .. frame[24..30]]) == 0,
            CommandAgrees = isVersion1 ? (command & 1023) == Word(6) : (command >= 0x8000) == (payload == 0),
        };
    }
}
