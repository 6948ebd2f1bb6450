using System.Text;

namespace RelayBc.Tests.Inputs;

[TestClass]
public class LogReadingTests : Scratch
{
    private const string Named = "--time-column Timestamp --rssi-column RSSI";
    private const string Rssi = "--rssi-column rssi";
    private const string Placed = "--time-column 1 --rssi-column 2";
    private const string Micros = $"--time-column micros --time-unit us {Rssi}";

    // What every spelling of the same three rows must give.
    private const string ThreeRows = "span 1.5 s; mean -61.00 dB, spread 0.816 dB";

    [TestMethod]
    [DataRow("two-antennas.csv", $"{Named} --where Antenna=2", 12, 0.929, 1.785, "")]
    [DataRow("no-header.csv", "--time-column 1 --rssi-column 4 --where 2=north", 10, 4.589, 1.921, "lines 7, 15")]
    [DataRow("commented-header.csv", Named, 14, 0.565, 1.376, "")]
    [DataRow("clock-times.txt", "--time-column 1 --rssi-column 3", 14, 1.534, 1.545, "")]
    [DataRow("serial-capture.log", Micros, 14, 0.258, 0.990, "skipped 2 rows: line 13 (not a row of data), line 19")]
    [DataRow("out-of-order.csv", Rssi, 14, 0.417, 1.483, "put 2 rows back")]
    [DataRow("hundredths.csv", "--rssi-column peak_rssi --rssi-unit 0.01dB", 12, 0.540, 1.586, "")]
    [DataRow("linear-gains.csv", "--rssi-column gain --rssi-unit linear", 12, 0.377, 5.436, "")]
    [DataRow("cut-quote.csv", Rssi, 11, 0.390, 1.029, "line 6 (a quotation mark")]
    [DataRow("whole-seconds.csv", $"--time-column time {Rssi}", 100, 4.950, 3.634, "spread evenly through 1 s")]
    [DataRow("mixed-separators.csv", Rssi, 16, 0.603, 1.561, "")]
    [DataRow("unpadded-clock.csv", $"--time-column clock {Rssi}", 20, 23.753, 2.583, "")]
    [DataRow("dotted-clock.csv", $"--time-column time {Rssi}", 15, 14.000, 1.678, "")]
    [DataRow("key-value.log", $"--time-column ms --time-unit ms {Rssi}", 16, 0.753, 2.844, "")]
    [DataRow("no-time.csv", $"--interval 10ms {Rssi}", 30, 0.290, 1.498, "")]
    public void EachKindOfLogGivesItsKnownValues(
        string file, string flags, int rows, double span, double spread, string warning)
    {
        CopyInput(file);
        string text = Read(file);
        Encoding[] encodings = [new UTF8Encoding(false), Encoding.Unicode, new UnicodeEncoding(true, false)];
        string[] texts = [text, text.ToUpperInvariant().Replace("\n", "\r\n"), text.ToLowerInvariant()];
        foreach (var (saved, encoding) in texts.Zip(encodings))
        {
            File.WriteAllText(PathOf("log"), saved, encoding);
            string said = Replay(flags);
            Assert.Contains($": {rows} rows used", said);
            Assert.Contains($"span {span} s", said);
            Assert.Contains($"spread {spread:F3} dB", said);
            Assert.Contains(warning, said);
            Assert.AreEqual(warning.Length > 0, said.Contains("warning"), said);
        }
    }

