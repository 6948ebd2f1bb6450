using RelayBc.Firmware.LinkControl;
using RelayBc.Hal.Board;
using RelayBc.Hal.Protocol;

namespace RelayBc.Firmware.Service
{
    /// <summary>
    /// The transmit switch that a user works over the wire. Off outlasts new settings, and a reset too if it is kept.
    /// Off takes effect before the flash is written, and on only after.
    /// </summary>
    internal sealed class UserSwitch
    {
        private readonly IRadioLink _radio;

        // In version 1, which every radio obeys, since a radio's own version may not be known yet.
        private readonly byte[] _stopFrame;
        private LinkStateMachine? _link;
        private bool _switchedOff;
        private SwitchStorage _storage;

        public UserSwitch(IRadioLink radio, ScheduleWriter writer)
        {
            _radio = radio;
            StandingSchedule silence = new StandingSchedule(lifetimeBlocks: 0, symbolsPerSubframe: 1);
            _stopFrame = writer.Write(silence, new Report { Version = 1 }, tag: 0);
        }

        private bool AllowsSending => !_switchedOff && _storage == SwitchStorage.NotKept;

        /// <summary>Takes what the flash says at a start, before <see cref="Connect"/>.</summary>
        public void Restore(bool isKeptOff)
        {
            _storage = isKeptOff ? SwitchStorage.KeptOff : SwitchStorage.NotKept;
            _switchedOff |= isKeptOff;
        }

        public void Connect(LinkStateMachine link)
        {
            _link = link;
            link.Switch(link.Mode != LinkMode.Off && AllowsSending);
        }

        /// <summary>There is no controller any more, so the radio is told to be silent.</summary>
        public void Disconnect()
        {
            _link = null;
            _radio.Write(_stopFrame);
        }

        /// <summary>
        /// Takes a request of <see cref="TransmitSwitch"/>. Returns whether it has to be stored, and
        /// <see cref="NoteStored"/> called, before it is answered.
        /// </summary>
        public bool Apply(int request)
        {
            if (request != TransmitSwitch.On && request != TransmitSwitch.Off && request != TransmitSwitch.KeepOff)
            {
                return false;
            }

            _switchedOff = request != TransmitSwitch.On;
            _link?.Switch(AllowsSending);
            if (_switchedOff)
            {
                _radio.Write(_stopFrame);
            }

            if (request == TransmitSwitch.KeepOff)
            {
                // Already, so that an on that arrives before the flash is written is stored in its place.
                _storage = SwitchStorage.KeptOff;
            }

            return request != TransmitSwitch.Off && _storage != SwitchStorage.NotKept;
        }

        public void NoteStored(SwitchStorage storage)
        {
            _storage = storage;
            _link?.Switch(AllowsSending);
        }

        public void WriteReply(byte[] frame)
        {
            int state = TransmitSwitch.Off;
            if (_link != null && _link.Mode != LinkMode.Off)
            {
                state = _link.HasTimedOut ? TransmitSwitch.BackedOff : TransmitSwitch.On;
            }

            frame[TransmitSwitch.At] = (byte)state;
            frame[TransmitSwitch.StorageAt] = (byte)_storage;
        }
    }
}
