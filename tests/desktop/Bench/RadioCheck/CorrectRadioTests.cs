using RelayBc.Bench.RadioCheck;

namespace RelayBc.Tests.Bench.RadioCheck;

[TestClass]
public class CorrectRadioTests
{
    private static readonly DeviceSettings Esp32 = ProfileFile.Load("esp32").Build().Settings;

    [TestMethod]
    [DataRow(1, 0.0, false, "validity, feedback age")]
    [DataRow(2, 0.0, false, "validity")]
    [DataRow(1, 0.03, true, "validity, feedback age")]
    [DataRow(2, 0.03, true, "validity")]
    public void EveryRuleThatAppliesPasses(int version, double delaySeconds, bool isLoaded, string notTried)
    {
        var bench = new Bench(new PageRadio(Esp32, version)) { DelaySeconds = delaySeconds, IsLoaded = isLoaded };
        Findings findings = AssertNoneFails(bench.Check(Esp32, 2));
        Assert.AreEqual(notTried, string.Join(", ", findings.With(Result.NotTried).Select(rule => rule.Name)));
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    public void ADarkTagAndNoOutcomesAreNoFault(int version)
    {
        var dark = new PageRadio(Esp32, version) { Reporter = { TagIsDark = true } };
        Assert.AreEqual(Result.Pass, AssertNoneFails(new Bench(dark).Check(Esp32, 1))[Rule.Validity].Result);
        var unheard = new PageRadio(Esp32, version) { Reporter = { GivesOutcomes = false } };
        AssertNoneFails(new Bench(unheard).Check(Esp32, 1));
    }

    [TestMethod]
    public void TheCounterMayWrapAtAnyMoment()
    {
        for (int blocksToWrap = 1; blocksToWrap < 600; blocksToWrap += 7)
        {
            var radio = new PageRadio(Esp32, 1 + blocksToWrap % 2) { Block = 65536 - blocksToWrap };
            AssertNoneFails(new Bench(radio).Check(Esp32, 2));
        }
    }

    [TestMethod]
    public void WhatWasWaitingInThePortIsNotJudged()
    {
        var radio = new PageRadio(Esp32, 1);
        byte[] backlog = [.. Enumerable.Range(0, 300).SelectMany(_ => radio.RunBlock([]))];
        radio.Block = 1000;
        AssertNoneFails(new Bench(0.01, arrived => radio.Block == 1000
            ? [.. backlog[5..^3], .. radio.RunBlock(arrived)]
            : radio.RunBlock(arrived)).Check(Esp32, 1));
    }

    [TestMethod]
    [DataRow("esp32", 2.0, "")]
    [DataRow("esp32", 0.3, "estimate-error-db=2")]
    [DataRow("esp32", 0.002, "")]
    [DataRow("esp32", 1.0, "fading=rayleigh correlation=0")]
    [DataRow("esp32", 1.0, "fading=rayleigh tags=4")]
    [DataRow("esp32", 1.0, "feedback-delay=5 feedback-every=3 tags=2")]
    [DataRow("esp32", 2.0, "subframes=1")]
    [DataRow("esp32", 2.0, "subframes=2 relay-backoff=6dB")]
    [DataRow("esp32", 0.5, "power-levels=10mW,400mW,1W")]
    [DataRow("esp32-qam", 1.0, "")]
    [DataRow("paper-20w", 20.0, "")]
    [DataRow("paper-30w", 40.0, "")]
    public void TheSimulatorsRadioPasses(string board, double ceilingWatts, string changes)
    {
        ProfileDraft draft = changes.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(change => change.Split('='))
            .Aggregate(ProfileFile.Load(board), (changed, pair) => changed.With(pair[0], pair[1]));
        for (int seed = 0; seed < 10; seed++)
        {
            Profile profile = draft.With("protocol", 1 + seed % 2).Build();
            var inbox = new Inbox();
            var radio = new Radio(profile, inbox, seed);
            using var channel = new FadingChannel(profile, seed);
            var bench = new Bench(profile.Settings.BlockSeconds, arrived =>
            {
                inbox.Write(arrived);
                radio.Listen();
                radio.RunBlock(channel.Next());
                return radio.ReportFrame;
            })
            { IsLoaded = seed >= 4 };
            Findings findings = AssertNoneFails(bench.Check(profile.Settings, ceilingWatts));
            Assert.AreEqual(Result.Pass, findings[Rule.Stale].Result);
        }
    }

    private static Findings AssertNoneFails(Findings findings)
    {
        Assert.AreEqual("", string.Join("; ", findings.With(Result.Fail).Select(rule => findings[rule].Seen)));
        return findings;
    }

    private sealed class Inbox : IRadioLink
    {
        private readonly List<byte> _bytes = [];

        public void Write(byte[] frame) => _bytes.AddRange(frame);

        public int Read(byte[] buffer, int offset, int count)
        {
            count = Math.Min(count, _bytes.Count);
            _bytes.CopyTo(0, buffer, offset, count);
            _bytes.RemoveRange(0, count);
            return count;
        }
    }
}
