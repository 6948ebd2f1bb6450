using System;
using RelayBc.Hal.Protocol;

namespace RelayBc.Firmware.Service
{
    /// <summary>Makes the replies that say how the board is. Each is good until the next is made.</summary>
    internal sealed class StatusFrames
    {
        /// <summary>Null while no controller runs.</summary>
        public Diagnosis? Diagnosis;

        private readonly Crc16 _crc;
        private readonly Status _status;
        private readonly UserSwitch _switch;
        private readonly byte[] _blank = Wire.NewFrame(FrameType.Status, Wire.ReplyLength);
        private readonly byte[] _frame = new byte[Wire.ReplyLength];
        private readonly Pace _noPace = new Pace();
        private readonly Health _stopped = new Health { State = LinkState.Stopped };
        private readonly TagHealth _noTag = new TagHealth();
        private readonly TagHealth _tag = new TagHealth();

        public StatusFrames(Crc16 crc, Status status, UserSwitch userSwitch)
        {
            _crc = crc;
            _status = status;
            _switch = userSwitch;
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
                    Pace pace = Diagnosis?.Pace ?? _noPace;
                    pace.GuardRefusals = _status.GuardRefusals;
                    pace.Write(Blank(FrameType.Pace), _crc);
                    return _frame;
                case FrameType.HealthRequest:
                    (Diagnosis?.OfLink() ?? _stopped).Write(Blank(FrameType.Health), _crc);
                    return _frame;
                case FrameType.TagRequest:
                    TagHealth tag = Diagnosis == null ? _noTag : _tag;
                    tag.Id = argument;
                    Diagnosis?.Describe(tag);
                    tag.Write(Blank(FrameType.TagHealth), _crc);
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
