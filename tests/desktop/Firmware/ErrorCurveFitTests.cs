namespace RelayBc.Tests.Firmware;

/// <summary>The fit, on tables whose truth is known.</summary>
[TestClass]
public class ErrorCurveFitTests
{
    private const double CostPerDb = 0.04;

    [TestMethod]
    public void ItFindsAThresholdUnderAnyFloor()
    {
        var random = new Random(1);
        for (int i = 0; i < 100; i++)
        {
            int thresholdDb = random.Next(-3, 30);
            double ceiling = 0.1 + 0.9 * random.NextDouble();
            OutcomeTable table = TableOf(thresholdDb - 3, thresholdDb + 6, db => db > thresholdDb ? ceiling : 0);
            ErrorCurveFit fit = Fit(table, offsetDb: thresholdDb + random.Next(-3, 7), draw: random.NextDouble());
            Assert.AreEqual(thresholdDb, fit.LeastBestDb);
            Assert.AreEqual(thresholdDb + 1, fit.MostBestDb);
            Assert.AreEqual(thresholdDb + 0.5, fit.DrawnDb);
            Assert.AreEqual(ceiling, fit.Ceiling, 0.02);
        }
    }

    [TestMethod]
    [DataRow(0.7)]
    [DataRow(1.5)]
    [DataRow(2.5)]
    public void OnASoftCurveItsOffsetDeliversNearlyTheMost(double softnessDb)
    {
        double Arrives(double db) => 0.7 / (1 + Math.Exp((3 - db) / softnessDb));
        double Bits(double db) => Arrives(db) * Math.Exp(-CostPerDb * db);
        ErrorCurveFit fit = Fit(TableOf(0, 16, Arrives), offsetDb: 5, draw: 0.5);
        double most = Enumerable.Range(0, 200).Max(tenths => Bits(tenths / 10.0));
        Assert.IsGreaterThan(0.94 * most, Bits(fit.MostBestDb));
    }

    [TestMethod]
    public void OutcomesAtOneMarginLeaveBothSidesToBeTried()
    {
        OutcomeTable table = TableOf(5, 6, _ => 0.4);
        double[] drawn = [.. Enumerable.Range(0, 50).Select(i => Fit(table, offsetDb: 5.5, draw: i / 50.0).DrawnDb)];
        Assert.IsLessThan(3, drawn.Min());
        Assert.IsGreaterThan(7, drawn.Max());

        // But no fit forces the offset to where nothing has arrived.
        Assert.IsGreaterThanOrEqualTo(6, Fit(table, offsetDb: 5.5, draw: 0).MostBestDb);
    }

    [TestMethod]
    public void AnyTableGivesOffsetsWithinIt()
    {
        var random = new Random(2);
        for (int i = 0; i < 300; i++)
        {
            var table = new OutcomeTable(leastDb: -8, binDb: 1, OutcomeTable.MaxBins);
            for (int entries = 1 + random.Next(30); entries > 0; entries--)
            {
                table.Add(80 * random.NextDouble() - 20, Math.Pow(10, 6 * random.NextDouble() - 3), random.Next(500));
            }

            ErrorCurveFit fit = Fit(table, offsetDb: 48 * random.NextDouble() - 8, random.NextDouble());
            Assert.IsInRange(-8, fit.MostBestDb - 1, fit.LeastBestDb);
            Assert.IsLessThanOrEqualTo(40, fit.MostBestDb);
            Assert.IsInRange(-8, 40, fit.DrawnDb);
            Assert.IsInRange(1e-9, 1, fit.Ceiling);
        }
    }

    [TestMethod]
    public void ACurvesLogarithmsMatchItsSteps()
    {
        var curve = new ErrorCurve();
        curve.Start(firstBin: 0, OutcomeTable.MaxBins - 1);
        do
        {
            // One try in one bin, summed from the top as the fit does.
            int size = OutcomeTable.MaxBins + 2 * ErrorCurve.Padding;
            float[] one = [.. Enumerable.Range(0, size).Select(i => i <= 20 + ErrorCurve.Padding ? 1f : 0f)];
            Assert.AreEqual(Math.Log(curve.Passes(one)), curve.LogChance(one), 1e-5);
        }
        while (curve.Next());

        Assert.AreEqual(ErrorCurve.MaxCount, curve.Index);
    }

    private static OutcomeTable TableOf(int fromDb, int toDb, Func<double, double> arrives)
    {
        var table = new OutcomeTable(leastDb: -8, binDb: 1, OutcomeTable.MaxBins);
        for (double db = fromDb + 0.5; db < toDb; db++)
        {
            table.Add(db, tries: 1000, acks: (int)Math.Round(1000 * arrives(db)));
        }

        return table;
    }

    private static ErrorCurveFit Fit(OutcomeTable table, double offsetDb, double draw)
    {
        var fit = new ErrorCurveFit();
        fit.Prior.Set(table, offsetDb: 0, spreadDb: 2, deviationDb: 0.1);
        fit.Begin(table, offsetDb, ceiling: 0.7, CostPerDb, draw);
        Assert.IsTrue(Enumerable.Range(0, 60).Any(_ => fit.Advance()));
        return fit;
    }
}
