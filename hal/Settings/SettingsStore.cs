using System;
using RelayBc.Hal.Board;

namespace RelayBc.Hal.Settings
{
    /// <summary>
    /// Keeps encoded settings, and whether the transmitter is kept off, through a power cut. A save writes both slots,
    /// the one in use last, so one is always intact, and later damage cannot revive an old profile.
    /// </summary>
    internal sealed class SettingsStore
    {
        /// <summary>How many slots the last <see cref="Load"/> found corrupt, or could not read.</summary>
        public int DamagedSlots;

        /// <summary>Whether the last <see cref="Load"/> found no intact record where one may exist.</summary>
        public bool IsLost;

        /// <summary>As of the last <see cref="Load"/>. If the flash cannot be read, it counts as kept off.</summary>
        public bool IsKeptOff;

        private readonly ISettingsSlots _slots;
        private readonly IHeartbeat? _heartbeat;
        private SlotRecord? _newest;
        private int _slotInUse;
        private bool _slotsMatch;
        private bool _readFailed;

        public SettingsStore(ISettingsSlots slots, IHeartbeat? heartbeat = null)
        {
            _slots = slots;
            _heartbeat = heartbeat;
        }

        /// <summary>Returns the newest intact settings, or null. It writes no slot.</summary>
        public byte[]? Load()
        {
            DamagedSlots = 0;
            IsKeptOff = false;
            _readFailed = false;
            SlotRecord? first = ReadIntact(0);
            SlotRecord? second = ReadIntact(1);
            bool firstIsNewest = first != null && (second == null || second.Sequence - first.Sequence <= 0);
            _slotInUse = firstIsNewest ? 0 : 1;
            _newest = firstIsNewest ? first : second;
            _slotsMatch = first != null && first.IsSameAs(second);

            // One damaged slot beside an empty one is a first save that was cut short, and nothing has been lost.
            IsLost = _newest == null && (DamagedSlots == 2 || _readFailed);
            IsKeptOff = _newest != null ? _newest.HasOffFlag : IsKeptOff || _readFailed;
            return _newest?.Settings();
        }

        /// <summary>
        /// After <see cref="Load"/>, copies the slot in use over one that a cut save or damage has left different.
        /// Returns false if the flash fails.
        /// </summary>
        public bool BringIntoStep()
        {
            try
            {
                if (_newest != null && !_slotsMatch)
                {
                    Write(1 - _slotInUse, _newest);
                }

                return true;
            }
            catch (Exception)
            {
                return false;
            }
        }

        /// <summary>The settings' first bytes if both slots agree on them, or null. It checks no CRC.</summary>
        public byte[]? AgreedStart(int length)
        {
            byte[]? first = StartOf(Read(0), length);
            byte[]? second = StartOf(Read(1), length);
            if (first == null || second == null)
            {
                return null;
            }

            for (int i = 0; i < length; i++)
            {
                if (first[i] != second[i])
                {
                    return null;
                }
            }

            return first;
        }

        /// <summary>Stores settings, and keeps the transmit switch as it is. Throws if the flash fails.</summary>
        public void Save(byte[] settings)
        {
            Load();
            Replace(settings, IsKeptOff);
        }

        /// <summary>Stores the transmit switch alone. Throws if the flash fails, or the settings are lost.</summary>
        public void SaveSwitch(bool isKeptOff)
        {
            byte[]? settings = Load();
            if (IsLost)
            {
                // A record without the settings would bring back the built-in profile.
                throw new InvalidOperationException("the stored settings cannot be read");
            }

            if (isKeptOff != IsKeptOff || !_slotsMatch)
            {
                Replace(settings, isKeptOff);
            }
        }

        private static byte[]? StartOf(SlotRecord? record, int length)
        {
            if (record == null || record.Bytes.Length < record.SettingsAt + length)
            {
                return null;
            }

            byte[] start = new byte[length];
            Array.Copy(record.Bytes, record.SettingsAt, start, 0, length);
            return start;
        }

        private void Replace(byte[]? settings, bool isKeptOff)
        {
            int sequence = _newest == null ? 1 : _newest.Sequence + 1;
            SlotRecord record = SlotRecord.Of(sequence, isKeptOff, settings, _heartbeat);
            Write(1 - _slotInUse, record);
            Write(_slotInUse, record);

            // The runtime ignores a failed flush, so only reading back shows that the record is there.
            Load();
            if (!record.IsSameAs(_newest))
            {
                throw new InvalidOperationException("the flash did not keep what was written");
            }
        }

        private void Write(int slot, SlotRecord record)
        {
            _slots.Write(slot, record.Bytes);
            _heartbeat?.Beat();
        }

        private SlotRecord? ReadIntact(int slot)
        {
            SlotRecord? record = Read(slot);
            if (record == null || record.IsIntact(_heartbeat))
            {
                return record;
            }

            DamagedSlots++;
            IsKeptOff |= record.HasPartOfOffFlag;
            return null;
        }

        /// <summary>A slot that fails reads as damaged, so the other still serves and a save can mend it.</summary>
        private SlotRecord? Read(int slot)
        {
            _heartbeat?.Beat();
            try
            {
                byte[]? bytes = _slots.Read(slot);
                return bytes == null ? null : new SlotRecord(bytes);
            }
            catch (Exception)
            {
                _readFailed = true;
                return new SlotRecord(new byte[0]);
            }
        }
    }
}
