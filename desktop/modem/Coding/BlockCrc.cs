using RelayBc.Modem.Blocks;

namespace RelayBc.Modem.Coding;

/// <summary>
/// The payload's CRC: x¹⁶ + x¹² + x⁵ + 1, a bit at a time. The register starts at all ones, so that the zeros which a
/// decoder makes of silence never pass. Here and throughout the modem, a byte holds one bit.
/// </summary>
internal static class BlockCrc
{
    private const int Polynomial = 0x1021;
    private const int Start = 0xFFFF;

    public static int Of(ReadOnlySpan<byte> bits)
    {
        int register = Start;
        foreach (byte bit in bits)
        {
            int feedback = (register >> 15) ^ bit;
            register = ((register << 1) & 0xFFFF) ^ (-feedback & Polynomial);
        }

        return register;
    }

    /// <summary>Writes the payload and then its CRC, highest bit first.</summary>
    public static void Attach(ReadOnlySpan<byte> payload, Span<byte> message)
    {
        payload.CopyTo(message);
        int crc = Of(payload);
        for (int i = 0; i < BlockFormat.CrcBits; i++)
        {
            message[payload.Length + i] = (byte)((crc >> (BlockFormat.CrcBits - 1 - i)) & 1);
        }
    }

    public static bool Passes(ReadOnlySpan<byte> message) => Of(message) == 0;
}
