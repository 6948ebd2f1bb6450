using System;
using System.IO.Ports;
using nanoFramework.Hardware.Esp32;
using RelayBc.Hal.Board;

namespace RelayBc.Hal.Esp32
{
    /// <summary>A link on one of the chip's UARTs. COM1 is the debugger's.</summary>
    internal sealed class UartRadioLink : IRadioLink, IReopenable
    {
        // The receive buffer holds 128 reports, more than arrive in any slice. When full, it drops the newest bytes.
        private const int BufferBytes = 2048;

        private readonly string _name;
        private readonly int _baud;
        private SerialPort _port;

        private UartRadioLink(string name, int baud)
        {
            _name = name;
            _baud = baud;
            _port = Open();
        }

        public static UartRadioLink ToRadio(int receivePin, int transmitPin, int baud)
        {
            Configuration.SetPinFunction(receivePin, DeviceFunction.COM2_RX);
            Configuration.SetPinFunction(transmitPin, DeviceFunction.COM2_TX);
            return new UartRadioLink("COM2", baud);
        }

        public static UartRadioLink ToHost(int receivePin, int transmitPin, int baud)
        {
            Configuration.SetPinFunction(receivePin, DeviceFunction.COM3_RX);
            Configuration.SetPinFunction(transmitPin, DeviceFunction.COM3_TX);
            return new UartRadioLink("COM3", baud);
        }

        public int Read(byte[] buffer, int offset, int count)
        {
            // SerialPort.Read waits for all it is asked for, so it is asked only for what is there.
            int waiting = _port.BytesToRead;
            return waiting > 0 ? _port.Read(buffer, offset, waiting < count ? waiting : count) : 0;
        }

        public void Write(byte[] frame) => _port.Write(frame, 0, frame.Length);

        public void Reopen()
        {
            // Close leaves the driver installed; only Dispose removes it.
            _port.Dispose();
            _port = Open();
        }

        private SerialPort Open()
        {
            SerialPort port = new SerialPort(_name, _baud) { ReadBufferSize = BufferBytes };
            try
            {
                // The threshold is never reached, so arriving bytes raise no event, which would allocate.
                port.ReceivedBytesThreshold = int.MaxValue;
                port.Open();
                return port;
            }
            catch (Exception)
            {
                // Frees the port's name for another try.
                port.Dispose();
                throw;
            }
        }
    }
}
