namespace RelayBc.Hal.Settings
{
    /// <summary>The rules of a profile's [board] table that hold on every chip.</summary>
    internal static class PinRules
    {
        public static SettingsProblem? FindProblem(DeviceSettings s)
            => Radio(s) ?? (s.HasServicePort ? Service(s) : null);

        private static SettingsProblem? Radio(DeviceSettings s)
            => Require.Range(s.ReceivePin, 0, 48, "board.rx_pin", "0 to 48")
                ?? Require.Range(s.TransmitPin, 0, 48, "board.tx_pin", "0 to 48")
                ?? Require.Range(s.HeartbeatPin, 0, 48, "board.heartbeat_pin", "0 to 48")
                ?? Require.That(s.TransmitPin != s.ReceivePin, "board.tx_pin", "is also the rx_pin")
                ?? Require.That(s.HeartbeatPin != s.ReceivePin && s.HeartbeatPin != s.TransmitPin,
                    "board.heartbeat_pin", "is also a UART pin")
                ?? Require.Range(s.Baud, 9600, 5000000, "board.baud", "9600 to 5000000");

        // A write waits once the UART's 128 bytes are full, so a slow service line could hold up a schedule.
        private static SettingsProblem? Service(DeviceSettings s)
            => Require.Range(s.ServiceReceivePin, 0, 48, "board.service_rx_pin", "0 to 48")
                ?? Require.Range(s.ServiceTransmitPin, 0, 48, "board.service_tx_pin", "0 to 48")
                ?? Require.Range(s.ServiceBaud, 115200, 5000000, "board.service_baud", "115200 to 5000000")
                ?? Require.That(IsFree(s, s.ServiceReceivePin),
                    "board.service_rx_pin", "is also a radio or heartbeat pin")
                ?? Require.That(IsFree(s, s.ServiceTransmitPin),
                    "board.service_tx_pin", "is also a radio or heartbeat pin")
                ?? Require.That(s.ServiceTransmitPin != s.ServiceReceivePin,
                    "board.service_tx_pin", "is also service_rx_pin");

        private static bool IsFree(DeviceSettings s, int pin)
            => pin != s.ReceivePin && pin != s.TransmitPin && pin != s.HeartbeatPin;
    }
}
