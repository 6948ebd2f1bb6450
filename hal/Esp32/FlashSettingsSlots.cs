using System.IO;
using RelayBc.Hal.Board;

namespace RelayBc.Hal.Esp32
{
    /// <summary>The two settings slots, as files on the internal flash.</summary>
    internal sealed class FlashSettingsSlots : ISettingsSlots
    {
        private const string SentinelPath = "I:\\relaybc.ok";

        /// <summary>
        /// The runtime reports any failed look-up as "not found", so a failed flash would pass for a new board. A slot
        /// counts as missing only while a sentinel file, written to the same flash, can be read back.
        /// </summary>
        public byte[]? Read(int slot)
        {
            byte[]? bytes = Find(PathOf(slot));
            if (bytes != null)
            {
                return bytes;
            }

            if (!HasSentinel())
            {
                File.WriteAllBytes(SentinelPath, new byte[1]);
            }

            return HasSentinel() ? Find(PathOf(slot)) : throw new IOException("the flash keeps nothing", 0);
        }

        public void Write(int slot, byte[] bytes) => File.WriteAllBytes(PathOf(slot), bytes);

        private static bool HasSentinel()
        {
            byte[]? sentinel = Find(SentinelPath);
            return sentinel != null && sentinel.Length > 0;
        }

        private static byte[]? Find(string path)
        {
            try
            {
                return File.ReadAllBytes(path);
            }
            catch (IOException error)
            {
                if (error.ErrorCode != IOException.IOExceptionErrorCode.FileNotFound)
                {
                    throw;
                }

                return null;
            }
        }

        private static string PathOf(int slot) => slot == 0 ? "I:\\relaybc0.bin" : "I:\\relaybc1.bin";
    }
}
