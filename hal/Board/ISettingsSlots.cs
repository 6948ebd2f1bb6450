namespace RelayBc.Hal.Board
{
    /// <summary>
    /// Two places, 0 and 1, that keep their bytes without power. A write may be cut short at any byte.
    /// </summary>
    internal interface ISettingsSlots
    {
        /// <summary>Returns null if the slot has never been written. Throws if the flash fails.</summary>
        byte[]? Read(int slot);

        void Write(int slot, byte[] bytes);
    }
}
