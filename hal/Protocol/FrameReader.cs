using System;
using RelayBc.Hal.Board;

namespace RelayBc.Hal.Protocol
{
    /// <summary>
    /// Finds whole frames of one length in a byte stream. After damage it slides on to the next sync byte.
    /// </summary>
    internal sealed class FrameReader
    {
        /// <summary>One call gives up after passing over this many false starts or stale reports.</summary>
        public const int MaxTries = 16;

        public const int FramesHeld = 8;

        /// <summary>It starts with the frame that <see cref="Next"/> found, and has room for a backlog.</summary>
        public readonly byte[] Frame;

        /// <summary>Whether more than that frame had arrived.</summary>
        public bool HasMore;

        private readonly IRadioLink _link;
        private readonly Crc16 _crc;
        private readonly int _length;
        private readonly Status _status;
        private int _held;
        private bool _searching;

        /// <param name="status">Where stretches of bytes that are no frame are counted.</param>
        public FrameReader(IRadioLink link, Crc16 crc, int frameLength, Status? status = null)
        {
            _link = link;
            _crc = crc;
            _length = frameLength;
            _status = status ?? new Status();
            Frame = new byte[FramesHeld * frameLength];
        }

        /// <summary>Returns whether a good frame has arrived. It never waits.</summary>
        public bool Next()
        {
            byte[] bytes = Frame;
            if (HasMore)
            {
                HasMore = false;
                Drop(_length);
            }

            for (int tries = 0; tries < MaxTries; tries++)
            {
                _held += _link.Read(bytes, _held, bytes.Length - _held);
                int beyond = _held - _length;
                if (beyond < 0)
                {
                    break;
                }

                if (beyond > 0 && DropStaleReports())
                {
                    continue;
                }

                if (bytes[0] == Wire.Sync
                    && (_length == Wire.RequestLength ? _crc.IsGoodRequest(bytes) : _crc.Of(bytes, _length) == 0))
                {
                    HasMore = beyond > 0;
                    _held = beyond > 0 ? _held : 0;
                    _searching = false;
                    return true;
                }

                Slide();
            }

            return false;
        }

        /// <summary>
        /// A slow chip has no time to check reports that it will not use. Returns whether there were any.
        /// </summary>
        private bool DropStaleReports()
        {
            int at = 0;
            while (at + 2 * Wire.RequestLength <= _held && Report.IsSuperseded(Frame, at))
            {
                at += Wire.RequestLength;
            }

            Drop(at);
            return at > 0;
        }

        private void Slide()
        {
            _status.BadFrames += _searching ? 0 : 1;
            _status.LastFault = Fault.BadFrame;
            _searching = true;
            int next = 1;
            while (next < _held && Frame[next] != Wire.Sync)
            {
                next++;
            }

            Drop(next);
        }

        private void Drop(int count)
        {
            _held -= count;
            Array.Copy(Frame, count, Frame, 0, _held);
        }
    }
}
