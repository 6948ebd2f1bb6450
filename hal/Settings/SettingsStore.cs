using System;

namespace RelayBc.Hal
{
    /// <summary>
    /// Keeps encoded settings through a power cut. A slot is a sequence number, the settings, and a CRC-32 of both.
    /// A save writes both slots, the one in use last, so one is always whole, and later damage cannot revive an old profile.
    /// </summary>
    internal sealed class SettingsStore
    {
        /// <summary>How many slots the last <see cref="Load"/> found written but not whole.</summary>
        public int DamagedSlots;

        private readonly ISettingsSlots _slots;
        private int _slotInUse;
        private int _sequence;

        public SettingsStore(ISettingsSlots slots) => _slots = slots;

        /// <summary>Returns the newest whole settings, or null.</summary>
        public byte[]? Load()
        {
            byte[]? newest = null;
            DamagedSlots = 0;
            _slotInUse = 1;
            for (int slot = 0; slot < 2; slot++)
            {
                byte[]? record = _slots.Read(slot);
                if (record == null)
                {
                    continue;
                }

                if (record.Length <= 8 || !Crc32.IsSealed(record))
                {
                    DamagedSlots++;
                }
                else if (newest == null || Wire.Get32(record, 0) - _sequence > 0)
                {
                    _sequence = Wire.Get32(record, 0);
                    _slotInUse = slot;
                    newest = new byte[record.Length - 8];
                    Array.Copy(record, 4, newest, 0, newest.Length);
                }
            }

            return newest;
        }

        public void Save(byte[] settings)
        {
            Load();
            byte[] record = new byte[settings.Length + 8];
            Wire.Put32(record, 0, _sequence + 1);
            Array.Copy(settings, 0, record, 4, settings.Length);
            Crc32.Seal(record);
            _slots.Write(1 - _slotInUse, record);
            _slots.Write(_slotInUse, record);
        }
    }
}
