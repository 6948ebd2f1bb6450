using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using RelayBc.Modem.Air;
using RelayBc.Modem.Blocks;
using RelayBc.Modem.Mapping;

namespace RelayBc.Tests.Modem;

[TestClass]
public sealed class MappingTests
{
    [TestMethod]
    [DataRow((int)TagModulation.Ook, 6.0)]
    [DataRow((int)TagModulation.Bpsk, 3.0)]
    [DataRow((int)TagModulation.Qpsk, 6.0)]
    [DataRow((int)TagModulation.Qam16, 12.0)]
    public void UncodedBitErrorsFollowTheory(int number, double snrDb)
    {
        const int Symbols = 100_000;
        var modulation = (TagModulation)number;
        double snr = Math.Pow(10, snrDb / 10);
        var random = new Random(1);
        byte[] bits = Bits.Draw(Symbols * modulation.BitsPerSymbol(), random);
        var samples = new Complex[Symbols];
        double[] llrs = new double[bits.Length];
        Constellation.OfTag(modulation).Map(bits, samples);
        Propagation.AddNoise(samples, 1 / snr, random);
        Constellation.OfTag(modulation).Demap(new Evidence(Array.ConvertAll(samples, y => snr * y), snr), llrs);

        static double Q(double squared) => SpecialFunctions.Erfc(Math.Sqrt(squared / 2)) / 2;
        double theory = modulation switch
        {
            TagModulation.Bpsk => Q(2 * snr),
            TagModulation.Qam16 => (3 * Q(snr / 5) + 2 * Q(9 * snr / 5) - Q(5 * snr)) / 4,
            _ => Q(snr),
        };
        Bits.AssertRate(theory, bits.Where((bit, i) => llrs[i] < 0 != (bit == 1)).Count(), bits.Length);
    }

    [TestMethod]
    [DataRow(13, 7)]
    [DataRow(7, 13)]
    [DataRow(3, 17)]
    [DataRow(10, 10)]
    public void EveryMappingIsOptimalByTheoremOne(int m, int n)
    {
        foreach (RelayMapping mapping in Enum.GetValues<RelayMapping>())
        {
            foreach (TagModulation modulation in Enum.GetValues<TagModulation>())
            {
                Matrix<Complex> g = MatrixOf(new BlockFormat(modulation, CodeRate.Uncoded, m, n, 1, mapping));
                Matrix<Complex> gram = m >= n ? g * g.ConjugateTranspose() : g.ConjugateTranspose() * g * m / n;
                Assert.AreEqual(0, (gram - Matrix<Complex>.Build.DenseIdentity(gram.RowCount)).L2Norm(), 1e-9);
            }
        }
    }

    [TestMethod]
    [DataRow(13, 7)]
    [DataRow(7, 13)]
    public void TheDftIsTheOneThatTheFirmwareCommands(int m, int n)
    {
        Matrix<Complex> g = MatrixOf(new BlockFormat(TagModulation.Qpsk, CodeRate.Uncoded, m, n, 1, RelayMapping.Dft));
        foreach (var (row, column, entry) in g.EnumerateIndexed())
        {
            double phase = LinearMapping.Phase(m, n, row, column);
            var commanded = Complex.FromPolarCoordinates(LinearMapping.Scale(m), phase);
            Assert.AreEqual(0, (entry - commanded).Magnitude, 1e-12);
        }
    }

    [TestMethod]
    [DataRow((int)TagModulation.Bpsk)]
    [DataRow((int)TagModulation.Qpsk)]
    [DataRow((int)TagModulation.Qam16)]
    public void TheDeepestLayersMakeEveryPointOf256Qam(int number)
    {
        var modulation = (TagModulation)number;
        var format = new BlockFormat(modulation, CodeRate.Uncoded, 8 / modulation.BitsPerSymbol(), 1, 1);
        var symbols = new Complex[format.TagSymbols];
        var sample = new Complex[1];
        HashSet<(double, double)> points = [];
        for (int label = 0; label < 256; label++)
        {
            Constellation.OfRelay(modulation).Map(Bits.Parse($"{label:B8}"), symbols);
            LayeredMapping.Map(format, symbols, sample);
            Complex point = sample[0] * Math.Sqrt(170);
            points.Add((Math.Round(point.Real, 9), Math.Round(point.Imaginary, 9)));
        }

        double[] odd = Generate.LinearRange(-15, 2, 15);
        Assert.IsTrue(points.SetEquals(odd.SelectMany(i => odd.Select(q => (i, q)))));
    }

