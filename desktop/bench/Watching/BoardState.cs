using RelayBc.Bench.Serial;
using RelayBc.Hal.Protocol;

namespace RelayBc.Bench.Watching;

/// <summary>What firmware 1.1 and later says of its link.</summary>
/// <param name="Health">Whether data gets through.</param>
/// <param name="Pace">How well the chip keeps up.</param>
/// <param name="Transmitter">One of the values of <see cref="TransmitSwitch"/>.</param>
/// <param name="Storage">Whether the switch is kept off through a reset.</param>
/// <param name="Tags">Each tag in turn.</param>
internal sealed record LinkReadings(Health Health, Pace Pace, int Transmitter, SwitchStorage Storage, TagHealth[] Tags);

/// <summary>All that a board says of itself at one moment. Firmware 1.0 has only its status.</summary>
internal sealed record BoardState(Status Status, LinkReadings? Link)
{
    /// <summary>
    /// The readings, if they hold the receiver's offset, the floors and the guard's refusals. Firmware 1.1 sends zeros.
    /// </summary>
    public LinkReadings? DetailedLink => Status.SpeaksVersion3 ? Link : null;

    public static BoardState Read(DeviceClient board)
    {
        Status status = board.ReadStatus();
        if (!status.SpeaksVersion2)
        {
            return new BoardState(status, null);
        }

        Health health = ReadHealth(board);
        TagHealth[] tags = ReadTags(board);
        Pace pace = board.ReadPace();
        var (transmitter, storage) = board.SwitchAndStorage(TransmitSwitch.Ask);
        return new BoardState(status, new LinkReadings(health, pace, transmitter, storage, tags));
    }

    private static Health ReadHealth(DeviceClient board)
    {
        var health = new Health();
        health.Read(board.Exchange(
            board.Request(FrameType.HealthRequest),
            reply => reply[1] == (byte)FrameType.Health));
        return health;
    }

    private static TagHealth[] ReadTags(DeviceClient board)
    {
        // The first reply says how many tags there are.
        TagHealth first = ReadTag(board, 0);
        return [.. Enumerable.Range(0, first.Tags).Select(id => id == 0 ? first : ReadTag(board, id))];
    }

    private static TagHealth ReadTag(DeviceClient board, int id)
    {
        var tag = new TagHealth();
        tag.Read(board.Exchange(
            board.Request(FrameType.TagRequest, id),
            reply => reply[1] == (byte)FrameType.TagHealth && reply[TagHealth.IdAt] == id));
        return tag;
    }
}
