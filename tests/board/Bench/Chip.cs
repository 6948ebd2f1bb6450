using System;
using RelayBc.Firmware.Boot;
using RelayBc.Firmware.Esp32;
using RelayBc.Hal.Esp32;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;

namespace RelayBc.BoardTests.Bench
{
    /// <summary>What a test does to the board at the start of a block.</summary>
    internal delegate void Script(int block);

    /// <summary>An ESP32 for the stand-in drivers to act on, with a radio on COM2. It runs the real Program.</summary>
    internal sealed class Chip
    {
        public const int Pins = 40;

        public readonly Uart Com2 = new Uart();
        public readonly Uart Com3 = new Uart();
        public readonly bool[] PinIsOpen = new bool[Pins];
        public readonly int[] Toggles = new int[Pins];
        public readonly Flash Flash;

        /// <summary>How slow the chip is: each reading of the clock takes this long, and up to so much more.</summary>
        public int MicrosecondsPerReading = 1000;
        public int JitterMicroseconds;

        public long Now;
        public int Block;

        private const int BlockMicroseconds = 10000;

        private static Chip? _current;

        private Script? _script;
        private int _lastBlock;
        private int _random = 1;

        /// <summary>Pass an earlier chip's flash to start that board again.</summary>
        public Chip(Flash? flash = null)
        {
            Flash = flash ?? new Flash();
            _current = this;
        }

        public static Chip Current => _current!;

        public Peer Radio => Com2.Peer;

        public Peer Host => Com3.Peer;

        public static DeviceSettings BuiltIn() => SettingsCodec.Decode(BuiltInProfile.Bytes())!;

        /// <summary>A profile that status tells from the built-in one.</summary>
        public static DeviceSettings Exact()
        {
            DeviceSettings settings = BuiltIn();
            settings.Solver = SolverKind.Exact;
            return settings;
        }

        public static Chip Holding(DeviceSettings settings)
        {
            Chip chip = new Chip();
            new SettingsStore(new FlashSettingsSlots()).Save(SettingsCodec.Encode(settings));
            return chip;
        }

        /// <summary>After so many blocks the power is cut, and Program gives up, as every driver then throws.</summary>
        public void Run(int blocks, Script? script = null)
        {
            _lastBlock = blocks;
            _script = script;
            Program.Main();
        }

        public void Pass(long microseconds)
        {
            CheckPower();
            Now += microseconds;
            while (Block < _lastBlock && Block < Now / BlockMicroseconds)
            {
                Block++;
                _script?.Invoke(Block);
                Radio.RunBlock();
            }
        }

        public void CheckPower()
        {
            if (Block >= _lastBlock)
            {
                throw new InvalidOperationException("the power is off");
            }
        }

        public int Jitter()
        {
            _random = _random * 171 % 30269;
            return (int)((long)_random * JitterMicroseconds / 30269);
        }

        public bool Accepts(int pin, bool output)
            => pin >= 0 && pin < (output ? 34 : PinIsOpen.Length) && pin != 20 && pin != 24 && (pin < 28 || pin > 31);

        public void Toggle(int pin)
        {
            if (!PinIsOpen[pin])
            {
                throw new InvalidOperationException("the pin is closed");
            }

            Toggles[pin]++;
        }
    }
}
