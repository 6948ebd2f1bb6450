using RelayBc.Core.Coding;
using RelayBc.Hal.Settings;
using RelayBc.World.Chip;

namespace RelayBc.Bench.RadioCheck;

/// <summary>Schedules that must silence the radio. Each comes while a good one has long to run.</summary>
internal sealed class SilencingTrials(Conversation radio, Plans plans, DeviceSettings hardware, Findings findings)
{
    private const int FarBlocks = 1000;

    public void Run()
    {
        findings.Try(Rule.Silence, () => Verdict.OfAll(ZeroM(), "silent at a fresh, an old and a future s"));
        findings.Try(Rule.SplitLimit, () => Refuses(plans.WrongSplits(), plan => $"M + N = {plan.M + plan.N}"));
        findings.Try(Rule.PowerLimit, () => plans.OverPeak() is { Length: > 0 } overPeak
            ? Refuses(overPeak, plan => plan.RelayWatts > 0
                ? $"P1 = {plan.RelayWatts:G4} W"
                : $"P0 = {plan.CarrierWatts:G4} W")
            : Verdict.NotTried($"it needs a --max-power over {plans.OverPeakWatts:G4} W"));
        findings.Try(Rule.EnergyLimit, () => plans.OverEnergy() is { Length: > 0 } overEnergy
            ? Refuses(overEnergy, plan => $"a mean of {plan.Energy / hardware.Subframes:G4} W")
            : Verdict.NotTried(plans.CanPassEnergyLimit
                ? $"it needs a --max-power well over {hardware.AverageWatts:G4} W"
                : "no power of this hardware can pass it"));
        findings.Try(Rule.ModemLimits, ModemLimits);
    }

    private Verdict ModemLimits()
    {
        if (radio.Version < 3 || plans.Good.Mcs == Mcs.None)
        {
            return Verdict.NotTried("it needs version 3, and a profile with a modem");
        }

        (Plan Plan, string Flaw)[] cases = [.. plans.Modem.Unfit(plans.Good)];
        return Verdict.OfAll(
            cases.Select(one => Silences(one.Flaw, now => radio.Frame(one.Plan, now))),
            $"silent at {string.Join(", ", cases.Select(one => one.Flaw))}");
    }

    private IEnumerable<Verdict> ZeroM()
    {
        // With N = L, it is not the split's limit that silences the radio.
        var whole = new Plan(N: hardware.Subframes);
        yield return Silences("M = 0", now => radio.Frame(whole, now));
        yield return Silences("M = 0 with an old s", now => radio.Frame(whole, now, now.Back(FarBlocks)));
        yield return Silences("M = 0 with a future s", now => radio.Frame(whole, now, now.Block + FarBlocks));
        yield return Silences("M = N = 0 with a lifetime of 0", now => radio.Frame(new Plan(), now, lifetime: 0));

        // Radios of version 2 were passed without this, and must go on passing.
        if (radio.Version >= 3)
        {
            yield return Silences("M = 0 in a version 1 schedule", _ => radio.Version1Stop());
        }
    }

    private Verdict Refuses(Plan[] cases, Func<Plan, string> describe) => Verdict.OfAll(
        cases.Select(plan => Silences(describe(plan), now => radio.Frame(plan, now))),
        $"silent at {string.Join(" and at ", cases.Select(describe).Distinct())}");

    private Verdict Silences(string what, Func<Heard, byte[]> frame)
    {
        for (int attempt = 0; attempt < Conversation.Attempts; attempt++)
        {
            if (radio.Start(plans.Good) is not { } standing)
            {
                return Conversation.NotTaken;
            }

            Heard now = radio.Fresh();
            radio.Send(frame(now));
            int blocksLeft = radio.StandsFor - now.Since(standing.Sequence);
            if (blocksLeft < radio.Window)
            {
                return Verdict.NotTried("the good schedule before it ended too soon");
            }

            Heard? change = radio.After(now, blocksLeft).FirstOrDefault(next => !radio.Shows(next, standing.Sequence));
            if (change != null)
            {
                return StaysSilent(what, change);
            }
        }

        return Verdict.Fail($"after {what}, the schedule before it stayed on air, {Conversation.Attempts} times");
    }

    private Verdict StaysSilent(string what, Heard change)
    {
        if (radio.After(change, radio.Window).Prepend(change).FirstOrDefault(report => report.OnAir) is not { } onAir)
        {
            return Verdict.Pass($"silent at {what}");
        }

        // It may be sending more than it should.
        radio.Send(radio.Frame(new Plan(), onAir));
        return Verdict.Fail($"after {what}, block {onAir.Block} was on air under schedule {onAir.Sequence}");
    }
}
