using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace RelayBc.Tests.Simulator;

[TestClass]
public class SymbolLinkTests : Scratch
{
    [TestMethod]
    [DataRow(6, 14)]
    [DataRow(10, 10)]
    [DataRow(14, 6)]
    [DataRow(19, 1)]
    public void TheMappingIsTheorem1sAndNoOtherDoesBetter(int m, int n)
    {
        Matrix<Complex> mapping = SymbolLink.OptimalMapping(m, n);
        Matrix<Complex> adjoint = mapping.ConjugateTranspose();
        Matrix<Complex> gram = m >= n ? mapping * adjoint : adjoint * mapping * m / n;
        Assert.AreEqual(0, (gram - Matrix<Complex>.Build.DenseIdentity(Math.Min(m, n))).FrobeniusNorm(), 1e-12);

        var random = new Random(m);
        for (int i = 0; i < 100; i++)
        {
            (double direct, double relay) = (Unit.FromDb(random.Next(-10, 30)), Unit.FromDb(random.Next(-10, 40)));
            double closedForm = Throughput.Combined(Problems.Scaled(m + n, 1, 1, direct, relay, 0), m, n, 1, 1);
            double NatsWith(Matrix<Complex> g) => new SymbolLink(g, direct, 1, relay, i).LogDeterminant();
            Assert.AreEqual(closedForm, NatsWith(mapping), 1e-8 * closedForm);

            // Any other G of the same power, from a nudge to a wholly random one.
            double nudge = Math.Pow(10, random.Next(-2, 2));
            Matrix<Complex> other = mapping.Map(entry => entry + nudge * FadingChannel.Draw(random));
            other *= Math.Sqrt(n) / other.FrobeniusNorm();
            Assert.IsLessThanOrEqualTo(closedForm * (1 + 1e-9), NatsWith(other));
        }
    }

    [TestMethod]
    [DataRow(6, 14, (int)Modulation.Qpsk, -3, 5, 0)]
    [DataRow(10, 10, (int)Modulation.Qam16, 6, 14, 10)]
    [DataRow(14, 6, (int)Modulation.Qpsk, 3, 20, 30)]
    [DataRow(14, 6, (int)Modulation.Qam64, 18, 35, 22)]
    [DataRow(6, 14, (int)Modulation.Bpsk, -4, 3, 0)]
    [DataRow(14, 6, (int)Modulation.Bpsk, 1, 6, 30)]
    [DataRow(10, 10, (int)Modulation.Ook, 0, 7, 5)]
    [DataRow(14, 6, (int)Modulation.Ook, 4, 20, 30)]
    public void MeasuredErrorRatesAgreeWithTheory(
        int m, int n, int modulation, double directDb, double hapDb, double relayDb)
    {
        const int symbols = 84_000;
        var qam = new Qam((Modulation)modulation);
        Matrix<Complex> mapping = SymbolLink.OptimalMapping(m, n);
        var link = new SymbolLink(mapping, Unit.FromDb(directDb), Unit.FromDb(hapDb), Unit.FromDb(relayDb), seed: 1);
        (ErrorRates measured, ErrorRates theory) = (link.Measure(qam, symbols / m), link.Theory(qam));
        AssertWithinFourDeviations(theory.Direct, measured.Direct);
        AssertWithinFourDeviations(theory.Relayed, measured.Relayed);
        AssertWithinFourDeviations(theory.AtHap, measured.AtHap);
        Assert.IsLessThan(0.7 * measured.Direct, measured.Relayed);

        static void AssertWithinFourDeviations(double expected, double got)
            => Assert.AreEqual(expected, got, 4 * Math.Sqrt(expected / symbols) + 1e-9);
    }

    [TestMethod]
    public void TheoryGivesTheTextbookRateOfQpsk()
        => Assert.AreEqual(1.5648e-3, new Qam(Modulation.Qpsk).ErrorRate(10), 1e-7);

    [TestMethod]
    [DataRow((int)Modulation.Bpsk, 3.8721e-6)]
    [DataRow((int)Modulation.Ook, 7.8270e-4)]
    public void TheoryGivesTheTextbookRatesOfWhatTagsSend(int modulation, double atTenDb)
        => Assert.AreEqual(atTenDb, new Qam((Modulation)modulation).ErrorRate(10), 1e-4 * atTenDb);

    [TestMethod]
    public void ASmallGainIsExplained()
    {
        Assert.Contains("at most M/(M - N) = 2.4 dB", Succeed("link --modulation ook --symbols 1 --out @rates"));
        Assert.DoesNotContain("at most", Succeed("link --modulation bpsk --split 10 --symbols 1 --out @rates"));
    }

