using RelayBc.Hal.Board;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;

namespace RelayBc.Firmware.Boot
{
    /// <summary>The settings that a board starts with, and what was wrong in finding them.</summary>
    internal sealed class StoredSettings
    {
        public readonly byte[] Bytes;
        public readonly DeviceSettings Settings;
        public readonly bool IsKeptOff;
        public Fault Fault;

        private readonly SettingsStore _store;

        public StoredSettings(ISettingsSlots slots, IHeartbeat? heartbeat = null)
        {
            _store = new SettingsStore(slots, heartbeat);
            byte[]? stored = _store.Load();
            IsKeptOff = _store.IsKeptOff;
            bool unreadable = _store.IsLost;
            DeviceSettings? settings = stored == null ? null : SettingsCodec.Decode(stored, heartbeat);
            if (stored != null && settings != null)
            {
                Bytes = stored;
                Settings = settings;
            }
            else
            {
                // If a user's profile is lost, the built-in one gives only the wiring: its power may be too much for
                // their amplifier.
                unreadable |= stored != null;
                Bytes = BuiltInProfile.Bytes();
                Settings = SettingsCodec.Decode(Bytes, heartbeat)!;
            }

            if (unreadable)
            {
                Fault = Fault.SettingsUnreadable;
            }
            else if (_store.DamagedSlots > 0)
            {
                Fault = Fault.SettingsSlotDamaged;
            }
        }

        /// <summary>An older record that stayed in the other slot would be revived by damage to this one.</summary>
        public void BringSlotsIntoStep()
        {
            if (!_store.BringIntoStep() && Fault == Fault.None)
            {
                Fault = Fault.SettingsSlotDamaged;
            }
        }
    }
}
