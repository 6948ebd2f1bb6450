namespace RelayBc.Hal
{
    /// <summary>Finds whole frames of one length in a byte stream. After damage it slides on a byte at a time.</summary>
    internal sealed class FrameReader
    {
        public const int Capacity = 128;

        public readonly byte[] Buffer = new byte[Capacity];

        /// <summary>Stretches of bytes that were not a frame.</summary>
        public int BadFrames;

        /// <summary>Whether the last <see cref="Fill"/> filled the buffer, so that newer bytes may be waiting.</summary>
        public bool Behind;

        private readonly IRadioLink _link;
        private readonly Crc16 _crc;
        private readonly int _length;
        private int _start;
        private int _end;
        private bool _searching;

        public FrameReader(IRadioLink link, Crc16 crc, int frameLength)
        {
            _link = link;
            _crc = crc;
            _length = frameLength;
        }

        /// <summary>Takes what has arrived, and returns whether anything had. Call <see cref="Next"/> until it fails before calling this again.</summary>
        public bool Fill()
        {
            byte[] buffer = Buffer;
            int held = _end - _start;
            for (int i = 0; i < held; i++)
            {
                buffer[i] = buffer[_start + i];
            }

            int end = held + _link.Read(buffer, held, Capacity - held);
            _start = 0;
            _end = end;
            Behind = end == Capacity;
            return end > held;
        }

        /// <summary>Returns where the next good frame starts in <see cref="Buffer"/>, or −1.</summary>
        public int Next()
        {
            byte[] buffer = Buffer;
            int at = _start;
            for (int last = _end - _length; at <= last; at++)
            {
                int crcAt = at + _length - 2;
                if (buffer[at] == Wire.Sync && buffer[at + 1] >> 4 == Wire.Version
                    && _crc.OfFrame(buffer, at, crcAt) == (buffer[crcAt] | (buffer[crcAt + 1] << 8)))
                {
                    _searching = false;
                    _start = crcAt + 2;
                    return at;
                }

                if (!_searching)
                {
                    _searching = true;
                    BadFrames++;
                }
            }

            _start = at;
            return -1;
        }
    }
}