    [TestMethod]
    [DataRow("two-antennas.csv", Named, "column Antenna (1, 2); choose one link, as in --where Antenna=1")]
    [DataRow("two-antennas.csv", $"{Named} --where antenna=3", "column Antenna has 1, 2")]
    [DataRow("two-antennas.csv", $"{Named} --where Antenna", "COLUMN=VALUE")]
    [DataRow("two-antennas.csv", $"{Named} --where Port=1", "no column Port")]
    [DataRow("no-time.csv", Rssi, "--interval 10ms")]
    [DataRow("no-time.csv", $"{Rssi} --interval 1ms --time-unit s", "cannot go with --interval")]
    [DataRow("out-of-order.csv", $"{Rssi} --rssi-unit loss", "--rssi-unit dB")]
    [DataRow("no-header.csv", "--time-column 1741083300.000 --rssi-column -71", "not a header")]
    [DataRow("no-header.csv", Rssi, "try --time-column 1 --time-unit s --rssi-column 4")]
    [DataRow("no-header.csv", "--time-column 1 --rssi-column 9", "columns 1 and 9")]
    [DataRow("hundredths.csv", "--rssi-column peak_rssi", "--rssi-unit 0.01dB")]
    [DataRow("linear-gains.csv", "--rssi-column gain", "--rssi-unit linear")]
    [DataRow("linear-gains.csv", "--rssi-column gain --rssi-unit dB", "--rssi-unit linear")]
    [DataRow("out-of-order.csv", $"{Rssi} --rssi-unit linear", "--rssi-unit dB")]
    [DataRow("serial-capture.log", $"--time-column micros {Rssi}", "needs --time-unit")]
    public void AWrongReadingIsRefusedWithTheRightOne(string file, string flags, string advice)
    {
        CopyInput(file);
        Refused($"simulate --trace @{file} --rssi-path one-way {flags}", advice);
    }

    [TestMethod]
    [DataRow("2025-03-04T23:59:59Z", "2025-03-05T01:00:00.000000001+01:00", "2025-03-04T19:00:00.5-0500")]
    [DataRow("2024-12-31 23:59:59", "2025-01-01 00:00:00", "2025-01-01 00:00:00,5")]
    [DataRow("20250304T101500", "20250304T101501", "20250304T101501.5")]
    [DataRow("31/03/2025 23:59:59", "01/04/2025 00:00", "01/04/2025 00:00:00.5")]
    [DataRow("3/31/2025 11:59:59 AM", "3/31/2025 12:00:00 PM", "3/31/2025 12:00:00.5 PM")]
    [DataRow("04-Mar-2025 10:15:00", "04-Mar-2025 10:15:01", "04-Mar-2025 10:15:01.5")]
    [DataRow("[23:59:59]", "[0:00:00]", "[0:00:00:500]")]
    [DataRow("59:59.0", "00:00.0", "00:00.5")]
    [DataRow("9:5:9", "9:5:10", "9:5:10.5")]
    [DataRow("9:5:9:5", "9:5:10:5", "9:5:10:505")]
    [DataRow("2025-3-4 9:5:9", "2025-3-4 9:5:10", "2025-3-4 9:5:10.5")]
    [DataRow("23.59.59", "0.00.00", "00.00.00.500")]
    [DataRow("31.03.2025 23.59.59", "01.04.2025 00.00.00", "01.04.2025 00.00.00,5")]
    [DataRow("2025-03-04_10-15-00", "2025-03-04_10-15-01", "2025-03-04_10-15-01-500")]
    [DataRow("500 ms", "1500ms", "2 s")]
    public void TimesThatSayTheirUnitNeedNoFlag(string first, string second, string third)
    {
        Write("log", $"{first};-60\n{second};-61\n{third};-62\n");
        Assert.Contains($"3 rows used, 0 skipped; {ThreeRows}", Replay(Placed));
    }

    [TestMethod]
    public void AnAmbiguousDateNeedsItsOrder()
    {
        Write("log", "03/04/2025 23:59:59,-60\n04/04/2025 00:00:00,-61\n04/04/2025 00:00:00.5,-62\n");
        Refused(Command(Placed), "row 1", "03/04/2025", "--date-order");
        Assert.Contains(ThreeRows, Replay($"{Placed} --date-order day-first"));
    }

