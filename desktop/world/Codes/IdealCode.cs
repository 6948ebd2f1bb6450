using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;

namespace RelayBc.World.Codes;

/// <summary>Any payload can be sent, and it arrives if it is within the mutual information.</summary>
internal sealed class IdealCode(DeviceSettings hardware) : Coding
{
    public override Format FormatOf(Schedule schedule)
        => new IdealFormat(schedule.Allocation.CarrierSubframes, schedule.PayloadBits, hardware);

    public override FormatYield BestFormat(Allocation plan, ReadOnlySpan<Snrs> blocks, double toBeat = 0)
    {
        double symbols = hardware.SymbolsPerSubframe;
        Span<int> carried = stackalloc int[blocks.Length];
        for (int i = 0; i < blocks.Length; i++)
        {
            double bits = symbols * Capacity.Joint(plan.CarrierSubframes, plan.RelaySubframes, blocks[i]).EndToEnd;
            carried[i] = (int)Math.Min(bits, Schedule.MaxPayloadBits);
        }

        carried.Sort();
        int payloadBits = 0;
        for (int i = 0; i < carried.Length; i++)
        {
            double bits = (double)carried[i] * (carried.Length - i);
            (payloadBits, toBeat) = bits > toBeat ? (carried[i], bits) : (payloadBits, toBeat);
        }

        return payloadBits > 0 ? new(new IdealFormat(plan.CarrierSubframes, payloadBits, hardware), toBeat) : default;
    }

    private sealed record IdealFormat(int M, int PayloadBits, DeviceSettings Hardware) : Format(M, PayloadBits)
    {
        public override Chances ChancesAt(Snrs snrs) => Chances.Within(
            Capacity.Joint(M, Hardware.Subframes - M, snrs), PayloadBits / Hardware.SymbolsPerSubframe);
    }
}
