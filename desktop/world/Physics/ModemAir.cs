using RelayBc.Core.Coding;
using RelayBc.Hal.Settings;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.Modem.Air;
using RelayBc.Modem.Blocks;
using RelayBc.World.Codes;
using TagModulation = RelayBc.Modem.Blocks.TagModulation;

namespace RelayBc.World.Physics;

/// <summary>Sends a block through the modem as samples, with a random payload, and reads its pilots.</summary>
internal sealed class ModemAir(Profile profile, FlawDraws draws, int seed)
{
    // Over the strongest signal and the noise, so that no code survives it.
    private const double InterferenceRatio = 100;

    private readonly DeviceSettings _hardware = profile.Settings;
    private readonly Scenario _world = profile.Scenario;
    private readonly LinkBudget _budget = new(profile);
    private readonly ModemLink _link = new(seed ^ 0x30DE3);
    private readonly int _probeMcs = Mcs.Of(ModemCode.ModulationsOf(profile.Settings).First(), codeRate: 0);

    /// <summary>Raised while the link still holds the block's samples.</summary>
    public event Action<BlockFormat, ModemLink, BlockResult>? Sent;

    /// <param name="block">What is sent, and how the tag stands.</param>
    /// <param name="gains">The tag's.</param>
    /// <param name="tagSendsPilot">Whether the tag reflects at all.</param>
    public OnAir Send(OnAir block, Gains gains, bool tagSendsPilot)
    {
        // A receiver that hears no relay may measure r from the carrier.
        bool relays = block.RelayWatts > 0;
        double measuredWatts = relays ? block.RelayWatts : block.CarrierWatts;
        Snrs snrs = _budget.ThermalSnrs(gains, block.CarrierWatts, measuredWatts, block.Beta).Over(draws.NoiseRise);
        BlockFormat format = FormatOf(block);
        BlockResult result = _link.Send(format, ChannelOf(block, snrs, tagSendsPilot));
        Sent?.Invoke(format, _link, result);

        bool relayHeard = relays ? result.RelayPilotHeard : !draws.Jams(InterferenceTarget.Pilot);
        double relaySnr = relays ? result.HapToReceiverSnr : result.CarrierToReceiverSnr;
        static double Ratio(double estimate, double truth) => truth > 0 ? estimate / truth : 0;
        return block with
        {
            TagAnswered = result.PilotHeard,
            HapDecoded = result.HapCrcPassed,
            BitsDelivered = result.Delivered ? block.BitsSent : 0,
            UndetectedError = result.UndetectedError,
            Pilots = new PilotReadings(
                Ratio(result.TagToHapSnr, snrs.Hap),
                Ratio(result.TagToReceiverSnr, snrs.Direct),
                relayHeard ? Ratio(relaySnr, snrs.Relay) : 0),
        };
    }

    private BlockFormat FormatOf(OnAir block)
    {
        int mcs = block.BitsSent > 0 ? block.Mcs : _probeMcs;
        return new BlockFormat(
            (TagModulation)Mcs.ModulationOf(mcs),
            (CodeRate)Mcs.CodeRateOf(mcs),
            block.M,
            block.N,
            (int)Math.Round(_hardware.SymbolsPerSubframe),
            (RelayMapping)_hardware.RelayMapping)
        {
            Pilots = _world.Pilots,
            RelayIsOff = block.RelayWatts == 0,
            IsProbe = !block.PayloadSent,
        };
    }

    private BlockChannel ChannelOf(OnAir block, Snrs snrs, bool tagSendsPilot)
    {
        bool relays = block.RelayWatts > 0;
        double leakage = _budget.Leakage(block.CarrierWatts);
        double jamming = draws.Jammed ? InterferenceRatio : 0;
        return new BlockChannel(Math.Sqrt(snrs.Hap), Math.Sqrt(snrs.Direct), relays ? Math.Sqrt(snrs.Relay) : 0)
        {
            CarrierToReceiver = !relays && _world.RelayEstimate == RelayEstimate.Always ? Math.Sqrt(snrs.Relay) : 0,
            Headroom = _hardware.MaxWatts / block.RelayWatts,
            Leakage = leakage,
            RelayDistortion = _budget.Distortion * draws.NoiseRise,
            DriftRadiansPerSymbol = double.DegreesToRadians(_world.PhaseDriftDegrees),
            InterferenceAtHap = draws.Jams(InterferenceTarget.Receiver) ? 0 : jamming * (1 + leakage + snrs.Hap),
            InterferenceAtReceiver = jamming * (1 + snrs.Direct + snrs.Relay),
            InterferenceHitsPilots = draws.Jams(InterferenceTarget.Pilot),
            TagSymbolsSent = tagSendsPilot ? int.MaxValue : 0,
        };
    }
}