    [TestMethod]
    [DataRow(13, 7)]
    [DataRow(7, 13)]
    public void TheDftCombinerIsTheUnbiasedMmseEstimate(int m, int n)
    {
        const double DirectSnr = 2, RelaySnr = 30;
        var format = new BlockFormat(TagModulation.Qpsk, CodeRate.Uncoded, m, n, 1, RelayMapping.Dft);
        Matrix<Complex> g = MatrixOf(format);
        var direct = CreateVector.Random<Complex>(m, seed: 1);
        var relayed = CreateVector.Random<Complex>(n, seed: 2);
        Matrix<Complex> identity = CreateMatrix.DenseIdentity<Complex>(m);
        Matrix<Complex> errors = (identity * (1 + DirectSnr) + g.ConjugateTranspose() * g * RelaySnr).Inverse();
        var expected = errors * (direct + g.ConjugateTranspose() * relayed) / errors[0, 0];

        Evidence combined = new DftMapping().Combine(
            format, new Evidence(direct.ToArray(), DirectSnr), new Evidence(relayed.ToArray(), RelaySnr));

        Assert.AreEqual(1 / errors[0, 0].Real - 1, combined.Snr, 1e-9);
        Assert.AreEqual(0, (CreateVector.Dense(combined.Matched.ToArray()) - expected).L2Norm(), 1e-9);
    }

    [TestMethod]
    [DataRow(13, 7)]
    [DataRow(14, 4)]
    [DataRow(12, 9)]
    public void ForRealSymbolsTheDftCombinerIsTheRealMmseEstimate(int m, int n)
    {
        const double DirectSnr = 2, RelaySnr = 30;
        var format = new BlockFormat(TagModulation.Bpsk, CodeRate.Uncoded, m, n, 1, RelayMapping.Dft);
        Matrix<Complex> g = MatrixOf(format);
        var direct = CreateVector.Random<Complex>(m, seed: 1);
        var relayed = CreateVector.Random<Complex>(n, seed: 2);
        Matrix<double> identity = CreateMatrix.DenseIdentity<double>(m);
        var errors = (identity * (1 + 2 * DirectSnr) + (g.ConjugateTranspose() * g).Real() * 2 * RelaySnr).Inverse();
        var expected = errors * (direct + g.ConjugateTranspose() * relayed).Real() / errors[0, 0];

        Evidence combined = new DftMapping().Combine(
            format, new Evidence(direct.ToArray(), DirectSnr), new Evidence(relayed.ToArray(), RelaySnr));

        Assert.AreEqual((1 / errors[0, 0] - 1) / 2, combined.Snr, 1e-9);
        Assert.AreEqual(0, (CreateVector.Dense(combined.Matched.ToArray()).Real() - expected).L2Norm(), 1e-9);
    }

    private static Matrix<Complex> MatrixOf(BlockFormat format)
    {
        Complex[] Column(int index)
        {
            var symbols = new Complex[format.TagSymbols];
            var samples = new Complex[format.RelaySamples];
            symbols[index] = 1;
            if (format.Mapping == RelayMapping.Dft)
            {
                new DftMapping().Map(format, symbols, samples);
            }
            else if (format.HasLayers)
            {
                LayeredMapping.Map(format, symbols, samples);
            }
            else
            {
                RepeatedMapping.Map(format, symbols, samples);
            }

            return samples;
        }

        return Matrix<Complex>.Build.DenseOfColumnArrays(Enumerable.Range(0, format.TagSymbols).Select(Column));
    }
}