    [TestMethod]
    [DataRow("# time_s rssi\n  0   -60\n1\t-61\n1.5 -62", 0)]
    [DataRow("# time_s rssi\n7 0 -60\n8 1 -61\n9 1.5 -62", 0)]
    [DataRow("% the rssi against time_s\n%time_s,rssi\n0,-60dBm\n1,-61 dBm\n1.5,-62 (weak)", 0)]
    [DataRow("rssi time_s\n-60 dBm 0\n-61 dBm 1\n-62 dBm 1.5", 0)]
    [DataRow("time_s rssi\n2025-03-04 10:15:00 -60 ok\n2025-03-04 10:15:01 -61\n2025-03-04 10:15:01.5 -62 CRC bad", 0)]
    [DataRow("| time_s | rssi |\n|---|---|\n| 0 | -60 |\n| 1 | -61 |\n| 1.5 | -62 |", 1)]
    [DataRow("time_s,rssi,note\n0,-60,5\" whip\n1,-61,\"two\nlines\"\n1.5,-62,", 0)]
    [DataRow("time_s,rssi,note\n0,-60\n1,-61,moved\n1.5,-62", 0)]
    [DataRow("\0x\0boot\ntime_s,rssi\n0,-60\n\0\u001b[0m\ntime_s,rssi\n1,-61\n1.5,-62", 2)]
    [DataRow("time_s,rssi\n0,-60\n1,-61\n1.2,-\n1.5,-62\n1.6,-6", 2)]
    [DataRow("time_s,rssi\n0;-60\n1;-61,0\n1,5;-62", 0)]
    [DataRow("time_s\trssi\n0,-60\n1,-61\n1.5,-62", 0)]
    [DataRow("time_s,node,rssi\n0,0\tn1\t-60,0\n1,0\tn1\t-61,0\n1,5\tn1\t-62,0", 0)]
    [DataRow("time_s,rssi,note\n0,-60,a;b\n1,-61,a;b\n1.5,-62,a;b", 0)]
    [DataRow("time_s; rssi\n0 -60\n1 -61\n1.5 -62", 0)]
    [DataRow("boot\nI (3) rx: time_s=0 rssi=-60\nrssi=-61,time_s=1\nidle\ntime_s = 1,5; rssi = -62dBm", 1)]
    [DataRow("Time_s: 0, RSSI: -60 dBm\nTime_s: 1000 ms, RSSI: -61 dBm\nTime_s: 1.5, RSSI (dBm): -62", 0)]
    [DataRow("time_s 0 rssi -60\ntime_s,1,rssi,-61\ntime_s 1.5 rssi -62", 0)]
    [DataRow("{\"time_s\":0,\"rssi\":-60}\n{\"rssi\": \"-61\", \"time_s\": 1}\n{'time_s': 1.5, 'rssi': -62}", 0)]
    [DataRow("time_s,rssi\n0,-60\n0.5,0\n1,-61\n1.2,-128\n1.3,42\n1.5,-62", 3)]
    [DataRow("time_s,rssi\n0,-60\n0.5,-61.1,-61\n1,-61\n1900,-61\n1.5,-62", 2)]
    [DataRow("time_s,rssi,data\n0,-60,a\n0.5,-70,\"cut\n1,-61,b\n1.2,-70,\"\n1.5,-62,c", 2)]
    [DataRow("rssi,time_s\n-60,100\n-61,101\n-70,10\n-62,101.5\n-70,1", 2)]
    public void OtherLayoutsAndDamageLeaveTheSameRows(string text, int skipped)
    {
        Write("log", text);
        Assert.Contains($"3 rows used, {skipped} skipped; {ThreeRows}", Replay(Rssi));
    }

    [TestMethod]
    [DataRow("t,rssi\n0,-60\n1,-61\n1.5,-62", 0)]
    [DataRow("boot\n0,n/a\n0,-60\n1,-61\n1.5,-62", 1)]
    [DataRow("0 -60\n1 -61\n1,5 -62", 0)]
    public void PositionsWorkWithOrWithoutAHeader(string text, int skipped)
    {
        Write("log", text);
        Assert.Contains($"3 rows used, {skipped} skipped; {ThreeRows}", Replay($"{Placed} --time-unit s"));
    }

    [TestMethod]
    [DataRow("127 127 -60 127", "most rows cannot be used, 3 of 4")]
    [DataRow("42 38 -60 40 45", "most rows cannot be used, 4 of 5")]
    [DataRow("127 127", "most rows cannot be used")]
    [DataRow("-645 -620", "--rssi-unit 0.1dB")]
    public void ALogOfMostlyImpossibleReadingsIsRefused(string readings, string cause)
    {
        Write("log", string.Concat(readings.Split(' ').Select((reading, i) => $"{i},{reading}\n")));
        Refused(Command($"{Placed} --time-unit s"), cause);
    }

