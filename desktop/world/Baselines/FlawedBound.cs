using MathNet.Numerics.Distributions;
using RelayBc.Hal.Settings;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Codes;
using RelayBc.World.Paper;
using RelayBc.World.Physics;

namespace RelayBc.World.Baselines;

/// <summary>
/// The paper's optimum where leakage, distortion or a soft error curve put it beyond the solvers: a search over P0 for
/// each split. With a soft curve it gives the bits to be expected, since no one knows a block's luck ahead.
/// </summary>
internal sealed class FlawedBound(Profile profile)
{
    // The powers are chosen for a margin of so many deviations of a soft curve, and the margin is then refined.
    private const double UsualMargin = 1.8;

    private const double WidestMargin = 4;
    private const int CarrierSteps = 16;
    private const int MarginSteps = 8;

    private readonly DeviceSettings _hardware = profile.Settings;
    private readonly LinkBudget _budget = new(profile);
    private readonly double _curveDb = profile.Scenario.Flaws.ErrorCurveDb;
    private readonly double _usualRise = Unit.FromDb(UsualMargin * profile.Scenario.Flaws.ErrorCurveDb);
    private int _lastSplit = 1;

    private double Energy => _hardware.Subframes * _hardware.AverageWatts;

    public static bool IsNeededFor(Flaws flaws)
        => flaws.CarrierLeakage > 0 || flaws.RelayDistortion > 0 || flaws.ErrorCurveDb > 0;

    public SchemeBits Evaluate(Gains gains)
    {
        // The last block's split is tried first, so that its rate rules out most others.
        Plan best = BestAt(gains, _lastSplit, toBeat: 0);
        for (int m = 1; m <= _hardware.Subframes; m++)
        {
            Plan plan = m == _lastSplit ? default : BestAt(gains, m, best.Rate);
            best = plan.Rate > best.Rate ? plan : best;
        }

        _lastSplit = Math.Max(1, best.M);
        double noRelay = Bits(BestAt(gains, _hardware.Subframes, toBeat: 0));
        double equalSplit = _hardware.Subframes > 1 ? Bits(BestAt(gains, _hardware.Subframes / 2, toBeat: 0)) : 0;
        return new SchemeBits(Math.Max(Bits(best), Math.Max(noRelay, equalSplit)), noRelay, equalSplit);
    }

    private Plan BestAt(Gains gains, int m, double toBeat)
    {
        int n = _hardware.Subframes - m;
        double least = _budget.WakeWatts(gains);
        double most = Math.Min(_hardware.MaxWatts, Energy / m);
        double RelayWatts(double carrier) => n > 0 ? Math.Clamp((Energy - m * carrier) / n, 0, _hardware.MaxWatts) : 0;
        Snrs SnrsAt(double carrier, double relay)
            => _budget.SnrsOf(gains, carrier, relay, 1 - least / carrier).Over(_usualRise);
        if (least >= most || Capacity.Joint(m, n, SnrsAt(most, RelayWatts(least))).EndToEnd <= toBeat)
        {
            return default;
        }

        Snrs strongest = SnrsAt(most, RelayWatts(most));
        Capacity top = Capacity.Joint(m, n, strongest);
        if (n == 0 || top.Hap <= top.Combined)
        {
            return new Plan(m, strongest, top.EndToEnd);
        }

        // Below this carrier the relay is at its peak already.
        double useful = Math.Clamp((Energy - n * _hardware.MaxWatts) / m, least, most);
        var (watts, rate) = GoldenSection.Maximum(
            carrier => Capacity.Joint(m, n, SnrsAt(carrier, RelayWatts(carrier))).Relayed, useful, most, CarrierSteps);
        return rate > top.EndToEnd
            ? new Plan(m, SnrsAt(watts, RelayWatts(watts)), rate)
            : new Plan(m, strongest, top.EndToEnd);
    }

    private double Bits(Plan plan)
    {
        if (_curveDb == 0 || plan.M == 0)
        {
            return _hardware.SymbolsPerSubframe * plan.Rate;
        }

        double Expected(double margin)
        {
            Snrs snrs = plan.Snrs.Over(Unit.FromDb((margin - UsualMargin) * _curveDb));
            return Normal.CDF(0, 1, margin) * Capacity.Joint(plan.M, _hardware.Subframes - plan.M, snrs).EndToEnd;
        }

        return _hardware.SymbolsPerSubframe
            * GoldenSection.Maximum(Expected, -WidestMargin, WidestMargin, MarginSteps).Value;
    }

    private readonly record struct Plan(int M, Snrs Snrs, double Rate);
}
