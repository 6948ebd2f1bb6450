using RelayBc.Hal.Protocol;

namespace RelayBc.Bench.Tracing;

/// <summary>Finds frames in one direction of a line as the protocol does, and says what the other bytes were.</summary>
/// <param name="length">That of a frame in this direction.</param>
/// <param name="found">Takes a frame with a good CRC.</param>
/// <param name="dropped">Takes bytes that were no frame, and why.</param>
internal sealed class FrameSplitter(int length, Action<byte[]> found, Action<byte[], string> dropped)
{
    private const int ShortestFrame = 4;
    private const int LongestFrame = 2 * Wire.ReplyLength;

    private readonly List<byte> _window = [];
    private readonly List<byte> _unexplained = [];

    /// <summary>The protocol's CRC of any number of bytes; the firmware's takes only whole frames.</summary>
    public static int Crc(ReadOnlySpan<byte> bytes)
    {
        const int Polynomial = 0x8408;
        int crc = Crc16.Start;
        foreach (byte next in bytes)
        {
            crc ^= next;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * Polynomial);
            }
        }

        return crc;
    }

    public void Add(ReadOnlySpan<byte> bytes)
    {
        foreach (byte next in bytes)
        {
            _window.Add(next);
            _unexplained.Add(next);
            if (_window.Count < length)
            {
                continue;
            }

            byte[] frame = [.. _window];
            if (frame[0] == Wire.Sync && Crc(frame) == 0)
            {
                int own = Math.Min(length, _unexplained.Count);
                _unexplained.RemoveRange(_unexplained.Count - own, own);
                _window.Clear();
                Flush();
                found(frame);
                continue;
            }

            _window.RemoveAt(0);
            if (_unexplained.Count >= LongestFrame + length)
            {
                ExplainOnePiece();
            }
        }
    }

    /// <summary>Explains what is waiting. A frame that is completed later is still found.</summary>
    public void Flush()
    {
        while (_unexplained.Count > 0)
        {
            ExplainOnePiece();
        }
    }

    private void ExplainOnePiece()
    {
        byte[] bytes = [.. _unexplained.Take(LongestFrame)];
        (int count, string reason) = bytes[0] == Wire.Sync ? BadFrame(bytes) : Stray(bytes);
        _unexplained.RemoveRange(0, count);
        dropped(bytes[..count], reason);
    }

    private static (int, string) Stray(byte[] bytes)
    {
        int count = Array.IndexOf(bytes, Wire.Sync) is > 0 and var next ? next : bytes.Length;
        return (count, "no A5 starts these bytes; check the baud rate, and the length of the frame before");
    }

    private (int, string) BadFrame(byte[] bytes)
    {
        // A frame of another length shows by its CRC, or else by where the next one starts.
        IEnumerable<int> ends = Enumerable.Range(1, bytes.Length);
        int count = ends.FirstOrDefault(end => end >= ShortestFrame && Crc(bytes.AsSpan(0, end)) == 0);
        if (count == 0)
        {
            count = StartsFrame(length) ? length : ends.First(StartsFrame);
        }

        if (count != length)
        {
            return (count, $"wrong length, {count} bytes in place of {length}");
        }

        int due = Crc(bytes.AsSpan(0, length - 2));
        return (count, $"wrong CRC, which should be {(byte)due:X2} {due >> 8:X2}");

        bool StartsFrame(int at) => at == bytes.Length
            || (at + 1 < bytes.Length && bytes[at] == Wire.Sync && Enum.IsDefined((FrameType)bytes[at + 1]));
    }
}
