namespace RelayBc.Hal
{
    /// <summary>Finds whole frames of one length in a byte stream. After damage it slides on to the next sync byte.</summary>
    internal sealed class FrameReader
    {
        /// <summary>One call gives up after this many slides, so that noise cannot hold the loop.</summary>
        public const int MaxSlides = 16;

        /// <summary>The frame that <see cref="Next"/> found.</summary>
        public readonly byte[] Frame;

        /// <summary>Stretches of bytes that were not a frame.</summary>
        public int BadFrames;

        private readonly IRadioLink _link;
        private readonly Crc16 _crc;
        private int _held;
        private bool _searching;

        public FrameReader(IRadioLink link, Crc16 crc, int frameLength)
        {
            _link = link;
            _crc = crc;
            Frame = new byte[frameLength];
        }

        /// <summary>Returns whether a good frame has arrived. It never waits.</summary>
        public bool Next()
        {
            byte[] frame = Frame;
            int slides = 0;
            while ((_held += _link.Read(frame, _held, frame.Length - _held)) == frame.Length)
            {
                if (frame[0] == Wire.Sync && _crc.Of(frame) == (frame[_held - 2] | (frame[_held - 1] << 8)))
                {
                    _held = 0;
                    _searching = false;
                    return true;
                }

                Slide();
                if (++slides == MaxSlides)
                {
                    break;
                }
            }

            return false;
        }

        private void Slide()
        {
            BadFrames += _searching ? 0 : 1;
            _searching = true;
            _held = 0;
            byte[] frame = Frame;
            for (int i = 1; i < frame.Length; i++)
            {
                if (_held > 0 || frame[i] == Wire.Sync)
                {
                    frame[_held++] = frame[i];
                }
            }
        }
    }
}
