using System;

namespace RelayBc.BoardTests.Bench
{
    /// <summary>The chip's files, and the ways in which they can fail.</summary>
    internal sealed class Flash
    {
        public const string FirstSlot = "I:\\relaybc0.bin";
        public const string SecondSlot = "I:\\relaybc1.bin";

        public bool IsMounted = true;
        public bool WritesFail;

        /// <summary>The driver ignores a failed flush, so a write can report success and store nothing.</summary>
        public bool WritesAreLost;

        /// <summary>Writes so far, whether they succeeded or not.</summary>
        public int Writes;

        public string? UnreadablePath;

        private readonly string?[] _paths = new string[4];
        private readonly byte[]?[] _files = new byte[4][];

        public byte[]? Find(string path) => _files[IndexOf(path)];

        public void Put(string path, byte[] bytes)
        {
            byte[] copy = new byte[bytes.Length];
            Array.Copy(bytes, copy, copy.Length);
            int index = IndexOf(path);
            _paths[index] = path;
            _files[index] = copy;
        }

        public void FlipBit(string path, int at) => Find(path)![at] ^= 1;

        private int IndexOf(string path)
        {
            int index = 0;
            while (_paths[index] != null && _paths[index] != path)
            {
                index++;
            }

            return index;
        }
    }
}
