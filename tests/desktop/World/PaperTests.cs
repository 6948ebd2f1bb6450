using RelayBc.Tests.SharedCore;

namespace RelayBc.Tests.World;

/// <summary>The claims in the paper's text, as docs/paper.md lists them.</summary>
[TestClass]
public class PaperTests : Scratch
{
    private static readonly int[] Peaks = [20, 30];

    [TestMethod]
    public void ThePowersAreEqualAt20WattsAndTheCarrierLeadsAt30()
    {
        foreach (double alpha in Figures.Alphas)
        {
            Assert.AreEqual(20, Relaxed(20, alpha).CarrierWatts, 0.02);
            Assert.AreEqual(20, Relaxed(20, alpha).RelayWatts, 0.02);
            Assert.IsGreaterThan(Relaxed(30, alpha).RelayWatts + 1, Relaxed(30, alpha).CarrierWatts);
        }
    }

    [TestMethod]
    [DataRow(30, 2.6, 2.69)]
    [DataRow(30, 2.9, 3.19)]
    [DataRow(20, 3.9, 4.85)]
    [DataRow(20, 4.0, 4.81)]
    public void TheFourGapsAreAsMeasuredAndShrinkWithL(int peak, double alpha, double percent)
    {
        double Gap(int subframes, double at)
            => Figures.GapPercent(SolverKind.Sca, Figures.TableI(peak, at).With("subframes", subframes));
        Assert.AreEqual(percent, Gap(20, alpha), 0.01);
        Assert.IsTrue(peak == 20 || Gap(20, alpha) > Math.Max(Gap(20, alpha - 0.1), Gap(20, alpha + 0.1)));
        Assert.IsLessThan(1.1, Gap(100, alpha));
        Assert.IsInRange(-1e-4, 0.11, Gap(1000, alpha));
    }

    [TestMethod]
    public void ScasRateSettlesInTwoRoundsAndItsSplitInThree()
    {
        var sca = new ScaSolver();
        Link link = Figures.TableI(30, 2.5).Build().MeanLink();
        Schemes.Solve(sca, link);
        Assert.AreEqual(1, sca.GetIterate(2).Bits / ContinuousOptimum.Bits(link), 1e-4);
        Assert.AreEqual(sca.Relaxed.CarrierShare, sca.GetIterate(3).CarrierShare, 1e-4);
    }

    [TestMethod]
    public void EachCurveOfFigure2EndsOnItsReferenceLine()
    {
        Chart[] panels = new Figures(FigureSetting.Paper).All[0].Panels();
        var pairs = panels.Cast<LineChart>()
            .SelectMany(panel => panel.Series.Where(series => series.Stroke != Stroke.None).Chunk(2))
            .ToList();
        Assert.HasCount(panels.Length * Peaks.Length, pairs);
        foreach (Series[] pair in pairs)
        {
            Assert.Contains("continuous", pair[1].Name);
            Assert.AreEqual(1, pair[0].Y[^1] / pair[1].Y[^1], 1e-3, pair[0].Name);
        }
    }

    [TestMethod]
    public void TheContinuousOptimumIsTheReferences()
    {
        foreach (var row in Rows(File.ReadAllText(Problems.VectorPath("paper-sweep"))))
        {
            Link link = BruteForce.Of(row).ToLink();
            Assert.AreEqual(double.Parse(row["relaxed_bits"]), ContinuousOptimum.Bits(link), 1e-3);
        }
    }

    [TestMethod]
    public void TheRelayGetsMoreSubframesAsTheDirectLinkWeakens()
    {
        SolverKind[] solvers = Enum.GetValues<SolverKind>();
        foreach (var (peak, solver) in Peaks.SelectMany(peak => solvers.Select(solver => (peak, solver))))
        {
            var links = Figures.Alphas.Select(alpha => Figures.TableI(peak, alpha).Build().MeanLink());
            int[] relay = [.. links.Select(link => Schemes.Solve(SolverFactory.Create(solver), link).RelaySubframes)];
            CollectionAssert.AreEqual(relay.Order().ToArray(), relay);
            Assert.IsGreaterThan(relay[0], relay[^1]);
        }
    }

