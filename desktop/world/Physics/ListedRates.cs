using RelayBc.Hal.Settings;
using RelayBc.Inputs;

namespace RelayBc.World.Physics;

/// <summary>The tag has a few rates. Each is judged with the noise raised by its own distance from the bound.</summary>
internal sealed class ListedRates(DeviceSettings hardware) : Coding(hardware)
{
    // Keeps a product that should be whole from being floored to one bit less.
    private const double RoundingSlackBits = 1e-9;

    private readonly Rate[] _rates = [.. hardware.Rates.Chunk(2).Select(pair => new Rate(pair[0], pair[1]))];

    public override bool Has(int m, int payloadBits) => RateOf(m, payloadBits) != null;

    public override Decoded Decode(int m, int payloadBits, Snrs snrs)
        => RateOf(m, payloadBits) is { } rate ? Decode(m, rate, snrs) : default;

    public override PayloadYield BestPayload(int m, ReadOnlySpan<Snrs> blocks)
    {
        PayloadYield best = default;
        foreach (Rate rate in _rates)
        {
            int payloadBits = PayloadBits(m, rate);
            double bits = 0;
            foreach (Snrs snrs in blocks)
            {
                bits += Decode(m, rate, snrs).AtReceiver ? payloadBits : 0;
            }

            best = bits > best.Bits ? new PayloadYield(payloadBits, bits) : best;
        }

        return best;
    }

    private Decoded Decode(int m, Rate rate, Snrs snrs) => Within(
        Capacity.Joint(m, Hardware.Subframes - m, snrs.Over(rate.Gap)),
        rate.BitsPerSymbol * m * Hardware.SymbolsPerSubframe);

    private Rate? RateOf(int m, int payloadBits) => Array.Find(_rates, rate => PayloadBits(m, rate) == payloadBits);

    private int PayloadBits(int m, Rate rate)
        => (int)Math.Floor(m * Hardware.SymbolsPerSubframe * rate.BitsPerSymbol + RoundingSlackBits);

    private sealed record Rate(double BitsPerSymbol, double NeededDb)
    {
        public double Gap { get; } = Unit.FromDb(NeededDb) / (Math.Pow(2, BitsPerSymbol) - 1);
    }
}
