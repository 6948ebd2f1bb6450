using System;
using RelayBc.Hal.Protocol;

namespace RelayBc.Firmware.Service
{
    /// <summary>Makes the replies that say how the board is. Each is good until the next is made.</summary>
    internal sealed class StatusFrames
    {
        private readonly Crc16 _crc;
        private readonly Status _status;
        private readonly UserSwitch _switch;
        private readonly byte[] _blank = Wire.NewFrame(FrameType.Status, Wire.ReplyLength);
        private readonly byte[] _frame = new byte[Wire.ReplyLength];

        // Either there is a diagnosis, or the next two stand in for it.
        private Diagnosis? _diagnosis;
        private Pace? _noPace;
        private Health? _stopped;

        // Disconnect sets it.
        private TagHealth _tag = null!;

        public StatusFrames(Crc16 crc, Status status, UserSwitch userSwitch)
        {
            _crc = crc;
            _status = status;
            _switch = userSwitch;
            Disconnect();
        }

        /// <summary>A controller runs, so the replies of a stopped board need no heap.</summary>
        public void Connect(Diagnosis diagnosis)
        {
            _diagnosis = diagnosis;
            _noPace = null;
            _stopped = null;
        }

        /// <summary>Makes the replies of a stopped board now, since answering a request may not allocate.</summary>
        public void Disconnect()
        {
            _diagnosis = null;
            _noPace = new Pace();
            _stopped = new Health { State = LinkState.Stopped };
            _tag = new TagHealth();
        }

        /// <summary>Returns null for a request of any other kind.</summary>
        public byte[]? ReplyTo(FrameType request, int argument)
        {
            switch (request)
            {
                case FrameType.StatusRequest:
                    _status.Write(Blank(FrameType.Status), _crc);
                    return _frame;
                case FrameType.PaceRequest:
                    Pace pace = _diagnosis?.Pace ?? _noPace!;
                    pace.GuardRefusals = _status.GuardRefusals;
                    pace.Write(Blank(FrameType.Pace), _crc);
                    return _frame;
                case FrameType.HealthRequest:
                    (_diagnosis?.OfLink() ?? _stopped!).Write(Blank(FrameType.Health), _crc);
                    return _frame;
                case FrameType.TagRequest:
                    _tag.Id = argument;
                    _diagnosis?.Describe(_tag);
                    _tag.Write(Blank(FrameType.TagHealth), _crc);
                    return _frame;
                case FrameType.SwitchRequest:
                    _switch.WriteReply(Blank(FrameType.SwitchReply));
                    _crc.Seal(_frame);
                    return _frame;
                default:
                    return null;
            }
        }

        private byte[] Blank(FrameType type)
        {
            Array.Copy(_blank, 0, _frame, 0, Wire.ReplyLength);
            _frame[1] = (byte)type;
            return _frame;
        }
    }
}
