using System;
using RelayBc.Firmware.Control;
using RelayBc.Firmware.Pacing;
using RelayBc.Hal.Board;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;

namespace RelayBc.Firmware.Service
{
    /// <summary>
    /// Answers the frames that are not reports, when no report is waiting: status, health, the switch and settings.
    /// </summary>
    internal sealed class ServicePort
    {
        /// <summary>Settings as they arrive.</summary>
        public readonly byte[] Incoming = new byte[SettingsCodec.MaxLength + SettingsTransfer.WriteBytes];

        /// <summary>Whether either of the next two is to be stored. That allocates, so the owner does it.</summary>
        public bool NeedsFlash;

        /// <summary>The length of <see cref="Incoming"/> that is to be stored, or zero.</summary>
        public int CommitLength;

        /// <summary>The request to the switch that is to be stored, or <see cref="TransmitSwitch.Ask"/>.</summary>
        public int SwitchToStore = TransmitSwitch.Ask;

        /// <summary>The settings in use, and those that an empty flash would bring back, for reading.</summary>
        public byte[] Current = new byte[0];
        public byte[] BuiltIn = new byte[0];

        private readonly IRadioLink _radioLink;
        private readonly IRadioLink? _serviceLink;
        private readonly FrameReader? _serviceReader;
        private readonly UserSwitch _switch;
        private readonly StatusFrames _statusFrames;
        private readonly IClock _clock;
        private readonly Crc16 _crc;
        private readonly byte[] _replyFrame = Wire.NewFrame(FrameType.SettingsReply, Wire.ReplyLength);
        private readonly byte[] _waiting = new byte[Wire.RequestLength];
        private bool _isWaiting;

        // The link that the last request came by.
        private IRadioLink _link;

        public ServicePort(
            IRadioLink radioLink,
            IRadioLink? serviceLink,
            Crc16 crc,
            Status status,
            UserSwitch userSwitch,
            IClock clock)
        {
            _link = radioLink;
            _radioLink = radioLink;
            _serviceLink = serviceLink;
            _serviceReader = serviceLink == null ? null : new FrameReader(serviceLink, crc, Wire.RequestLength);
            _crc = crc;
            _switch = userSwitch;
            _statusFrames = new StatusFrames(crc, status, userSwitch);
            _clock = clock;
        }

        /// <summary>From now on it speaks for this controller.</summary>
        public void Connect(BlockController controller, PaceMeter meter, DeviceSettings settings)
        {
            _switch.Connect(controller.State);
            _statusFrames.Connect(new Diagnosis(controller, meter, _clock, settings.BlockSeconds));
        }

        /// <summary>The controller has stopped. This tells the radio to be silent.</summary>
        public void Disconnect()
        {
            _switch.Disconnect();
            _statusFrames.Disconnect();
        }

        /// <summary>
        /// Keeps a request from the radio's link. There is room for one, so an earlier one is answered now.
        /// </summary>
        public void Accept(byte[] frame)
        {
            if (_isWaiting)
            {
                AnswerWaiting();
            }

            Array.Copy(frame, 0, _waiting, 0, Wire.RequestLength);
            _isWaiting = true;
        }

        /// <summary>Answers one request, from either link. Returns whether there was one.</summary>
        public bool AnswerWaiting()
        {
            if (_isWaiting)
            {
                _isWaiting = false;
                _link = _radioLink;
                Handle(_waiting);
                return true;
            }

            if (_serviceReader == null || !_serviceReader.Next())
            {
                return false;
            }

            _link = _serviceLink!;
            Handle(_serviceReader.Frame);
            return true;
        }

        /// <summary>Unasked, on both links.</summary>
        public void SendStatus()
        {
            byte[] frame = _statusFrames.ReplyTo(FrameType.StatusRequest, 0)!;
            _radioLink.Write(frame);
            _serviceLink?.Write(frame);
        }

        /// <summary>The reply to <see cref="SwitchToStore"/>.</summary>
        public void ReplyToSwitch() => _link.Write(_statusFrames.ReplyTo(FrameType.SwitchRequest, 0)!);

        /// <summary>The reply to a settings request.</summary>
        public void Reply(FrameType request, int argument, SettingsResult result)
        {
            byte[] frame = _replyFrame;
            bool isRead = request == FrameType.SettingsRead;
            byte[] settings = isRead && argument >= SettingsTransfer.BuiltInOffset ? BuiltIn : Current;
            int at = argument % SettingsTransfer.BuiltInOffset;
            Wire.Put16(frame, SettingsTransfer.ArgumentAt, argument);
            frame[SettingsTransfer.ReplyRequestTypeAt] = (byte)request;
            frame[SettingsTransfer.ReplyResultAt] = (byte)result;
            Wire.Put16(frame, SettingsTransfer.ReplyLengthAt, settings.Length);
            for (int i = 0; i < SettingsTransfer.ReplyBytes; i++)
            {
                bool wanted = isRead && at + i < settings.Length;
                frame[SettingsTransfer.ReplyDataAt + i] = wanted ? settings[at + i] : (byte)0;
            }

            _crc.Seal(frame);
            _link.Write(frame);
        }

        /// <summary>A kind of frame that is not known is ignored, which leaves room for new ones.</summary>
        private void Handle(byte[] frame)
        {
            FrameType type = (FrameType)frame[1];
            int argument = Wire.Get16(frame, SettingsTransfer.ArgumentAt);
            if (type == FrameType.SwitchRequest && _switch.Apply(argument))
            {
                SwitchToStore = argument;
                NeedsFlash = true;
                return;
            }

            byte[]? status = _statusFrames.ReplyTo(type, argument);
            if (status != null)
            {
                _link.Write(status);
            }
            else if (type == FrameType.SettingsRead)
            {
                Reply(type, argument, SettingsResult.Done);
            }
            else if (type == FrameType.SettingsWrite && argument < SettingsCodec.MaxLength)
            {
                Array.Copy(frame, SettingsTransfer.WriteDataAt, Incoming, argument, SettingsTransfer.WriteBytes);
                Reply(type, argument, SettingsResult.Done);
            }
            else if (type == FrameType.SettingsCommit && argument > 0 && argument <= SettingsCodec.MaxLength)
            {
                CommitLength = argument;
                NeedsFlash = true;
            }
            else if (type == FrameType.SettingsWrite || type == FrameType.SettingsCommit)
            {
                Reply(type, argument, SettingsResult.OutOfRange);
            }
        }
    }
}
