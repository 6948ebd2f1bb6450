using System.Device.Gpio;

namespace RelayBc.Hal
{
    internal sealed class PinHeartbeat : IHeartbeat
    {
        private readonly GpioPin _pin;

        public PinHeartbeat(GpioController gpio, int pin) => _pin = gpio.OpenPin(pin, PinMode.Output);

        // Toggle does not allocate; Write does.
        public void Beat() => _pin.Toggle();
    }
}
