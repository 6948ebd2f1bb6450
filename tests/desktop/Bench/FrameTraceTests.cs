using RelayBc.Bench.Tracing;
using RelayBc.Tests.Bench.RadioCheck;

namespace RelayBc.Tests.Bench;

[TestClass]
public sealed class FrameTraceTests : Scratch, IDisposable
{
    // The examples of docs/protocol.md.
    private const string Report1 = "A5 11 E8 03 E7 03 62 4E 32 63 BE 33 12 3F AE EF";
    private const string Report3 = "A5 31 E8 03 01 03 62 4E 32 63 BE 33 CA 08 23 39";
    private const string Schedule3 =
        "A5 39 E8 03 02 00 40 42 0F 00 D8 B8 05 00 0D 08 CC 8C D3 00 00 C5 4B 9F 07 40 00 47 EC 67 E9 B6";

    private readonly StringWriter _text = new();
    private readonly FrameTrace _trace;
    private double _seconds;

    public FrameTraceTests()
        => _trace = new(_text, ProfileFile.Load("esp32").With("tags", 3).Build().Settings, () => _seconds);

    private string[] Lines => _text.ToString().Split(_text.NewLine, StringSplitOptions.RemoveEmptyEntries);

    public void Dispose() => _text.Dispose();

    [TestMethod]
    public void TheProtocolsExamplesAreDecodedByteByByte()
    {
        Array.ForEach(Bytes(Report3), one => _trace.Add(_trace.ToController, [one]));
        _trace.Add(_trace.ToRadio, Bytes(Schedule3));
        string[] expected =
        [
            "   0.000 radio > controller  report v3 k=1000 s=999 tag=2 g2=-78.38dB gd=-99.20dB r=-51.74dB "
                + "feedback-age=3 outcome=lost-at-receiver (k=996 tag=1)",
            "   0.000 controller > radio  schedule v3 s=1000 lifetime=2 M=13 N=7 P0=1W P1=0.375W beta=0.55000 tag=2 "
                + "bits=211 mcs=qam16,7/8 mapping=layered shape=wide scale=0.27735",
        ];
        CollectionAssert.AreEqual(expected, Lines, _text.ToString());
    }

    [TestMethod]
    [DataRow("A5 11 E8 03 E7 03 62 4E 32 63 BE 33 12 3F EF AE", false, "wrong CRC, which should be AE EF")]
    [DataRow("A5 11 E8 03 E7 03 62", false, "wrong length, 7 bytes in place of 16")]
    [DataRow("A5 11 01 00 00 00 00 00 00 00 00 00 00 00 00 01 00 00", true, "wrong length, 18 bytes in place of 16")]
    [DataRow("A5 41 01 00 00 00 00 00 00 00 00 00 00 00 00 00", true, "unknown type 41")]
    [DataRow("A5 19 01 00 00 00 00 00 00 00 00 00 00 00 00 00", true, "unknown type 19")]
    [DataRow("A5 21 01 00 00 00 00 00 00 00 00 00 05 00 00 00", true, "its news, as the profile's tags end at 2")]
    [DataRow("00 FF 13", false, "no A5")]
    public void ABadRequestIsExplainedAndTheNextIsFound(string hex, bool isSealed, string reason)
    {
        _trace.Add(_trace.ToController, [.. isSealed ? Sealed(Bytes(hex)) : Bytes(hex), .. Bytes(Report1)]);
        Assert.HasCount(2, Lines);
        Assert.Contains($"DROP: {reason}", Lines[0]);
        Assert.EndsWith("outcome=delivered (k=999 tag=1)", Lines[1]);
    }

    [TestMethod]
    [DataRow(2, 0xE6, "DROP: stale number, k - s is 2 at k=1000")]
    [DataRow(2, 0xE7, "DROP: stale number, s is older than the held 1000")]
    [DataRow(22, 0, "DROP: wrong CRC in the tag's command")]
    [DataRow(28, 0, "DROP: wrong CRC in the receiver's command")]
    [DataRow(1, 0x49, "DROP: unknown type 49")]
    [DataRow(9, 1, "GO SILENT: a power is over Pmax")]
    public void ABadScheduleIsExplained(int at, int value, string reason)
    {
        byte[] bad = Bytes(Schedule3);
        bad[at] = (byte)value;
        _trace.Add(_trace.ToController, Bytes(Report3));
        _trace.Add(_trace.ToRadio, [.. Bytes(Schedule3), .. Sealed(bad)]);
        Assert.EndsWith(reason, Lines[2]);
    }

    [TestMethod]
    public void ARepeatedReportIsStale()
    {
        _trace.Add(_trace.ToController, [.. Bytes(Report1), .. Bytes(Report1)]);
        Assert.EndsWith("DROP: stale number, k is not after 1000", Lines[1]);
    }

    [TestMethod]
    public void BadFramesShowWithoutWaitingForAGoodOne()
    {
        byte[] bad = [.. Bytes(Report1)[..^1], 0];
        _trace.Add(_trace.ToController, [.. Enumerable.Repeat(bad, 20).SelectMany(frame => frame)]);
        Assert.IsGreaterThan(10, Lines.Length);
        _seconds = 1;
        _trace.Add(_trace.ToController, []);
        Assert.AreEqual(20, Lines.Count(line => line.Contains("wrong CRC")));
    }

    [TestMethod]
    public void RadioTracesBothDirections()
    {
        string said = Run("radio --port builtin --timeout 120s --board esp32-exact --blocks 5 --trace-frames").Error;
        Assert.Contains("radio > controller  report v", said);
        Assert.Contains("controller > radio  status firmware=", said);
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux, IgnoreMessage = "skipped: it needs a Linux pseudo-terminal")]
    public void DeviceExplainsALoneBadFrame()
    {
        using var device = new RunningDevice("--port", "pty", "--lock-step", "--trace-frames");
        using var line = new SerialLine(device.Port, 115200);
        line.Write([.. Bytes(Report1)[..^1], 0]);
        device.AwaitMessage("DROP: wrong CRC");
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux, IgnoreMessage = "skipped: it needs a Linux pseudo-terminal")]
    public void CheckRadioExplainsReportsThatItCannotRead()
    {
        var radio = new PageRadio(ProfileFile.Load("esp32").Build().Settings, 3, Flaw.WrongReportCrc);
        using var line = new PseudoTerminalRadio(radio);
        const string Flags = "--board esp32 --max-power 1W --timeout 1s --trace-frames";
        Assert.Contains("DROP: wrong CRC", Run($"check-radio --port {line.Port} {Flags}").Error);
    }

    private static byte[] Bytes(string hex) => Convert.FromHexString(hex.Replace(" ", ""));

    private static byte[] Sealed(byte[] frame)
    {
        new Crc16().Seal(frame);
        return frame;
    }
}
