using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;
using RelayBc.Inputs;

namespace RelayBc.World.Codes;

/// <summary>The tag has a few rates, and each needs an SNR.</summary>
internal sealed class ListedRates(DeviceSettings hardware) : FiniteCoding(hardware.Subframes)
{
    // Keeps a product that should be whole from being floored to one bit less.
    private const double RoundingSlackBits = 1e-9;

    public override IEnumerable<TagRate> Rates
        => hardware.Rates.Chunk(2).Select(rate => new TagRate(rate[0], Unit.FromDb(rate[1])));

    public override Format? FormatOf(Schedule schedule) => Array.Find(
        FormatsAt(schedule.Allocation.CarrierSubframes), format => format.PayloadBits == schedule.PayloadBits);

    protected override IEnumerable<Format> List(int m)
        => Rates.Select(rate => FormatFor(m, rate.BitsPerSymbol, rate.NeededSnr));

    private Format FormatFor(int m, double bitsPerSymbol, double neededSnr)
    {
        int n = hardware.Subframes - m;
        double bits = Math.Floor(m * hardware.SymbolsPerSubframe * bitsPerSymbol + RoundingSlackBits);
        return hardware.JointDecoding
            ? new JointFormat(m, n, (int)bits, bitsPerSymbol, Gap: neededSnr / (Math.Pow(2, bitsPerSymbol) - 1))
            : new LinearFormat(m, n, (int)bits, neededSnr);
    }

    /// <summary>It is judged with the noise raised by the rate's own distance from Shannon's bound.</summary>
    private sealed record JointFormat(int M, int N, int PayloadBits, double BitsPerSymbol, double Gap)
        : Format(M, PayloadBits)
    {
        public override Chances ChancesAt(Snrs snrs)
            => Chances.Within(Capacity.Joint(M, N, snrs.Over(Gap)), BitsPerSymbol * M);
    }

    private sealed record LinearFormat(int M, int N, int PayloadBits, double NeededSnr) : Format(M, PayloadBits)
    {
        public override Chances ChancesAt(Snrs snrs)
        {
            bool atHap = snrs.Hap >= NeededSnr;
            return Chances.Sharp(atHap, (atHap ? snrs.Combined(M, N) : snrs.Direct) >= NeededSnr);
        }
    }
}