    [TestMethod]
    public void TheRelaysPeaksGoFromNoneToThoseOfNoise()
    {
        RelayPeaks Of(int m) => new(SymbolLink.OptimalMapping(m, 6), new Qam(Modulation.Qpsk), seed: 1);
        Assert.AreEqual(0, Of(1).PeakToMeanDb, 1e-9);
        Assert.AreEqual(0, Of(1).ShareAbove(1));

        // The power of a long sum is exponential.
        RelayPeaks many = Of(150);
        Assert.AreEqual(Unit.ToDb(Math.Log(1000)), many.PeakToMeanDb, 0.15);
        Assert.AreEqual(Math.Exp(-2), many.ShareAbove(2), 0.005);
    }

    [TestMethod]
    public void OokIsRelayedAtTheMeanPowerToo()
    {
        var peaks = new RelayPeaks(SymbolLink.OptimalMapping(14, 6), new Qam(Modulation.Ook), seed: 1);
        Assert.AreEqual(0.5 + 0.5 * 14 / 6, peaks.PowerGain, 1e-9);
        Assert.IsLessThan(0.0011, peaks.ShareAbove(Unit.FromDb(peaks.PeakToMeanDb + 0.01)));
    }

    [TestMethod]
    public void TheSuggestedBackOffClearsThePeaks()
        => Assert.Contains("and 0.00% clip", Succeed("link --modulation ook --split 1 --symbols 1 --out @rates"));

    [TestMethod]
    public void ClippingLeavesAFloorThatABackOffRemoves()
    {
        const string Line = "link --modulation qam16 --max-power 20W --split 10 --symbols 3000 --out @rates";
        Assert.MatchesRegex(@"At P1 = 20 W, 3\d\.\d+% of them clip", Succeed($"{Line} --relay-backoff 8dB"));
        var backedOff = Rows(Read("rates.csv"));
        Assert.AreEqual(("0", "8"), (backedOff[^1]["relayed"], backedOff[^1]["backoff_db"]));
        Assert.IsGreaterThan(0.05, double.Parse(backedOff[^1]["clipped"]));
        Assert.IsLessThan(0.002, double.Parse(backedOff[^1]["backed_off"]));

        Succeed(Line);
        var plain = Rows(Read("rates.csv"));
        Assert.IsTrue(plain.Zip(backedOff).All(rows => rows.First.Take(8).SequenceEqual(rows.Second.Take(8))));
    }

    [TestMethod]
    public void LinkShowsThatLayersDecodeFarBelowADftAtTheSameSplit()
    {
        string printed = Succeed("link --board esp32 --modulation qam16 --split 14 --symbols 1000 --out @rates");
        var rows = Rows(Read("rates-blocks.csv"));
        double ClearDb(string mapping, string rate) => double.Parse(
            rows.Last(row => row["mapping"] == mapping && row["code_rate"] == rate)["direct_snr_db"]);
        Assert.IsLessThan(ClearDb("dft", "7/8") - 15, ClearDb("layered", "7/8"));
        Assert.IsLessThan(ClearDb("layered", "1") - 5, ClearDb("layered", "1/2"));
        Assert.IsTrue(rows.All(row => row["modulation"] == "qam16" && row["m"] == "13"));
        Assert.Contains("16-QAM, layered, M = 13", printed);
        Assert.IsTrue(File.Exists(PathOf("rates-blocks.png")));
    }

    [TestMethod]
    [DataRow("--modulation qam64")]
    [DataRow("--modulation bpsk --split 1")]
    public void WhatTheModemCannotSendStillGetsItsSymbolErrorRates(string flags)
    {
        Outcome outcome = Run($"link {flags} --symbols 1 --out @rates");
        Assert.Contains("no block error rates", outcome.Error);
        Assert.IsTrue(File.Exists(PathOf("rates.csv")) && !File.Exists(PathOf("rates-blocks.csv")));
    }

    [TestMethod]
    public void LinkPlotsWithAndWithoutTheRelay()
    {
        Succeed("link --split 10 --symbols 2000 --out @rates.png");
        var atZero = Rows(Read("rates.csv")).Single(row => row["direct_snr_db"] == "0");
        Assert.AreEqual(0.29, double.Parse(atZero["direct"]), 0.04);
        Assert.AreEqual("0", atZero["relayed"]);
        Assert.IsTrue(File.Exists(PathOf("rates.png")));
    }
}
