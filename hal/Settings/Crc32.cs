namespace RelayBc.Hal
{
    /// <summary>The CRC-32 of zip and Ethernet, in the last four bytes of a record. It has no table, as it is off the block path.</summary>
    internal static class Crc32
    {
        public static void Seal(byte[] record) => Wire.Put32(record, record.Length - 4, Compute(record));

        public static bool IsSealed(byte[] record) => record.Length > 4 && Wire.Get32(record, record.Length - 4) == Compute(record);

        private static int Compute(byte[] record)
        {
            int crc = -1;
            for (int i = 0; i < record.Length - 4; i++)
            {
                crc ^= record[i];
                for (int bit = 0; bit < 8; bit++)
                {
                    crc = ((crc >> 1) & int.MaxValue) ^ (-(crc & 1) & unchecked((int)0xEDB88320));
                }
            }

            return ~crc;
        }
    }
}
