using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using RelayBc.Inputs;

namespace RelayBc.Simulator.Symbols;

/// <summary>Error rates at one SNR. The last two are the relayed rate through an amplifier that clips.</summary>
internal sealed record ErrorPoint(
    double SnrDb, ErrorRates Measured, ErrorRates Theory, double Clipped, double BackedOff);

/// <summary>One plan's error rates as the noise varies, so that the three SNRs keep their ratios.</summary>
internal sealed class ErrorStudy
{
    private readonly Matrix<Complex> _mapping;
    private readonly Qam _qam;
    private readonly int _seed;
    private readonly double _hapLead;
    private readonly double _relayLeadPerWatt;

    /// <summary>With no back-off given, the one studied is the measured peak-to-mean ratio.</summary>
    public ErrorStudy(Link link, Allocation plan, Qam qam, double backoffDb, int seed)
    {
        (_qam, _seed, MaxWatts, RelayWatts) = (qam, seed, link.MaxWatts, plan.RelayWatts);
        _mapping = SymbolLink.OptimalMapping(plan.CarrierSubframes, plan.RelaySubframes);
        _hapLead = link.TagToHapSnr / link.TagToReceiverSnr;
        _relayLeadPerWatt = link.HapToReceiverSnr / (link.TagToReceiverSnr * plan.Reflection * plan.CarrierWatts);
        Peaks = new RelayPeaks(_mapping, qam, seed);
        BackoffDb = backoffDb > 0 ? backoffDb : Math.Ceiling(10 * Math.Round(Math.Abs(Peaks.PeakToMeanDb), 6)) / 10;

        // From where the HAP fails to where the direct link does not.
        double lowest = -2 * Math.Round(Math.Clamp(Unit.ToDb(_hapLead), 4, 40) / 2);
        SnrsDb = Generate.LinearRange(lowest, 2, 8 + 6 * Math.Log2(qam.Levels));
    }

    public double[] SnrsDb { get; }

    public RelayPeaks Peaks { get; }

    public double MaxWatts { get; }

    public double RelayWatts { get; }

    public double BackoffDb { get; }

    public double BackedOffWatts => Math.Min(RelayWatts, MaxWatts / Unit.FromDb(BackoffDb));

    /// <summary>The three amplifiers meet the same symbols and the same noise.</summary>
    public ErrorPoint Measure(int index, long symbols, CancellationToken cancel)
    {
        double snr = Unit.FromDb(SnrsDb[index]);
        long blocks = (symbols + _mapping.ColumnCount - 1) / _mapping.ColumnCount;
        SymbolLink At(double relayWatts, double peakWatts)
        {
            double driveWatts = relayWatts / Peaks.PowerGain;
            return new(_mapping, snr, snr * _hapLead, snr * _relayLeadPerWatt * driveWatts, _seed ^ (index << 20))
            {
                Headroom = peakWatts / driveWatts,
            };
        }

        SymbolLink linear = At(RelayWatts, double.PositiveInfinity);
        return new ErrorPoint(
            SnrsDb[index],
            linear.Measure(_qam, blocks, cancel),
            linear.Theory(_qam),
            At(RelayWatts, MaxWatts).Measure(_qam, blocks, cancel).Relayed,
            At(BackedOffWatts, MaxWatts).Measure(_qam, blocks, cancel).Relayed);
    }
}
