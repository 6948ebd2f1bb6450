using System.IO;

namespace RelayBc.Hal
{
    /// <summary>Two files on the internal flash.</summary>
    internal sealed class FlashSettingsSlots : ISettingsSlots
    {
        public byte[]? Read(int slot) => File.Exists(PathOf(slot)) ? File.ReadAllBytes(PathOf(slot)) : null;

        public void Write(int slot, byte[] bytes) => File.WriteAllBytes(PathOf(slot), bytes);

        private static string PathOf(int slot) => slot == 0 ? "I:\\relaybc0.bin" : "I:\\relaybc1.bin";
    }
}
