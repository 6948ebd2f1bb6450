using System.Numerics;
using RelayBc.Modem.Air;
using RelayBc.Modem.Blocks;
using RelayBc.Modem.Coding;

namespace RelayBc.Tests.Modem;

[TestClass]
public sealed class CodingTests
{
    [TestMethod]
    public void TheCrcHasItsCatalogueCheckValue()
        => Assert.AreEqual(0x29B1, BlockCrc.Of(Bits.Parse(string.Concat("123456789".Select(c => $"{(int)c:B8}")))));

    [TestMethod]
    public void TheCrcFailsOnAnyWrongBitAndOnSilence()
    {
        byte[] message = new byte[56];
        Assert.IsFalse(BlockCrc.Passes(message));
        BlockCrc.Attach(Bits.Draw(40, new Random(1)), message);
        Assert.IsTrue(BlockCrc.Passes(message));
        for (int i = 0; i < message.Length; i++)
        {
            message[i] ^= 1;
            Assert.IsFalse(BlockCrc.Passes(message));
            message[i] ^= 1;
        }
    }

    [TestMethod]
    public void TheEncoderAgreesWithItPlusPlus() => Assert.AreEqual(
        "011100110011001010111110011101010110111011010100", Bits.Text(Encode(Bits.Parse("1011001011100001"))));

    [TestMethod]
    [DataRow(64, 0.020)]
    [DataRow(40, 0.014)]
    public void AtTwoDecibelsTheDecoderLosesWhatMaximumLikelihoodDoes(int messageBits, double expected)
    {
        const int Blocks = 20_000;
        var random = new Random(1);
        var decoder = new ViterbiDecoder();
        byte[] decoded = new byte[messageBits];
        int lost = 0;
        for (int block = 0; block < Blocks; block++)
        {
            byte[] message = Bits.Draw(messageBits, random);
            decoder.Decode(Noisy(Encode(message), 3 / Math.Pow(10, 0.2), random), decoded);
            lost += decoded.SequenceEqual(message) ? 0 : 1;
        }

        Bits.AssertRate(expected, lost, Blocks);
    }

    [TestMethod]
    public void InHeavyNoiseTheDecoderFindsTheBestOfAllCodewords()
    {
        const int MessageBits = 10;
        var random = new Random(2);
        IEnumerable<byte[]> messages = Enumerable.Range(0, 1 << MessageBits).Select(n => Bits.Parse($"{n:B10}"));
        double[][] codewords = [.. messages.Select(Encode).Select(Bits.Certain)];
        byte[] decoded = new byte[MessageBits];
        for (int trial = 0; trial < 100; trial++)
        {
            // Values of one size are not changed by the decoder's rounding.
            double[] llrs = Bits.Certain(Bits.Draw(3 * MessageBits, random));
            double Correlation(double[] codeword) => codeword.Zip(llrs, (a, b) => a * b).Sum();
            new ViterbiDecoder().Decode(llrs, decoded);
            Assert.AreEqual(codewords.Max(Correlation), Correlation(Bits.Certain(Encode(decoded))));
        }
    }

    [TestMethod]
    public void TheLargestSoftValuesOverflowNoMetric()
    {
        byte[] message = Bits.Draw(5000, new Random(3));
        short[] soft = Array.ConvertAll(Bits.Certain(Encode(message)), sign => (short)(sign * Trellis.MaxSoft));
        int state = Convert.ToInt32(Bits.Text(message.AsSpan()[^6..]), 2);
        long[] metrics = new long[Trellis.States];
        new Trellis().Run(soft, state, metrics);
        Assert.AreEqual(soft.Length * Trellis.MaxSoft, metrics[state]);
    }

    [TestMethod]
    public void NoSizeGivesTwoMessagesOneCodeword()
    {
        foreach (CodeRate rate in Enum.GetValues<CodeRate>().Where(rate => rate != CodeRate.Uncoded))
        {
            IEnumerable<BlockFormat> formats = Enumerable.Range(1, 160)
                .Select(symbols => new BlockFormat(TagModulation.Bpsk, rate, symbols, 0, 1))
                .Where(format => format.Problem() == null);
            foreach (BlockFormat format in formats)
            {
                Assert.AreEqual(format.MessageBits, Rank(format), $"{format}");
            }
        }
    }

    [TestMethod]
    public void ABitThatIsSentTwiceIsAddedAndOneThatIsNotSentIsErased()
    {
        double[] codeword = new double[15];
        RateMatching.Restore(CodeRate.ThreeQuarters, [1, 2, 3, 4, 5, 6, 7, 8], codeword);
        CollectionAssert.AreEqual(new double[] { 9, 2, 0, 3, 0, 0, 0, 4, 0, 5, 6, 0, 0, 7, 0 }, codeword);
    }

    [TestMethod]
    public void TheInterleaverIsUndoneAndPutsEveryRunInBothHalvesOfTheBlock()
    {
        var random = new Random(4);
        for (int size = 17; size <= 1000; size++)
        {
            byte[] bits = Bits.Draw(size, random);
            byte[] interleaved = new byte[size];
            double[] restored = new double[size];
            Interleaver.Interleave(bits, interleaved);
            Interleaver.Deinterleave(Bits.Certain(interleaved), restored);
            Assert.IsTrue(Bits.Certain(bits).SequenceEqual(restored), $"E = {size}");

            Interleaver.Deinterleave([.. Enumerable.Range(0, size).Select(place => 2.0 * place / size)], restored);
            Assert.IsTrue(restored.Chunk(8).SkipLast(1).All(run => run.Count(at => at < 1) is >= 2 and <= 6));
        }
    }

    private static byte[] Encode(byte[] message)
    {
        byte[] codeword = new byte[3 * message.Length];
        ConvolutionalCode.Encode(message, codeword);
        return codeword;
    }

    private static double[] Noisy(byte[] codeword, double noise, Random random)
    {
        Complex[] samples = Array.ConvertAll(Bits.Certain(codeword), level => (Complex)level);
        Propagation.AddNoise(samples, noise, random);
        return Array.ConvertAll(samples, sample => sample.Real);
    }

    /// <summary>The rank of the punctured code's generator matrix.</summary>
    private static int Rank(BlockFormat format)
    {
        Dictionary<long, BigInteger> byLength = [];
        byte[] matched = new byte[format.CodedBits];
        for (int i = 0; i < format.MessageBits; i++)
        {
            byte[] message = new byte[format.MessageBits];
            message[i] = 1;
            RateMatching.Puncture(format.Rate, Encode(message), matched);
            var row = new BigInteger(matched);
            while (!row.IsZero && !byLength.TryAdd(row.GetBitLength(), row))
            {
                row ^= byLength[row.GetBitLength()];
            }
        }

        return byLength.Count;
    }
}
