using MathNet.Numerics;
using RelayBc.Core.Coding;
using RelayBc.Hal.Settings;
using RelayBc.Inputs;
using McsTable = RelayBc.Core.Coding.Mcs;

namespace RelayBc.World.Codes;

/// <summary>
/// What to expect of the modem in one format, from its measured error curves. The baselines use this; the firmware's
/// blocks go through the modem itself.
/// </summary>
internal sealed record ModemFormat : Format
{
    // Of a DFT's clipping, under the noise that the format can bear.
    private const double HarmlessClippingDb = -15;
    private const double HeadroomStepDb = 1.5;

    private readonly int _n;
    private readonly int _symbols;
    private readonly bool _isDft;
    private readonly TagModulation _modulation;

    // The tag's own symbols, and the relay's, which are BPSK for an OOK tag.
    private readonly ErrorCurve _tag;
    private readonly ErrorCurve _relay;

    // A symbol's share of γRD in the deepest samples and in the others, and the share of symbols in the deepest.
    private readonly (double Deep, double Shallow, double DeepSymbols) _layers;

    public ModemFormat(DeviceSettings hardware, int m, int mcs)
        : base(m, McsTable.PayloadBits(mcs, m * (int)Math.Round(hardware.SymbolsPerSubframe)))
    {
        _n = hardware.Subframes - m;
        _symbols = m * (int)Math.Round(hardware.SymbolsPerSubframe);
        _isDft = hardware.RelayMapping == MappingKind.Dft;
        _modulation = McsTable.ModulationOf(mcs);
        TagModulation ofRelay = _modulation == TagModulation.Ook ? TagModulation.Bpsk : _modulation;
        int relayed = McsTable.Of(ofRelay, McsTable.CodeRateOf(mcs));
        (_tag, _relay) = (new ErrorCurve(mcs, layers: 1), new ErrorCurve(relayed, layers: 1));
        Mcs = mcs;
        MaxReflection = McsTable.MaxReflection(_modulation);

        int depth = _n > 0 && !_isDft ? (m - 1) / _n + 1 : 1;
        if (_n == 0 || (!_isDft && depth * BitsPerSymbol > int.Log2(hardware.RelayMaxPoints)))
        {
            MaxRelayWatts = 0;
            return;
        }

        MaxRelayWatts = hardware.MaxWatts / (_isDft ? DftHeadroom() : LayeredPeak(depth));
        double ShareAt(int layers) => _relay.NeededSnr / new ErrorCurve(relayed, layers).NeededSnr;
        _layers = depth > 1 ? (ShareAt(depth), ShareAt(depth - 1), depth * (m - (depth - 1.0) * _n) / m) : default;
    }

    private int BitsPerSymbol => McsTable.CodedBitsPerSymbol(_modulation);

    public override Chances ChancesAt(Snrs snrs)
    {
        double atHap = _tag.Chance(snrs.Hap, _symbols);
        double direct = _tag.Chance(snrs.Direct, _symbols);
        double combined = atHap > 0 && snrs.Relay > 0 ? _relay.Chance(CombinedSnr(snrs), _symbols) : 0;
        return new Chances(atHap, double.Lerp(direct, Math.Max(direct, combined), atHap));
    }

    /// <summary>The SNR of a single hop that does as well as both paths together.</summary>
    private double CombinedSnr(Snrs snrs)
    {
        snrs = snrs with { Direct = snrs.Direct * _relay.NeededSnr / _tag.NeededSnr };
        if (M <= _n || (_isDft && BitsPerSymbol > 1))
        {
            return snrs.Combined(M, _n);
        }

        return _isDft ? RealDftSnr(snrs) : LayeredSnr(snrs);
    }

    /// <summary>Real symbols meet half the noise, and a relayed bin covers its mirror too, at half the SNR.</summary>
    private double RealDftSnr(Snrs snrs)
    {
        int mirrored = Math.Min(_n - 1, M - _n);
        double ErrorOf(double relaySnr) => 1 / (1 + 2 * (snrs.Direct + relaySnr));
        double errors = (_n - mirrored) * ErrorOf(snrs.Relay)
            + 2 * mirrored * ErrorOf(snrs.Relay / 2)
            + (M - _n - mirrored) * ErrorOf(0);
        return (M / errors - 1) / 2;
    }

    /// <summary>Samples of two depths are averaged by the exponential effective SNR mapping (EESM).</summary>
    private double LayeredSnr(Snrs snrs)
    {
        double scale = _modulation == TagModulation.Qam16 ? 10 : BitsPerSymbol;
        double shallowLead = (_layers.Shallow - _layers.Deep) * snrs.Relay / scale;
        double errors = double.Lerp(Math.Exp(-shallowLead), 1, _layers.DeepSymbols);
        return snrs.Direct + _layers.Deep * snrs.Relay - scale * Math.Log(errors);
    }

    /// <summary>The power of the highest sample over the mean.</summary>
    private double LayeredPeak(int depth)
    {
        int bits = depth * BitsPerSymbol;
        (double i, double q) = (1 << (bits + 1) / 2, 1 << bits / 2);
        double corner = 3 * ((i - 1) * (i - 1) + (q - 1) * (q - 1)) / (i * i + q * q - 2);

        // Where M < N, the symbols with the fewest copies are sent the strongest.
        return M < _n ? corner * _n / M / (_n / M) : corner;
    }

    /// <summary>A DFT's samples are nearly Gaussian, and clipping those at h leaves e^−h − √(πh)·erfc(√h).</summary>
    private double DftHeadroom()
    {
        double harmless = Unit.FromDb(HarmlessClippingDb) / _relay.NeededSnr;
        double h = 1;
        while (Math.Exp(-h) - Math.Sqrt(Math.PI * h) * SpecialFunctions.Erfc(Math.Sqrt(h)) > harmless)
        {
            h *= Unit.FromDb(HeadroomStepDb);
        }

        return h;
    }
}
