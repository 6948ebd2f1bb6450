using RelayBc.Inputs.Curves;

namespace RelayBc.Tests.Inputs;

[TestClass]
public class HarvesterFileTests : Scratch
{
    private const double Circuit = 10e-6;

    [TestMethod]
    public void AMeasuredCurveAsksForNoLessThanItsFullSelf()
    {
        CopyInput("harvester.csv");
        FittedHarvester fit = HarvesterFile.Read(PathOf("harvester.csv"), Circuit);
        Harvester fitted = Checked(fit.Table, new HarvesterFile(PathOf("harvester.csv")).Points, Circuit);
        Assert.IsInRange(-14.38, -14.37, Unit.ToDb(fitted.InputFor(Circuit)) + 30);
        Assert.MatchesRegex(@"^harvester.csv: 61 points fitted with 32, .* -14.38 dBm as measured$", fit.Description);
    }

    [TestMethod]
    public void NoFitEverPromisesMoreThanWasMeasured()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 100; trial++)
        {
            int count = random.Next(2, 300);
            CurvePoint[] measured = [.. Enumerable.Range(0, count).Select(i =>
            {
                double dbm = -30 + 40.0 * i / (count - 1);
                double efficiency = Math.Max(0, 0.7 / (1 + Math.Exp(-(dbm + 15) / 3)) - 0.05 * random.NextDouble());
                return new CurvePoint(Unit.FromDb(dbm - 30), Unit.FromDb(dbm - 30) * efficiency);
            })];
            double circuit = Unit.FromDb(random.Next(-60, -30));
            Harvester fitted = Checked(new HarvesterFit(measured, circuit).Table, measured, circuit);
            double enough = measured[Array.FindLastIndex(measured, point => point.Output < circuit) + 1].Input;
            Assert.IsLessThanOrEqualTo(enough * (1 + 1e-9), fitted.InputFor(circuit));
        }
    }

    [TestMethod]
    [DataRow("Pin (dBm),PCE (%)\n-20,10\n-10,40")]
    [DataRow("Rectifier 3\nEfficiency;Vout (V);P_in [mW]\n0,4;1,8;0,1\n0,1;0,3;0,01\n0,45;1,9;0,1")]
    [DataRow("# input_dbm efficiency_pct\n-20 10\n-10 40")]
    [DataRow("Input,Efficiency\n10 uW,10%\n-10 dBm,40 %")]
    [DataRow("RF power (uW)\tDC output (µW)\n10\t1\n100\t40")]
    [DataRow("-20,10\n-10,40")]
    [DataRow("X;Y\n-10;0,4\n-20;0,1")]
    [DataRow("Column1,Column2\n-20,10\n-10,40")]
    [DataRow("Pin (dBm),915 MHz\n-20,10\n-10,40")]
    [DataRow("run,Pin (dBm),PCE\n1,-20,10\n1,-10,41\n2,-20,11\n2,-10,40")]
    public void OtherSpellingsGiveTheSameCurve(string text)
    {
        Write("curve.csv", text);
        double[] table = HarvesterFile.Read(PathOf("curve.csv"), Circuit).Table;
        Assert.AreEqual("1E-05 1E-06 0.0001 4E-05", string.Join(' ', table.Select(watts => $"{watts:G6}")));
    }

    [TestMethod]
    [DataRow("Pin (dBm),PCE (%)\n-20,10\n-10,140", "row 3, column PCE (%)")]
    [DataRow("Pin (dBm),PCE (%)\n-20,10\n-10,", "row 3, column PCE (%)")]
    [DataRow("Pin (dBm),PCE (%)\n-20,0.1\n-10,0.4", "sure of only 4E-07 W")]
    [DataRow("Pin (dBm),PCE (%)\n-20,10", "two or more")]
    [DataRow("Pin,PCE (%)\n1,10\n2,40", "must give the unit")]
    [DataRow("Pin (dBm),Vout (V)\n-20,0.3\n-10,0.9", "no column efficiency")]
    [DataRow("Pin (dBm),PCE at 868 MHz,PCE at 915 MHz\n-20,10,11\n-10,40,41", "--harvester-column 2")]
    public void ADoubtfulCurveIsRefused(string text, string cause)
    {
        Write("curve.csv", text);
        var refusal = Assert.ThrowsExactly<InputException>(() => HarvesterFile.Read(PathOf("curve.csv"), Circuit));
        Assert.Contains(cause, refusal.Message);
    }

    [TestMethod]
    [DataRow("harvester-families.csv", "1=915", "-14.85", "")]
    [DataRow("harvester-families.csv", "1=2450", "-11.27", "")]
    [DataRow("harvester-digitised.csv", "", "-14.19", "input in dBm, and column Curve1 as the efficiency in percent")]
    public void EachKindOfCurveGivesItsKnownNeed(string file, string where, string dbm, string warning)
    {
        CopyInput(file);
        string choice = where.Length > 0 ? $" --harvester-where {where}" : "";
        Outcome outcome = Run($"simulate --board esp32 --blocks 2 --harvester-curve @{file}{choice}");
        Assert.AreEqual(0, outcome.Code, outcome.Error);
        Assert.Contains($"the tag needs {dbm} dBm, against {dbm} dBm", outcome.Error);
        Assert.Contains(warning, outcome.Error);
    }

    [TestMethod]
    public void AFamilyIsRefusedWithTheWayToChoose()
    {
        CopyInput("harvester-families.csv");
        const string Family = "simulate --board esp32 --harvester-curve @harvester-families.csv";
        Refused(Family, "(915, 2450)", "--harvester-where \"Frequency (MHz)=915\"", "harvester.where");
        Refused($"{Family} --harvester-where 1=868", "has 915, 2450");
        Refused("simulate --harvester-where 1=868", "harvester.curve is needed");
    }

    [TestMethod]
    [DataRow("load,Pin (dBm),PCE\n1k,-21,5\n1k,-11,9\n5k,-20,10\n5k,-10,40", "load=5k", null)]
    [DataRow("MHz,temp,Pin (dBm),PCE\n9,0,-20,5\n9,0,-10,9\n9,25,-20,10\n9,25,-10,40", "temp=25", null)]
    [DataRow("Pin (dBm),868 MHz,915 MHz\n-20,5,10\n-10,9,40", null, "915 MHz")]
    [DataRow("x,Curve1,Curve2\n-20,5,10\n-15,7,\n-10,9,40", null, "Curve2")]
    [DataRow("868,,915,\nX,Y,X,Y\n-21,5,-20,10\n-11,9,-10,40\n-5,20,,", null, "4")]
    public void OneCurveOfAFamilyCanBeChosen(string text, string? where, string? column)
    {
        Write("curve.csv", text);
        var refusal = Assert.ThrowsExactly<InputException>(() => new HarvesterFile(PathOf("curve.csv")));
        Assert.Contains(where == null ? "--harvester-column" : "--harvester-where", refusal.Message);
        var choice = new CurveChoice(where == null ? [] : [Condition.Parse(where, "")], column);
        double[] table = HarvesterFile.Read(PathOf("curve.csv"), Circuit, choice).Table;
        Assert.AreEqual("1E-05 1E-06 0.0001 4E-05", string.Join(' ', table.Select(watts => $"{watts:G6}")));
    }

    /// <summary>Both curves are straight between the measured inputs, so those are all that need a look.</summary>
    private static Harvester Checked(double[] table, CurvePoint[] measured, double circuitWatts)
    {
        DeviceSettings settings = ProfileFile.Load("esp32").Build().Settings;
        settings.Harvester = new Harvester { Model = HarvesterModel.Table, Table = table };
        settings.CircuitWatts = circuitWatts;
        Assert.IsNull(SettingsRules.FindProblem(settings));
        Assert.AreEqual(0, settings.Harvester.Yield(0.999 * measured[0].Input));
        foreach (CurvePoint point in measured)
        {
            Assert.IsLessThanOrEqualTo(point.Output, settings.Harvester.Yield(point.Input));
        }

        return settings.Harvester;
    }
}