    [TestMethod]
    [DataRow("12 14 9", "")]
    [DataRow("2 -35 3 0 -4", "")]
    [DataRow("-124 -127 -128 -131", "")]
    [DataRow("-60 -60 -60 -45 -25 -9 -3", "")]
    [DataRow("42 38 40", "")]
    [DataRow("1 0.5 1.5 -2", "")]
    [DataRow("-61 -6 -60 4 -62", "")]
    [DataRow("-100 -128 -101 -125", "")]
    [DataRow("100 127 101", " --rssi-unit loss")]
    [DataRow("1e-9 1e-9 1e-4 1e-9", " --rssi-unit linear")]
    [DataRow("80 95 70", " --rssi-unit 0.1dB")]
    public void UnusualButPossibleReadingsAreKept(string readings, string flags)
    {
        Write("log", string.Concat(readings.Split(' ').Select((reading, i) => $"{i},{reading}\n")));
        Assert.Contains(" 0 skipped", Replay($"{Placed} --time-unit s{flags}"));
    }

    [TestMethod]
    [DataRow("0 20000 40000 0 20000 40000", 5)]
    [DataRow("3000000000 3000020000 3000040000 5000 25000", 5)]
    [DataRow("4294960000 12000 32000 52000 72000 -9000000 -8980000", 7)]
    [DataRow("80000 60000 40000 20000", 3)]
    public void AClockThatRestartsIsRefused(string times, int row)
    {
        Write("log", "micros,rssi\n" + string.Concat(times.Split(' ').Select(time => $"{time},-60\n")));
        Refused(Command(Micros), $"row {row},", "restarts");
    }

    [TestMethod]
    public void JitteredRowsOverManyWrapsComeOutInOrder()
    {
        const long Step = 2_000_000;
        var random = new Random(1);
        var arrived = Enumerable.Range(0, 7000).OrderBy(i => i + 3 * random.NextDouble());
        Write("log", string.Concat(arrived.Select(i => $"{unchecked((uint)(i * Step))},-60\n")));
        var format = new TraceFormat(PathOf("log"), "1", 1e-6, new RssiColumn("2", TraceLink.Sr, false));
        using var log = new LogReader(format, new RssiScale(format, default));
        int[] order = [.. log.Rows(null, default).Select(row => (int)Math.Round(row.Seconds / 2))];
        CollectionAssert.AreEqual(Enumerable.Range(0, 7000).ToArray(), order);
    }

    [TestMethod]
    [DataRow("ms")]
    [DataRow("ns")]
    public void AnUnlikelySpanPutsTheUnitInDoubt(string unit)
    {
        CopyInput("serial-capture.log");
        File.Move(PathOf("serial-capture.log"), PathOf("log"));
        Assert.Contains("check --time-unit", Replay($"--time-column micros --time-unit {unit} {Rssi}"));
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(40)]
    public void InterleavedLinksAreRefusedUntilOneIsChosen(int dwell)
    {
        var random = new Random(dwell);
        Write("log", "time_s,antenna,epc,rssi\n" + string.Concat(Enumerable.Range(0, 800).Select(i =>
        {
            (int port, int item) = (i / dwell % 2, random.Next(2));
            return $"{i * 0.01:F2},{port},{"AB"[item]},{-50 - 10 * item - 4 * port + random.Next(3)}\n";
        })));
        Refused(Command(Rssi), "epc", "--allow-mixed");
        Refused(Command($"{Rssi} --where antenna=1"), "--where epc=");
        Assert.MatchesRegex(@"mean -5[23].\d+ dB, spread 0\.", Replay($"{Rssi} --where antenna=1 --where 3=a"));
        Assert.Contains("800 rows used", Replay($"{Rssi} --allow-mixed"));
    }

