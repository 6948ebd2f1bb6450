using System;
using System.Device.Gpio;
using RelayBc.Hal;

namespace RelayBc.Firmware
{
    /// <summary>Wires the application to an ESP32.</summary>
    internal static class Program
    {
        public static void Main()
        {
            FlashSettingsSlots slots = new FlashSettingsSlots();
            GpioController gpio = new GpioController();
            Application application;
            Fault fault = Fault.None;
            try
            {
                application = Connect(new StoredSettings(slots).Settings, gpio, slots);
            }
            catch (Exception)
            {
                // Pins that this chip refuses must not lock its owner out.
                application = Connect(SettingsCodec.Decode(BuiltInProfile.Bytes())!, gpio, slots);
                fault = Fault.WiringRefused;
            }

            while (true)
            {
                try
                {
                    application.Start();
                    application.Status.LastFault = fault == Fault.None ? application.Status.LastFault : fault;

                    // Polled, because a sleep or a blocking read would wake only on the 10 ms tick.
                    while (true)
                    {
                        application.Poll();
                    }
                }
                catch (Exception)
                {
                    // Only a driver can throw. Left alone, that would end the program without a word.
                    fault = Fault.UnexpectedException;
                }
            }
        }

        private static Application Connect(DeviceSettings wiring, GpioController gpio, ISettingsSlots slots)
        {
            PinHeartbeat heartbeat = new PinHeartbeat(gpio, wiring.HeartbeatPin);
            try
            {
                return new Application(new UartRadioLink(wiring.ReceivePin, wiring.TransmitPin, wiring.Baud), new TimerClock(), heartbeat, slots);
            }
            catch (Exception)
            {
                gpio.ClosePin(wiring.HeartbeatPin);
                throw;
            }
        }
    }
}
