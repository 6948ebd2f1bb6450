namespace RelayBc.Tests.Firmware;

/// <summary>Backing off, air rules that are refused, and the transmit switch. A block is 10 ms.</summary>
[TestClass]
public class GoodNeighbourTests : Scratch
{
    private const int Leaves = 1000;
    private const int Returns = 2513;

    private static readonly ProfileDraft Still = Delivery.Esp32.With("fading", "none");

    [TestMethod]
    [DataRow("esp32", "")]
    [DataRow("esp32", "protocol=1")]
    [DataRow("esp32", "protocol=1 estimate-error-db=0 relay-estimate=while-relaying")]
    [DataRow("esp32", "us-per-instruction=20")]
    [DataRow("esp32", "feedback-every=20 feedback-delay=5 code-gap-db=6")]
    [DataRow("esp32", "tags=3")]
    [DataRow("esp32", "subframes=4 link-latency=20ms")]
    [DataRow("esp32", "cold-start=3ms")]
    [DataRow("paper-30w", "")]
    public void WithTheReceiverGoneItBacksOffAndComesBack(string board, string settings)
    {
        Profile profile = ProfileFile.Load(board).WithAll($"fading=none estimate-error-db=1 {settings}").Build();
        Gains[] clear = new FadingChannel(profile, seed: 1).Next();
        Gains[] blocked = [.. clear.Select(gains => gains with { Sd = 1e-25, Rd = 1e-20 })];
        Gains[] jammed = [.. clear.Select(gains => gains with { Sd = gains.Sd * 1e-9, Rd = gains.Rd * 1e-9 })];
        Absence[] absences =
        [
            new("it goes without a word", clear, Heard: false, Distortion: 1),
            new("it hears nothing and says so", blocked, Heard: true, Distortion: 1),
            new("it measures well and can decode nothing", jammed, Heard: true, Distortion: 1e9),
        ];
        foreach (Absence absence in absences)
        {
            OnAir[][] runs = [.. Enumerable.Range(1, 4).Select(seed => PlayThrough(absence, profile, clear, seed))];
            foreach (OnAir[] blocks in runs)
            {
                double wattsWhileGone = blocks[(Leaves + 500)..Returns].Average(MeanWatts);
                int mostInFirstSecond = blocks[Returns..(Returns + 100)].Max(block => block.BitsDelivered);
                Assert.IsInRange(1e-6, 0.1 * profile.Settings.AverageWatts, wattsWhileGone, absence.Name);
                Assert.IsGreaterThan(0.85 * MeanBits(blocks[(Leaves - 300)..Leaves]), mostInFirstSecond, absence.Name);
            }

            // Over all the seeds, since on a slow chip one chance brown-out costs a dozen blocks.
            double bitsBefore = MeanBits(runs.SelectMany(blocks => blocks[(Leaves - 300)..Leaves]));
            double bitsAfter = MeanBits(runs.SelectMany(blocks => blocks[(Returns + 100)..]));
            Assert.IsGreaterThan(0.85 * bitsBefore, bitsAfter, absence.Name);
        }
    }

    [TestMethod]
    public void ATagThatAnswersOnlyProbesIsBackedOffFromToo()
    {
        OnAir[] blocks = Play.Blocks(Still, 2000, (run, block) =>
        {
            bool brownsOut = block is >= 300 and < 1500;
            run.Radio.Air.Tags[0].PayloadDraw = brownsOut ? 1e3 : 1;
        });
        Assert.IsLessThan(0.08, blocks[800..1500].Average(MeanWatts));
        Assert.IsGreaterThan(400, blocks[1600..].Average(block => block.BitsDelivered));
    }

    [TestMethod]
    [DataRow("estimate-error-db=1")]
    [DataRow("estimate-error-db=0")]
    public void ARadioThatReportsGainsButNeverOutcomesIsNotGone(string settings)
    {
        // Version 1 cannot tell of an outcome that comes late.
        OnAir[] blocks = Play.Blocks(Still.WithAll($"protocol=1 feedback-delay=2 {settings}"), 3000);
        Assert.IsGreaterThan(430, blocks[1000..].Average(block => block.BitsDelivered));
    }

    [TestMethod]
    [DataRow("--max-on-time 5ms", "air.max_on_time")]
    [DataRow("--duty-cycle 0.5%", "air.duty_window")]
    [DataRow("--duty-cycle 10", "air.duty_cycle")]
    [DataRow("--min-off-time 1s", "needs air.max_on_time")]
    public void ARuleThatCannotBeKeptIsRefused(string flags, string mention)
        => Refused($"simulate --board esp32 {flags}", mention);

    [TestMethod]
    [DataRow("transmit=true", "##..##")]
    [DataRow("transmit=false", "....##")]
    public void TheSwitchSilencesTheTransmitterAtOnce(string start, string expected)
    {
        var client = new DeviceClient(new MemoryLink(new ByteQueue(), _ => { }), TimeSpan.Zero, default);
        OnAir[] blocks = Play.Blocks(Still.WithAll(start), 300, (run, block) =>
        {
            if (block is 100 or 200)
            {
                int position = block == 100 ? TransmitSwitch.Off : TransmitSwitch.On;
                run.SendToController(client.Request(FrameType.SwitchRequest, position));
            }
        });
        int[] sampled = [50, 100, 101, 200, 202, 299];
        Assert.AreEqual(expected, Timeline(sampled.Select(block => blocks[block])));
    }

    private static OnAir[] PlayThrough(Absence absence, Profile profile, Gains[] clear, int seed)
    {
        double DistortWeak(double gain) => gain < 1e-12 ? gain * absence.Distortion : gain;
        var run = new LinkRun(profile, seed);
        var blocks = new OnAir[Returns + 300];
        for (int block = 0; block < blocks.Length; block++)
        {
            bool gone = block is >= Leaves and < Returns;
            run.Radio.Reporter.HearsReceiver = !gone || absence.Heard;
            run.Radio.Reporter.Distort = gone ? DistortWeak : null;
            blocks[block] = run.Step(gone ? absence.Gains : clear);
        }

        return blocks;
    }

    /// <summary>A character for each block: '#' on air, '.' silent.</summary>
    private static string Timeline(IEnumerable<OnAir> blocks)
        => string.Concat(blocks.Select(block => block.M > 0 ? '#' : '.'));

    private static double MeanBits(IEnumerable<OnAir> blocks) => blocks.Average(block => block.BitsDelivered);

    private static double MeanWatts(OnAir block)
        => block.M == 0 ? 0 : (block.M * block.CarrierWatts + block.N * block.RelayWatts) / (block.M + block.N);

    /// <summary>One way for the receiver to be gone, from block Leaves until block Returns.</summary>
    private sealed record Absence(string Name, Gains[] Gains, bool Heard, double Distortion);
}
