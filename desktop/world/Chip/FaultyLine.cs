using RelayBc.Hal.Protocol;
using RelayBc.World.Faults;

namespace RelayBc.World.Chip;

/// <summary>What can happen to a frame on one direction of the serial line.</summary>
internal sealed class FaultyLine(Random random)
{
    public readonly ByteQueue Arrived = new();

    private const int MaxFlippedBits = 8;
    private const int NoiseBufferBytes = 2 * Wire.ReplyLength;

    private readonly ByteQueue _delayed = new();

    public InjectedFault Fault { get; set; }

    public void Send(ReadOnlySpan<byte> frame)
    {
        switch (Fault)
        {
            case InjectedFault.Lost or InjectedFault.SilentRadio:
                break;
            case InjectedFault.Corrupt:
                SendCorrupted(frame);
                break;
            case InjectedFault.CutOff:
                Arrived.Add(frame[..random.Next(1, frame.Length)]);
                break;
            case InjectedFault.Repeated:
                Arrived.Add(frame);
                Arrived.Add(frame);
                break;
            case InjectedFault.Noise:
                SendWithNoise(frame);
                break;
            case InjectedFault.Reordered when _delayed.Count == 0:
            case InjectedFault.LateSolve:
                _delayed.Add(frame);
                break;
            default:
                Arrived.Add(frame);
                Release();
                break;
        }
    }

    /// <summary>Lets through the frames that were held back.</summary>
    public void Release()
    {
        Span<byte> bytes = stackalloc byte[Wire.ReplyLength];
        while (_delayed.Count > 0)
        {
            Arrived.Add(bytes[.._delayed.Take(bytes)]);
        }
    }

    private void SendCorrupted(ReadOnlySpan<byte> frame)
    {
        Span<byte> bytes = stackalloc byte[frame.Length];
        frame.CopyTo(bytes);
        for (int flips = random.Next(1, MaxFlippedBits + 1); flips > 0; flips--)
        {
            bytes[random.Next(frame.Length)] ^= (byte)(1 << random.Next(8));
        }

        Arrived.Add(bytes);
    }

    private void SendWithNoise(ReadOnlySpan<byte> frame)
    {
        Span<byte> noise = stackalloc byte[random.Next(1, NoiseBufferBytes)];
        random.NextBytes(noise);

        // Half of the time the noise comes before the frame; otherwise it may fall anywhere in it.
        int split = random.Next(2) * random.Next(frame.Length);
        Arrived.Add(frame[..split]);
        Arrived.Add(noise);
        Arrived.Add(frame[split..]);
    }
}
