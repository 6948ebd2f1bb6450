using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;

namespace RelayBc.Inputs.Profiles;

/// <summary>
/// What a chip's pins and UART can do. Wiring that fails here would cut the board off from `provision`.
/// </summary>
internal static class Wiring
{
    public static SettingsProblem? FindProblem(string target, DeviceSettings settings)
    {
        // The S2 and the C, H and P series have other pins, which are not known here.
        string[] words = target.Split('_');
        bool namesSeries = words is [_, ['C' or 'H' or 'P' or 'S', >= '0' and <= '9', ..], ..];
        if (words[0] != "ESP32" || (namesSeries && words[1] != "S3"))
        {
            return new(
                "board.target",
                "must be a nanoff target for an ESP32 or an ESP32-S3, such as ESP32_PSRAM_REV3 or ESP32_S3_QUAD");
        }

        foreach (var (key, pin, output) in Pins(settings))
        {
            if (!IsFree(target, pin, output))
            {
                return new(
                    $"board.{key}",
                    $"is absent, input-only, or taken by the flash, the PSRAM or the debugger on {target}");
            }
        }

        // Ten bits a byte, and half the block is left for the solve.
        double leastBaud = 2 * 10 * (Wire.RequestLength + Wire.ReplyLength) / settings.BlockSeconds;
        return settings.Baud < leastBaud
            ? new("board.baud", $"must be at least {leastBaud:F0} to carry a report and a schedule in half a block")
            : null;
    }

    /// <summary>The first pin that the chip reads at reset, as its key and the harm that a wire on it can do.</summary>
    public static (string Key, string Harm)? FindStrappingPin(string target, DeviceSettings settings)
    {
        foreach (var (key, pin, _) in Pins(settings))
        {
            string? chooses = (IsS3(target), pin) switch
            {
                (_, 0) or (false, 2) or (true, 46) => "the boot mode",
                (false, 12) or (true, 45) => "the flash's voltage",
                _ => null,
            };
            if (chooses != null)
            {
                return ($"board.{key}", $"GPIO{pin} is a strapping pin on {target}: its level at reset sets {chooses}, "
                    + "so a wire on it can keep the board from starting or being flashed");
            }
        }

        return null;
    }

    private static bool IsS3(string target) => target.Contains("_S3", StringComparison.Ordinal);

    private static IEnumerable<(string Key, int Pin, bool Output)> Pins(DeviceSettings settings)
    {
        yield return ("rx_pin", settings.ReceivePin, false);
        yield return ("tx_pin", settings.TransmitPin, true);
        yield return ("heartbeat_pin", settings.HeartbeatPin, true);
        if (settings.HasServicePort)
        {
            yield return ("service_rx_pin", settings.ServiceReceivePin, false);
            yield return ("service_tx_pin", settings.ServiceTransmitPin, true);
        }
    }

    private static bool IsFree(string target, int pin, bool output)
    {
        if (IsS3(target))
        {
            bool isOctalPsramPin = target.Contains("OCTAL", StringComparison.Ordinal) && pin is >= 33 and <= 37;
            return pin is not (19 or 20 or (>= 22 and <= 32) or 43 or 44) && !isOctalPsramPin;
        }

        return pin is not (1 or 3 or (>= 6 and <= 11) or 20 or 24 or (>= 28 and <= 31) or >= 40)
            && !(output && pin >= 34)
            && !(target.Split('_').Any(part => part is "PSRAM" or "WROVER" or "PICO") && pin is 16 or 17);
    }
}
