using MathNet.Numerics.Statistics;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;
using RelayBc.Inputs;

namespace RelayBc.Bench.RadioCheck;

/// <summary>The rules of the gains. The true channel is unknown, so they hold for any channel.</summary>
internal sealed class GainRules(Survey survey, Plans plans, DeviceSettings hardware)
{
    /// <summary>No path between two antennas loses less.</summary>
    private const double LeastPathLossDb = 3;

    /// <summary>No pilot is heard this far under the noise.</summary>
    private const double DeepestPilotDb = 40;

    /// <summary>Over twice the median step of g² when each block has a Rayleigh fade of its own.</summary>
    private const double WildestFadingDb = 25;

    /// <summary>The first blocks of a visit may still carry the receiver's news of the one before.</summary>
    private const int SettledBlocks = 3;

    private const int MinPairs = 8;
    private const double ToleratedShiftDb = 1;
    private const double StandardErrorsToFail = 5;

    private static readonly Gain RoundTrip = new("g²", report => report.RoundTripLoss);
    private static readonly Gain Cascade = new("g·d", report => report.CascadeLoss);
    private static readonly Gain Relay = new("r", report => report.RelayLoss);
    private static readonly Gain[] Gains = [RoundTrip, Cascade, Relay];

    private IEnumerable<Heard> GoodBlocks
        => survey.Visits.Where(visit => visit.Plan == plans.Good).SelectMany(visit => visit.Reports);

    public Verdict Plausible()
    {
        int claims = GoodBlocks.Count(heard => heard.ClaimsNoLoss);
        if (claims > GoodBlocks.Count() / 2)
        {
            return Verdict.Fail($"{claims} of {GoodBlocks.Count()} reports had a valid gain with a loss of 0");
        }

        string seen = string.Join(", ", Gains
            .Where(gain => !double.IsNaN(MedianDb(gain)))
            .Select(gain => $"{gain.Name} {MedianDb(gain):F1} dB"));
        if (seen.Length == 0)
        {
            return Verdict.NotTried("no gain was valid");
        }

        // A gain that was never valid is NaN, which meets none of these.
        double tagLossDb = MedianDb(RoundTrip) / 2;
        double audibleDb = Unit.ToDb(hardware.MaxWatts / hardware.NoiseWatts) + DeepestPilotDb;
        string? fault = tagLossDb < LeastPathLossDb ? "g is too strong for a path between antennas"
            : MedianDb(Relay) < LeastPathLossDb ? "r is too strong for a path between antennas"
            : MedianDb(RoundTrip) > audibleDb ? "g² is too weak to have been measured"
            : MedianDb(Cascade) - tagLossDb < LeastPathLossDb ? "d is too strong for a path between antennas"
            : Gains.Any(gain => MedianJumpDb(gain) > WildestFadingDb) ? "they jump more than any fading can"
            : null;
        return fault == null ? Verdict.Pass($"losses of {seen}") : Verdict.Fail($"losses of {seen}: {fault}");
    }

    public Verdict IgnorePower() => plans.Weaker is { } weaker
        ? Ignore("the power", weaker, Unit.ToDb(weaker.CarrierWatts / plans.Good.CarrierWatts))
        : Verdict.NotTried("the hardware has no power of half the check's or less");

    public Verdict IgnoreBeta() => plans.Brighter is { } brighter
        ? Ignore("β", brighter, Unit.ToDb(brighter.Beta / plans.Good.Beta), except: Relay)
        : Verdict.NotTried("the tag has no two values of β far enough apart");

    /// <summary>NaN unless every block has the gain: a tag that answers only in good fades would bias it.</summary>
    private static double MeanDb(Gain gain, Visit? visit)
    {
        int[] losses = [.. (visit?.Reports ?? []).TakeLast(SettledBlocks).Select(heard => gain.Loss(heard.Report))];
        return losses.Length == 0 || losses.Contains(Report.NoLoss) ? double.NaN : losses.Average() / Report.UnitsPerDb;
    }

    private double MedianDb(Gain gain) => LossesDb(gain).Median();

    private double MedianJumpDb(Gain gain)
        => LossesDb(gain).Zip(LossesDb(gain).Skip(1), (earlier, later) => Math.Abs(later - earlier)).Median();

    private IEnumerable<double> LossesDb(Gain gain) => GoodBlocks
        .Select(heard => gain.Loss(heard.Report))
        .Where(loss => loss != Report.NoLoss)
        .Select(loss => loss / Report.UnitsPerDb);

    /// <summary>A shift fails if fading cannot explain it, and passes if fading cannot be hiding the step.</summary>
    private Verdict Ignore(string what, Plan changed, double stepDb, Gain? except = null)
    {
        string change = $"when {what} moved by {stepDb:+0.0;-0.0} dB";
        List<string> steady = [];
        foreach (Gain gain in Gains.Where(gain => gain != except))
        {
            double[] shifts = [.. survey.Cycles.Select(cycle => ShiftDb(gain, cycle, changed)).Where(double.IsFinite)];
            if (shifts.Length < Math.Max(MinPairs, survey.Cycles.Count / 2))
            {
                continue;
            }

            double shift = shifts.Mean();
            double error = shifts.StandardDeviation() / Math.Sqrt(shifts.Length);
            if (Math.Abs(shift) > Math.Max(ToleratedShiftDb, StandardErrorsToFail * error))
            {
                return Verdict.Fail($"{gain.Name} moved by {shift:+0.0;-0.0} dB {change}");
            }

            if (Math.Abs(shift) + StandardErrorsToFail * error < Math.Abs(stepDb))
            {
                steady.Add(gain.Name);
            }
        }

        return steady.Count > 0
            ? Verdict.Pass($"{string.Join(", ", steady)} stayed {change}")
            : Verdict.NotTried("no gain was valid and steady for long enough to tell");
    }

    private double ShiftDb(Gain gain, Visit[] cycle, Plan changed)
        => MeanDb(gain, cycle.FirstOrDefault(visit => visit.Plan == plans.Good))
            - MeanDb(gain, cycle.FirstOrDefault(visit => visit.Plan == changed));

    private sealed record Gain(string Name, Func<Report, int> Loss);
}