    [TestMethod]
    public void ThroughputFallsAsTheHapLeavesTheTag()
    {
        foreach (string axis in new[] { "hap-x", "hap-y" })
        {
            var places = Enumerable.Range(1, 9).Select(i => Figures.TableI(30, 3).With(axis, 5 * i));
            double[] bits = [.. places.Select(place => Figures.Bits(SolverKind.Exact, place))];
            CollectionAssert.AreEqual(bits.Distinct().OrderDescending().ToArray(), bits);
        }
    }

    [TestMethod]
    public void TheOptimumLiesBetweenTheFixedSchemesAndEarlierWorksBound()
    {
        var drafts =
            from peak in Peaks
            from alpha in Figures.Alphas
            from draft in new[] { Figures.NearReceiver(peak, alpha), Figures.TableI(peak, alpha) }
            select draft;
        foreach (ProfileDraft draft in drafts)
        {
            Link link = draft.Build().MeanLink();
            SchemeBits bits = new Schemes().Evaluate(link);
            double bound = ContinuousOptimum.EarlierWorkBits(link) * (1 + 1e-6);
            Assert.IsInRange(bits.BetterFixed * (1 - 1e-5), bound, bits.Best);
            Assert.IsLessThanOrEqualTo(bound, Figures.Bits(SolverKind.Exact, draft.With("subframes", 1000)));
        }
    }

    [TestMethod]
    public void EarlierWorksExpressionIsNeverBelowRd()
    {
        var random = new Random(1);
        for (int i = 0; i < 5000; i++)
        {
            Link link = BruteForce.Draw(random).ToLink();
            (int m, int n) = (random.Next(1, 30), random.Next(30));
            double earlier = Throughput.Combined(link, m, n, 1, 0) + n * Numerics.Log1P(link.HapToReceiverSnr);
            Assert.IsLessThanOrEqualTo(earlier * (1 + 1e-8), Throughput.Combined(link, m, n, 1, 1));
        }
    }

    [TestMethod]
    public void FiguresWritesSevenImagesAndTheirData()
    {
        Succeed("figures --out @figures");
        string[] images = Directory.GetFiles(PathOf("figures"), "*.png");
        Assert.HasCount(7, images.Where(file => new FileInfo(file).Length > 20_000));
        Assert.MatchesRegex(@"Pmax = 30 W, L = 20"",.*,sca,3,556\.5", Read("figures/fig3-optimum.csv"));
    }

    [TestMethod]
    public void ASweepFindsWhereTheTagGoesDark()
    {
        // At 30 W the tag wakes up to 63.9 m from the HAP.
        const string Axes = "--vary hap-x=62m:66m:5 --vary max-power=30W,20W";
        Succeed($"sweep {Axes} --hap-y 0 --solver exact --blocks 100 --out @reach");
        var rows = Rows(Read("reach.csv"));
        var lit = rows.Where(row => row["best_bits"] != "0")
            .Select(row => $"{row["hap-x (m)"]} {row["max-power (W)"]}");
        Assert.AreEqual("62 30,63 30", string.Join(',', lit));
        Assert.HasCount(10, rows);
        Assert.IsTrue(File.Exists(PathOf("reach.png")));
    }

    [TestMethod]
    [DataRow("nothing=1:2:3", "no setting")]
    [DataRow("hap-x=1:2", "from:to:count")]
    [DataRow("hap-x=1m:2km:3", "one unit")]
    [DataRow("subframes=10,2000", "--vary subframes")]
    [DataRow("k-factor=1,2", "--fading")]
    public void ABadSweepIsRefusedBeforeItRuns(string vary, string mention)
        => Refused($"sweep --vary {vary} --out @out", mention);

    private static RelaxedPoint Relaxed(int peak, double alpha)
    {
        var sca = new ScaSolver();
        Schemes.Solve(sca, Figures.TableI(peak, alpha).Build().MeanLink());
        return sca.Relaxed;
    }
}
