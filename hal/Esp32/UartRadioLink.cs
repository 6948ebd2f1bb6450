using System;
using System.IO.Ports;
using nanoFramework.Hardware.Esp32;

namespace RelayBc.Hal
{
    /// <summary>The radio on COM2, since COM1 is the debugger's.</summary>
    internal sealed class UartRadioLink : IRadioLink, IDisposable
    {
        // 128 reports: what arrives during a solve of over a second. On overflow the driver silently empties it.
        private const int BufferBytes = 2048;

        private readonly SerialPort _port;

        public UartRadioLink(int receivePin, int transmitPin, int baud)
        {
            Configuration.SetPinFunction(receivePin, DeviceFunction.COM2_RX);
            Configuration.SetPinFunction(transmitPin, DeviceFunction.COM2_TX);
            _port = new SerialPort("COM2", baud) { ReadBufferSize = BufferBytes };
            try
            {
                _port.Open();

                // Out of reach, so that arriving bytes raise no event, which would be an allocation.
                _port.ReceivedBytesThreshold = int.MaxValue;
            }
            catch (Exception)
            {
                // Frees COM2 for another try.
                _port.Dispose();
                throw;
            }
        }

        public int Read(byte[] buffer, int offset, int count)
        {
            // SerialPort.Read waits for all it is asked for, so it is asked only for what is there.
            int waiting = _port.BytesToRead;
            return waiting > 0 ? _port.Read(buffer, offset, waiting < count ? waiting : count) : 0;
        }

        public void Write(byte[] frame) => _port.Write(frame, 0, frame.Length);

        public void Dispose() => _port.Dispose();
    }
}
