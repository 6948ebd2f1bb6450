using RelayBc.BoardTests.Bench;

namespace System.IO.Ports
{
    /// <summary>A stand-in, with the habits of nanoFramework's port on an ESP32.</summary>
    internal sealed class SerialPort : IDisposable
    {
        private const int TickMicroseconds = 10000;
        private const int FifoBytes = 128;
        private const int BitsPerByte = 10;

        private readonly Chip _chip = Chip.Current;
        private readonly Uart _uart;
        private readonly int _baud;
        private bool _disposed;
        private long _sentAllAt;

        public SerialPort(string portName, int baudRate)
        {
            _uart = portName == "COM2" ? _chip.Com2 : _chip.Com3;
            if (_uart.IsClaimed)
            {
                throw new ArgumentException("the port has not been disposed of");
            }

            _uart.IsClaimed = true;
            _baud = baudRate;
        }

        public int ReadBufferSize { get; set; } = 256;

        public int ReceivedBytesThreshold
        {
            set => _uart.EventThreshold = value;
        }

        public int BytesToRead => Ring().Count;

        public void Open()
        {
            // The pins are checked here, and not when they are named.
            _chip.CheckPower();
            if (_uart.IsBroken || !_chip.Accepts(_uart.ReceivePin, false) || !_chip.Accepts(_uart.TransmitPin, true))
            {
                throw new InvalidOperationException();
            }

            _uart.Ring = new ReceiveRing(ReadBufferSize);
            _uart.Baud = _baud;
            _uart.Opens++;
        }

        /// <summary>It waits for all that it is asked for, and wakes only on a tick.</summary>
        public int Read(byte[] buffer, int offset, int count)
        {
            while (Ring().Count < count)
            {
                _uart.TicksWaited++;
                _chip.Pass(TickMicroseconds - _chip.Now % TickMicroseconds);
            }

            Ring().Pop(buffer, offset, count);
            return count;
        }

        /// <summary>It blocks until its last byte has room in the UART's FIFO.</summary>
        public void Write(byte[] buffer, int offset, int count)
        {
            Ring();
            _sentAllAt = (_sentAllAt > _chip.Now ? _sentAllAt : _chip.Now) + MicrosecondsFor(count);
            long blocked = _sentAllAt - MicrosecondsFor(FifoBytes) - _chip.Now;
            if (blocked > 0)
            {
                _chip.Pass(blocked);
            }

            byte[] frame = new byte[count];
            Array.Copy(buffer, offset, frame, 0, count);
            _uart.Peer.Hear(frame);
        }

        public void Dispose()
        {
            if (!_disposed)
            {
                _disposed = true;
                _uart.IsClaimed = false;
                _uart.Ring = null;
            }
        }

        private long MicrosecondsFor(int bytes) => 1000000L * BitsPerByte * bytes / _baud;

        private ReceiveRing Ring()
        {
            _chip.CheckPower();
            if (_disposed || _uart.Ring == null || _uart.IsBroken)
            {
                throw new InvalidOperationException();
            }

            return _uart.Ring;
        }
    }
}
