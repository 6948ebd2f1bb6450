using RelayBc.Modem.Blocks;

namespace RelayBc.Modem.Coding;

/// <summary>
/// Picks E of the codeword's 3K bits. A pattern is repeated over the whole periods that fit, and the start of a second
/// pattern covers the rest. That leaves at most two of the E places empty, and the first bits are sent again in them.
/// </summary>
internal static class RateMatching
{
    // For each code rate, the outputs that are sent. Past 1/3 the periods are those of DVB-S, whose free distances are
    // 10, 6, 5, 4 and 3. A period that is merely cut short can give two messages one codeword, so each remainder's
    // pattern is the one with the least union bound over K from 17 to 89, among those that leave no such pair.
    private static readonly (int[] Period, int[] Remainder)[] Patterns =
    [
        (Sent("111"), []),
        (Sent("110"), []),
        (Sent("110 100"), Sent("110")),
        (Sent("110 100 010"), Sent("110 010")),
        (Sent("110 100 010 100 010"), Sent("110 001 010 010")),
        (Sent("110 100 100 100 010 100 010"), Sent("110 010 001 010 010 001")),
    ];

    public static void Puncture(CodeRate rate, ReadOnlySpan<byte> codeword, Span<byte> matched)
    {
        var walk = new Walk(rate, codeword.Length);
        for (int i = 0; i < matched.Length; i++)
        {
            matched[i] = codeword[walk.Next()];
        }
    }

    /// <summary>A bit that was not sent gets 0, and a bit that was sent twice gets the sum.</summary>
    public static void Restore(CodeRate rate, ReadOnlySpan<double> matched, Span<double> codeword)
    {
        codeword.Clear();
        var walk = new Walk(rate, codeword.Length);
        foreach (double llr in matched)
        {
            codeword[walk.Next()] += llr;
        }
    }

    private static int[] Sent(string pattern)
        => [.. pattern.Replace(" ", "").Index().Where(bit => bit.Item == '1').Select(bit => bit.Index)];

    /// <summary>The places in the codeword of the bits that are sent, in order.</summary>
    private struct Walk(CodeRate rate, int codewordBits)
    {
        private readonly int _periodBits = ConvolutionalCode.Outputs * rate.Fraction().Message;
        private int[] _pattern = Patterns[(int)rate].Period;
        private int _start;
        private int _next;

        public int Next()
        {
            if (_next == _pattern.Length)
            {
                StartPatternAt(_start + _periodBits);
            }

            if (_start >= codewordBits || _start + _pattern[_next] >= codewordBits)
            {
                StartPatternAt(0);
            }

            return _start + _pattern[_next++];
        }

        private void StartPatternAt(int start)
        {
            (_start, _next) = (start, 0);
            _pattern = start + _periodBits <= codewordBits ? Patterns[(int)rate].Period : Patterns[(int)rate].Remainder;
        }
    }
}
