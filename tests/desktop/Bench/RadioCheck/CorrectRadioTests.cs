using RelayBc.Bench.RadioCheck;
using RelayBc.Core.Coding;

namespace RelayBc.Tests.Bench.RadioCheck;

[TestClass]
public class CorrectRadioTests
{
    private const string OfVersion3 = "modem limits, outcome codes, outcome repeats";

    private static readonly DeviceSettings Esp32 = ProfileFile.Load("esp32").Build().Settings;

    [TestMethod]
    [DataRow(1, 0.0, false, $"{OfVersion3}, validity, feedback age")]
    [DataRow(2, 0.0, false, $"{OfVersion3}, validity")]
    [DataRow(3, 0.0, false, "modem limits, validity")]
    [DataRow(1, 0.03, true, $"{OfVersion3}, validity, feedback age")]
    [DataRow(2, 0.03, true, $"{OfVersion3}, validity")]
    [DataRow(3, 0.03, true, "modem limits, validity")]
    public void EveryRuleThatAppliesPasses(int version, double delaySeconds, bool isLoaded, string notTried)
    {
        var bench = new Bench(new PageRadio(Esp32, version)) { DelaySeconds = delaySeconds, IsLoaded = isLoaded };
        Findings findings = AssertNoneFails(bench.Check(Esp32, 2));
        Assert.AreEqual(notTried, string.Join(", ", findings.With(Result.NotTried).Select(rule => rule.Name)));
    }

    [TestMethod]
    [DataRow(0b11100, true, 256, 20)]
    [DataRow(0b11110, false, 256, 20)]
    [DataRow(0b10000, true, 16, 20)]
    [DataRow(0b00010, true, 4, 20)]
    [DataRow(0b10100, true, 4, 20)]
    [DataRow(0b01000, true, 64, 2)]
    public void AModemsRadioPassesInEveryVersion(int modulations, bool isLayered, int relayPoints, int subframes)
    {
        DeviceSettings hardware = ProfileFile.Load("esp32").With("subframes", subframes).Build().Settings;
        hardware.Modulations = modulations;
        hardware.RelayMapping = isLayered ? MappingKind.Layered : MappingKind.Dft;
        hardware.RelayMaxPoints = relayPoints;
        for (int version = 1; version <= 3; version++)
        {
            Findings findings = AssertNoneFails(new Bench(new PageRadio(hardware, version)).Check(hardware, 2));
            Assert.AreEqual(version == 3 ? Result.Pass : Result.NotTried, findings[Rule.ModemLimits].Result);
            Assert.AreEqual(Result.Pass, findings[Rule.GainsIgnoreBeta].Result);
        }
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    [DataRow(3)]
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
            var radio = new PageRadio(Esp32, 1 + blocksToWrap % 3) { Block = 65536 - blocksToWrap };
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
    [DataRow("esp32-modem", 2.0, "")]
    [DataRow("esp32-modem", 1.0, "relay-mapping=dft tag-modulations=ook traffic=0.5 idle-tag=pilot")]
    [DataRow("esp32-modem", 1.0, "feedback-delay=5 feedback-every=3 tags=2 interference=0.2")]
    [DataRow("paper-20w", 20.0, "")]
    [DataRow("paper-30w", 40.0, "")]
    public void TheSimulatorsRadioPasses(string board, double ceilingWatts, string changes)
    {
        ProfileDraft draft = changes.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(change => change.Split('='))
            .Aggregate(ProfileFile.Load(board), (changed, pair) => changed.With(pair[0], pair[1]));
        for (int seed = 0; seed < 10; seed++)
        {
            Profile profile = draft.With("protocol", 1 + seed % 3).Build();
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
