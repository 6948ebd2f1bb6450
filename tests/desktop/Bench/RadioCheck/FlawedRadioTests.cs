using RelayBc.Bench.RadioCheck;

namespace RelayBc.Tests.Bench.RadioCheck;

[TestClass]
public class FlawedRadioTests
{
    private static readonly Dictionary<Rule, Flaw[]> FlawsByRule = new()
    {
        [Rule.StartsSilent] = [Flaw.StartsOnAir],
        [Rule.Reports] = [Flaw.MuteWhileSilent, Flaw.MuteAfterSilencing, Flaw.SkipsReports],
        [Rule.Framing] = [Flaw.WrongReportCrc, Flaw.DamagesSomeReports, Flaw.PadsReports],
        [Rule.Counter] = [Flaw.CountsInTwos, Flaw.CounterStands, Flaw.CounterOf8Bits],
        [Rule.Timing] = [Flaw.Slow, Flaw.Fast],
        [Rule.Takes] = [Flaw.TakesNothing, Flaw.LacksACodeRate],
        [Rule.Names] = [Flaw.NamesWrongly],
        [Rule.Replaces] = [Flaw.NeverReplaces],
        [Rule.Expiry] = [Flaw.NeverExpires, Flaw.ExpiresLate, Flaw.ExpiresEarly, Flaw.FixedLifetime],
        [Rule.Forgets] = [Flaw.NeverForgets],
        [Rule.Wrap] = [Flaw.NoModulo, Flaw.ExpiryWithoutModulo, Flaw.OlderWithoutModulo],
        [Rule.Stale] = [Flaw.TakesStale, Flaw.TakesJustStale],
        [Rule.Older] = [Flaw.TakesOlder],
        [Rule.FrameCrc] = [Flaw.IgnoresFrameCrc],
        [Rule.CommandCrc] = [Flaw.IgnoresTagCrc, Flaw.IgnoresReceiverCrc, Flaw.SilencedByDamage],
        [Rule.CommandAgrees] = [Flaw.IgnoresDisagreement],
        [Rule.UnknownFrames] = [Flaw.IgnoresKind, Flaw.IgnoresVersion],
        [Rule.Noise] = [Flaw.SkipsWholeBadFrames],
        [Rule.Silence] = [Flaw.IgnoresZeroM, Flaw.ZeroMMustBeFresh, Flaw.IgnoresVersion1Stop],
        [Rule.SplitLimit] = [Flaw.IgnoresSplit, Flaw.TakesShortSplit, Flaw.DropsWrongSplit],
        [Rule.PowerLimit] = [Flaw.IgnoresCarrierLimit, Flaw.IgnoresRelayLimit],
        [Rule.EnergyLimit] = [Flaw.IgnoresEnergy, Flaw.IgnoresRelayEnergy],
        [Rule.ModemLimits] = [Flaw.IgnoresCodeRate, Flaw.IgnoresModulation, Flaw.IgnoresBetaCap, Flaw.IgnoresLayers],
        [Rule.OutcomeCodes] = [Flaw.OutcomeWithoutCode, Flaw.CodeWithoutAge, Flaw.BlamesAnIdleRelay],
        [Rule.OutcomeRepeats] = [Flaw.TellsAnOutcomeOnce],
        [Rule.Tags] = [Flaw.WrongTag, Flaw.WrongOutcomeTag],
        [Rule.Outcomes] = [Flaw.OutcomeOfSilence, Flaw.OutcomeOfProbe, Flaw.OutcomeOfDarkTag],
        [Rule.Validity] = [Flaw.CascadeOfDarkTag],
        [Rule.FeedbackAge] = [Flaw.FeedbackNeverAges],
        [Rule.PlausibleGains] = [Flaw.LossInWholeDb, Flaw.LossNegated, Flaw.LossZero, Flaw.LossBigEndian],
        [Rule.GainsIgnorePower] = [Flaw.GainHoldsPower],
        [Rule.GainsIgnoreBeta] = [Flaw.GainHoldsBeta],
    };

    public static IEnumerable<(Flaw, int, bool)> Cases =>
        from flaw in Enum.GetValues<Flaw>().Except([Flaw.None])
        from version in new[] { 1, 2, 3 }
        where (flaw, version) is not ((Flaw.IgnoresReceiverCrc or Flaw.FeedbackNeverAges, 1) or (Flaw.LossZero, > 1))
        where version == 3 || flaw is < Flaw.IgnoresVersion1Stop or > Flaw.TellsAnOutcomeOnce
        from isLoaded in new[] { false, true }
        select (flaw, version, isLoaded);

    [TestMethod]
    [DynamicData(nameof(Cases))]
    public void ARadioFailsTheRuleThatItBreaksAndNoOther(Flaw flaw, int version, bool isLoaded)
    {
        string board = version == 3 ? "esp32-modem" : "esp32";
        DeviceSettings hardware = ProfileFile.Load(board).With("tags", "3").Build().Settings;
        var radio = new PageRadio(hardware, version, flaw);
        var bench = new Bench(radio) { IsLoaded = isLoaded, DelaySeconds = isLoaded ? 0.01 : 0 };
        Findings findings = bench.Check(hardware, ceilingWatts: 2);

        Rule broken = FlawsByRule.Single(pair => pair.Value.Contains(flaw)).Key;
        string failed = string.Join(", ", findings.With(Result.Fail).Select(rule => rule.Name));
        Assert.AreEqual(broken.Name, failed, string.Join("; ", findings.With(Result.Fail).Select(r => findings[r])));
        Assert.IsFalse(radio.IsOnAir);
        Assert.IsLessThan(55, bench.Seconds);
    }

    [TestMethod]
    public void EveryRuleHasARadioThatBreaksIt() => CollectionAssert.AreEquivalent(Rule.All, FlawsByRule.Keys);
}