    [TestMethod]
    public void AColumnThatExplainsNothingIsNoReasonToRefuse()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 20; trial++)
        {
            Write("log", "time_s,rate,channel,rssi\n" + string.Concat(Enumerable.Range(0, 30 + 10 * trial)
                .Select(i => $"{i},{random.Next(3)},{37 + i % 3},{random.Next(-80, -50)}\n")));
            Assert.DoesNotContain("warning", Replay(Rssi));
        }
    }

    [TestMethod]
    [DataRow("--fading rayleigh --correlation 0")]
    [DataRow("--gain-rd 0 --faults all")]
    [DataRow("--tags 2 --tag-positions 0,0,15,15 --fading none")]
    public void ItsOwnLogsReplayWhole(string world)
    {
        Succeed($"simulate --solver exact --blocks 500 --log @log {world}");
        Outcome replay = Run("simulate --solver exact --trace @log --time-column block --time-unit 10ms");
        Assert.AreEqual(0, replay.Code, replay.Error);
        Assert.Contains("500 rows used, 0 skipped", replay.Error);
        Assert.AreEqual(world.Contains("--tags"), replay.Error.Contains("--where tag=0"));
    }

    [TestMethod]
    [DataRow("0.2,-60,-4")]
    [DataRow("0.2,-60,-40,-5")]
    public void ATraceLosesItsCutLastRow(string last)
    {
        Write("log", $"time_s,gain_sd_db,gain_sr_db,gain_rd_db\n0,-60,-40,-50\n0.1,-60,-40,-50\n{last}");
        Assert.Contains("2 rows used, 1 skipped", Run("simulate --trace @log").Error);
    }

    [TestMethod]
    [DataRow("0 | 7 | -60\n0.5 | 8 | -\n1 | 9 | -61\n1.5 | 10 | -62")]
    [DataRow("0,0;7,0;-60,0\n0,5;8,0;n/a,0\n1,0;9,0;-61,0\n1,5;10,0;-62,0")]
    public void ADamagedRowDoesNotChangeTheSeparator(string text)
    {
        Write("log", text);
        Assert.Contains($"1 skipped; {ThreeRows}", Replay("--time-column 1 --rssi-column 3 --time-unit s"));
    }

    [TestMethod]
    public void ChatterMayOutnumberTheRows()
    {
        const string Text = "time_s,rssi\n0,-60\n*1,-61\n*1.5,-62\n";
        Write("log", Text.Replace("*", "I (12) wifi: scan, done\nW (13) queue full\n"));
        Assert.Contains($"4 skipped; {ThreeRows}", Replay(Rssi));
        Write("log", Text.Replace("*", string.Concat(Enumerable.Repeat("noise\n", 20))));
        Assert.Contains($"40 skipped; {ThreeRows}", Replay(Rssi));
    }

    [TestMethod]
    [DataRow("phase", 0)]
    [DataRow("tag", 2)]
    public void ATraceIsRefusedOnlyForAColumnThatNamesLinks(string heading, int code)
    {
        IEnumerable<string> rows = Enumerable.Range(0, 20).Select(i => $"{i},-60,{-40 - 30 * (i % 2)},-50,{i % 2}\n");
        Write("log", $"time_s,gain_sd_db,gain_sr_db,gain_rd_db,{heading}\n{string.Concat(rows)}");
        Outcome outcome = Run("simulate --trace @log --blocks 3");
        Assert.AreEqual(code, outcome.Code);
        Assert.Contains($"--where {heading}=0", outcome.Error);
    }

    [TestMethod]
    public void UnixTimeInAnotherUnitIsNoticed()
    {
        Write("log", "1741083300000,-60\n1741083301000,-61\n1741083301500,-62\n");
        Assert.Contains("Unix time in ms", Replay($"{Placed} --time-unit us"));
        Assert.DoesNotContain("warning", Replay($"{Placed} --time-unit ms"));
    }

    [TestMethod]
    public void AHeaderThatIsTooFarDownSaysWhatToChange()
    {
        string Under(int lines) => string.Concat(Enumerable.Repeat("boot\n", lines)) + "time_s,rssi\n0,-60\n";
        Write("log", Under(99));
        Assert.Contains("1 row used", Replay(Rssi));
        Write("log", Under(100));
        Refused(Command(Rssi), "99 lines", "delete");
    }

    private static string Command(string flags)
        => $"simulate --solver exact --blocks 3 --trace @log --rssi-path one-way {flags}";

    /// <summary>What a replay that succeeds says about the file.</summary>
    private string Replay(string flags)
    {
        Outcome outcome = Run(Command(flags));
        Assert.AreEqual(0, outcome.Code, outcome.Error);
        return outcome.Error;
    }
}
