using RelayBc.Hal.Settings;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Codes;
using RelayBc.World.Physics;

namespace RelayBc.World.Baselines;

/// <summary>What a profile allows on any channel, and the keys that leave it unable to serve a tag.</summary>
internal sealed class HardwareLimits
{
    // In blocks. A time that is a whole number of them must not be rounded to the one before.
    private const double Nudge = 1e-6;

    // More would take an SNR of 270 dB, which no profile can have.
    private const double MostBitsPerSymbol = 90;

    private readonly Profile _profile;
    private readonly DeviceSettings _hardware;
    private readonly Coding _coding;

    // The most subframes for which a block's energy pays for a carrier.
    private readonly int _longestCarrier;

    public HardwareLimits(Profile profile)
    {
        (_profile, _hardware) = (profile, profile.Settings);
        _coding = Coding.Of(_hardware);
        var grid = new ScheduleGrid(_hardware);
        StrongestCarrierWatts = grid.Carrier(m: 1, stepsDown: 0);
        _longestCarrier = Enumerable.Range(1, _hardware.Subframes).LastOrDefault(m => grid.Carrier(m, 0) > 0);
    }

    public double StrongestCarrierWatts { get; }

    /// <summary>Zero if β is continuous.</summary>
    public double FaintestBeta => _hardware.ReflectionStates.FirstOrDefault(beta => beta > 0);

    /// <summary>The share of blocks that can hold a payload, between the rests and the waking after each.</summary>
    public double AirShare => _hardware.Air.AreSet
        ? Math.Max(0, BurstBlocks - BlocksToWake(WakeSecondsAfterRest)) / (BurstBlocks + RestBlocks)
        : 1;

    private double BurstBlocks => _hardware.Air.BurstBlocks(_hardware.BlockSeconds);

    private double RestBlocks => _hardware.Air.RestBlocks(_hardware.BlockSeconds);

    private double ColdSeconds => Math.Max(_hardware.WakeSeconds, _hardware.ColdStartSeconds);

    private double WakeSecondsAfterRest
        => RestBlocks * _hardware.BlockSeconds >= TagSupply.ColdAfterSeconds ? ColdSeconds : _hardware.WakeSeconds;

    private string LevelKeys => _hardware.PowerLevels.Length > 0 ? "power.levels" : "power.min";

    /// <summary>Why no channel would let this profile serve a tag; null if one would.</summary>
    public string? Conflict() => PowerConflict() ?? FormatConflict() ?? WakeConflict() ?? LifetimeConflict();

    private double BlocksToWake(double seconds)
    {
        double carrierSeconds = _longestCarrier * _hardware.BlockSeconds / _hardware.Subframes;
        return seconds > 0 ? Math.Floor(seconds / carrierSeconds + Nudge) + 1 : 0;
    }

    private string? PowerConflict()
    {
        if (_longestCarrier == 0)
        {
            return $"power.max, power.step and {LevelKeys} leave no level under {_hardware.NewPowerGrid().Least:G4} W, "
                + $"and power.average allows one subframe only {_hardware.Subframes * _hardware.AverageWatts:G4} W";
        }

        double keptWatts = (1 - FaintestBeta) * StrongestCarrierWatts;
        return keptWatts <= _profile.TagInputWatts
            ? $"tag.circuit and the harvester need an input of {_profile.TagInputWatts:G4} W, and power.max, "
                + $"power.average and tag.beta_states leave {keptWatts:G4} W even with no path loss"
            : null;
    }

    private string? FormatConflict()
    {
        if (_coding is not FiniteCoding finite)
        {
            double symbols = _longestCarrier * _hardware.SymbolsPerSubframe;
            return symbols < 1 / MostBitsPerSymbol
                ? $"link.block and link.bandwidth give a block {symbols:G3} symbols, too few for one bit"
                : null;
        }

        string rates = _hardware.HasModem ? "modem.tag_modulations" : "tag.rates";
        Format[] formats = finite.FormatsAt(_longestCarrier);
        if (formats.Length == 0)
        {
            string keys = _longestCarrier < _hardware.Subframes
                ? $"link.block, link.bandwidth, {LevelKeys} and power.average"
                : "link.block and link.bandwidth";
            return $"{keys} give the tag {_longestCarrier * _hardware.SymbolsPerSubframe:G4} symbols in a block, "
                + $"which with {rates} hold no bit{(_hardware.HasModem ? " beside the CRC" : "")}";
        }

        double cap = formats.Max(format => format.MaxReflection);
        return FaintestBeta > cap
            ? $"tag.beta_states has nothing under {FaintestBeta:G4}, and {rates} allows a beta of at most {cap:G3}"
            : null;
    }

    /// <summary>The first start is a cold one, and must fit a burst too, though its payload can wait.</summary>
    private string? WakeConflict()
    {
        AirRules air = _hardware.Air;
        if (!air.AreSet || (AirShare > 0 && BlocksToWake(ColdSeconds) <= BurstBlocks))
        {
            return null;
        }

        double seconds = AirShare > 0 ? ColdSeconds : WakeSecondsAfterRest;
        string wakeKey = seconds > _hardware.WakeSeconds ? "tag.cold_start" : "tag.wake_time";
        string airKeys = (air.DutyCycle < 1, air.MaxOnSeconds > 0) switch
        {
            (true, true) => "air.max_on_time, air.duty_cycle and air.duty_window allow",
            (true, false) => "air.duty_cycle and air.duty_window allow",
            _ => "air.max_on_time allows",
        };
        return $"{airKeys} bursts of {BurstBlocks} block(s), and {wakeKey} needs {BlocksToWake(seconds)} of carrier "
            + "before the first payload";
    }

    private string? LifetimeConflict()
    {
        double latencyBlocks = _profile.Scenario.LinkLatencySeconds / _hardware.BlockSeconds;
        return latencyBlocks + Nudge >= _hardware.LifetimeBlocks
            ? $"scenario.link_latency is {latencyBlocks:G4} blocks, so every schedule has outlived "
                + "controller.lifetime_blocks when it arrives"
            : null;
    }
}
