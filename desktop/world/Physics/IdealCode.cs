using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;

namespace RelayBc.World.Physics;

/// <summary>Any payload can be sent, and it arrives if it is within the mutual information.</summary>
internal sealed class IdealCode(DeviceSettings hardware) : Coding(hardware)
{
    public override bool Has(int m, int payloadBits) => true;

    public override Decoded Decode(int m, int payloadBits, Snrs snrs)
        => Within(Capacity.Joint(m, Hardware.Subframes - m, snrs), payloadBits);

    public override PayloadYield BestPayload(int m, ReadOnlySpan<Snrs> blocks)
    {
        double symbols = Hardware.SymbolsPerSubframe;
        Span<int> carried = stackalloc int[blocks.Length];
        for (int i = 0; i < blocks.Length; i++)
        {
            double bits = symbols * Capacity.Joint(m, Hardware.Subframes - m, blocks[i]).EndToEnd;
            carried[i] = (int)Math.Min(bits, Schedule.MaxPayloadBits);
        }

        carried.Sort();
        PayloadYield best = default;
        for (int i = 0; i < carried.Length; i++)
        {
            double bits = (double)carried[i] * (carried.Length - i);
            best = bits > best.Bits ? new PayloadYield(carried[i], bits) : best;
        }

        return best;
    }
}
