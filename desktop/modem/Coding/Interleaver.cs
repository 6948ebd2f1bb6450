namespace RelayBc.Modem.Coding;

/// <summary>
/// Sends bit i of E in place i·stride mod E. The stride is near the golden section of E, so any run of coded bits is
/// spread evenly over the block, and thus over the relay's layers. It shares no factor with E, so the run also takes
/// the strong and the weak bits of a QAM symbol in turn.
/// </summary>
internal static class Interleaver
{
    /// <summary>The first number from floor(0.382·E) upwards that shares no factor with E.</summary>
    public static int Stride(int bits)
    {
        int stride = (int)(382L * bits / 1000);
        while (GreatestCommonDivisor(bits, stride) != 1)
        {
            stride++;
        }

        return stride;
    }

    public static void Interleave(ReadOnlySpan<byte> bits, Span<byte> interleaved)
    {
        int stride = Stride(bits.Length);
        for (int i = 0, place = 0; i < bits.Length; i++, place = Wrap(place + stride, bits.Length))
        {
            interleaved[place] = bits[i];
        }
    }

    public static void Deinterleave(ReadOnlySpan<double> interleaved, Span<double> llrs)
    {
        int stride = Stride(llrs.Length);
        for (int i = 0, place = 0; i < llrs.Length; i++, place = Wrap(place + stride, llrs.Length))
        {
            llrs[i] = interleaved[place];
        }
    }

    private static int Wrap(int place, int length) => place < length ? place : place - length;

    private static int GreatestCommonDivisor(int a, int b) => b == 0 ? a : GreatestCommonDivisor(b, a % b);
}
