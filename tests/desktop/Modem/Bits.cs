namespace RelayBc.Tests.Modem;

/// <summary>Bits as the modem holds them, one to a byte.</summary>
internal static class Bits
{
    public static byte[] Parse(string text) => [.. text.Select(digit => (byte)(digit - '0'))];

    public static string Text(ReadOnlySpan<byte> bits) => string.Concat(bits.ToArray());

    public static byte[] Draw(int count, Random random) => random.GetItems<byte>([0, 1], count);

    /// <summary>The soft values of bits that arrive without noise.</summary>
    public static double[] Certain(byte[] bits) => Array.ConvertAll(bits, bit => 1.0 - 2 * bit);

    /// <summary>Holds a count of chance events to four standard deviations of its mean.</summary>
    public static void AssertRate(double expected, int events, int trials, string what = "")
        => Assert.AreEqual(expected, (double)events / trials, 4 * Math.Sqrt(expected * (1 - expected) / trials), what);
}
