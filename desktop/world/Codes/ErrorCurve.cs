using MathNet.Numerics.Distributions;
using RelayBc.Core.Coding;
using RelayBc.Inputs;
using RelayBc.Modem.Measuring;

namespace RelayBc.World.Codes;

/// <summary>
/// The modem's block error rate against SNR: a normal distribution in dB, through the two measured points.
/// </summary>
internal sealed class ErrorCurve
{
    // Beyond so many deviations a block is as good as certain to be lost, or to arrive.
    private const int Reach = 5;
    private const int StepsPerDeviation = 32;

    private static readonly short[] AtTenPercent = MeasuredSnr.AtTenPercent();
    private static readonly short[] AtOnePercent = MeasuredSnr.AtOnePercent();

    // The searches evaluate millions of chances, and a table is several times quicker than the error function.
    private static readonly double[] LogChances =
    [
        .. Enumerable.Range(-Reach * StepsPerDeviation, 2 * Reach * StepsPerDeviation + 2)
            .Select(step => Math.Log(Normal.CDF(0, 1, (double)step / StepsPerDeviation))),
    ];

    private readonly double _lowestSnr;
    private readonly double _highestSnr;
    private readonly double _stepsPerNat;

    /// <param name="mcs">The modulation and code rate.</param>
    /// <param name="layers">The symbols in a relayed sample; 1 for a single hop.</param>
    public ErrorCurve(int mcs, int layers)
    {
        var row = new SnrRow((Modem.Blocks.TagModulation)Mcs.ModulationOf(mcs), layers);
        int at = SnrTable.Rows.Index().First(known => known.Item == row).Index * Mcs.CodeRates + Mcs.CodeRateOf(mcs);
        (double tenDb, double oneDb) =
            (AtTenPercent[at] / MeasuredSnr.UnitsPerDb, AtOnePercent[at] / MeasuredSnr.UnitsPerDb);
        double deviationDb = (oneDb - tenDb) / (Normal.InvCDF(0, 1, 0.99) - Normal.InvCDF(0, 1, 0.9));
        double medianDb = tenDb - Normal.InvCDF(0, 1, 0.9) * deviationDb;
        NeededSnr = Unit.FromDb(tenDb);
        _lowestSnr = Unit.FromDb(medianDb - Reach * deviationDb);
        _highestSnr = Unit.FromDb(medianDb + Reach * deviationDb);
        _stepsPerNat = 2 * Reach * StepsPerDeviation / Math.Log(_highestSnr / _lowestSnr);
    }

    /// <summary>At which a tenth of the blocks is lost.</summary>
    public double NeededSnr { get; }

    /// <summary>The chance that a block arrives. A longer one has as many more chances to fail.</summary>
    public double Chance(double snr, int symbols)
    {
        if (snr <= _lowestSnr || snr >= _highestSnr)
        {
            return snr <= _lowestSnr ? 0 : 1;
        }

        double place = Math.Log(snr / _lowestSnr) * _stepsPerNat;
        int below = (int)place;
        double logChance = double.Lerp(LogChances[below], LogChances[below + 1], place - below);
        return Math.Exp(logChance * symbols / MeasuredSnr.Symbols);
    }
}
