namespace RelayBc.Hal.Board
{
    /// <summary>
    /// Two slots of non-volatile storage, 0 and 1. A write may be cut short at any byte.
    /// </summary>
    internal interface ISettingsSlots
    {
        /// <summary>Returns null if the slot has never been written. Throws if the flash fails.</summary>
        byte[]? Read(int slot);

        void Write(int slot, byte[] bytes);
    }
}
