using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Codes;
using RelayBc.World.Physics;

namespace RelayBc.World.Baselines;

/// <summary>
/// The schedule with the most bits to be expected in one known block, for a tag with listed rates or a modem. It is a
/// branch and bound over the formats, and over the hardware's carriers within each.
/// </summary>
internal sealed class BestFormatSearch(Profile profile, FiniteCoding coding)
{
    // A branch that cannot add this share is not searched.
    private const double Tolerance = 1e-3;

    // A soft error curve is summed in steps of half a deviation.
    private const int CurveStepsEachWay = 6;

    private readonly ScheduleGrid _grid = new(profile.Settings);
    private readonly LinkBudget _budget = new(profile);
    private readonly (double NoiseRise, double Weight)[] _luck = Luck(profile.Scenario.Flaws.ErrorCurveDb);
    private readonly Format[] _formats =
    [
        .. Enumerable.Range(1, profile.Settings.Subframes)
            .SelectMany(coding.FormatsAt)
            .OrderByDescending(format => format.PayloadBits),
    ];

    private Format? _lastFormat;
    private BestFixed _best = new(null, 0);

    public BestFixed Find(Gains gains)
    {
        _best = new BestFixed(null, 0);

        // The last block's format is tried first, so that its bits rule out most others.
        Format? likeliest = _lastFormat;
        foreach (Format format in likeliest == null ? _formats : _formats.Prepend(likeliest))
        {
            if (format.PayloadBits <= _best.Bits * (1 + Tolerance))
            {
                continue;
            }

            Search(gains, format, strongest: 0, weakest: _grid.StepsDownTo(format.M, _budget.WakeWatts(gains)));
        }

        return _best;
    }

    private static (double, double)[] Luck(double curveDb)
    {
        int steps = curveDb > 0 ? CurveStepsEachWay : 0;
        double[] deviations = [.. Enumerable.Range(-steps, 2 * steps + 1).Select(step => step / 2.0)];
        double total = deviations.Sum(Density);
        return [.. deviations.Select(z => (Unit.FromDb(z * curveDb), Density(z) / total))];

        static double Density(double z) => Math.Exp(-z * z / 2);
    }

    /// <summary>No carrier in the range beats the strongest of them, with the relay that the weakest allows.</summary>
    private void Search(Gains gains, Format format, int strongest, int weakest)
    {
        double carrier = _grid.Carrier(format.M, strongest);
        double beta = _grid.Reflection(Math.Min(format.MaxReflection, _budget.MostReflection(gains, carrier)));
        if (weakest < strongest || beta == 0)
        {
            return;
        }

        double relay = _grid.Relay(format.M, _grid.Carrier(format.M, weakest), format.MaxRelayWatts);
        Snrs snrs = _budget.SnrsOf(gains, carrier, relay, beta);
        double bits = 0;
        foreach (var (noiseRise, weight) in _luck)
        {
            bits += weight * format.PayloadBits * format.ChancesAt(snrs.Over(noiseRise)).AtReceiver;
        }

        if (bits <= _best.Bits * (1 + Tolerance))
        {
            return;
        }

        if (strongest == weakest)
        {
            _best = new BestFixed(FixedSchedule.Of(tag: 0, format, carrier, relay, beta), bits);
            _lastFormat = format;
            return;
        }

        int middle = (strongest + weakest) / 2;
        Search(gains, format, strongest, middle);
        Search(gains, format, middle + 1, weakest);
    }
}
