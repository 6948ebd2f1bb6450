using System;
using RelayBc.Core.Coding;
using RelayBc.Core.Hardware;
using RelayBc.Core.Model;

namespace RelayBc.Hal.Settings
{
    /// <summary>What formats 2 and 3 add to the settings, as numbers in the order of docs/service.md.</summary>
    internal static class SettingsExtension
    {
        public const int MaxLength =
            8 * (ModemScalars + Scalars + PowerGrid.MaxListedLevels + 2 * ListedRates.MaxRates);

        // Format 3 has the modem's numbers, and then those of format 2.
        private const int ModemScalars = 4;
        private const int Scalars = 14;

        /// <summary>The oldest format that holds these settings.</summary>
        public static int FormatOf(DeviceSettings settings)
        {
            DeviceSettings implied = new DeviceSettings { LifetimeBlocks = settings.Format1LifetimeBlocks };
            if (!AreEqual(ModemNumbers(settings), ModemNumbers(implied)))
            {
                return 3;
            }

            return AreEqual(Numbers(settings), Numbers(implied)) ? 1 : 2;
        }

        /// <summary>Empty if format 1 says it all.</summary>
        public static double[] Of(DeviceSettings settings) => In(FormatOf(settings), settings);

        /// <summary>
        /// Completes settings that were read as format 1. Returns whether they would be written in the same way again.
        /// </summary>
        public static bool Apply(int format, double[] numbers, DeviceSettings settings)
        {
            settings.LifetimeBlocks = settings.Format1LifetimeBlocks;
            int at = 0;
            if (format == 3 && numbers.Length >= ModemScalars)
            {
                settings.Modulations = Whole(numbers[at++]);
                settings.RelayMapping = (MappingKind)Whole(numbers[at++]);
                settings.RelayMaxPoints = Whole(numbers[at++]);
                settings.JointDecoding = numbers[at++] == 1;
            }

            if (numbers.Length - at >= Scalars)
            {
                settings.LifetimeBlocks = Whole(numbers[at++]);
                settings.WakeSeconds = numbers[at++];
                settings.ColdStartSeconds = numbers[at++];
                settings.Transmits = numbers[at++] == 1;
                settings.Air.MaxOnSeconds = numbers[at++];
                settings.Air.MinOffSeconds = numbers[at++];
                settings.Air.DutyCycle = numbers[at++];
                settings.Air.DutyWindowSeconds = numbers[at++];
                settings.CodeGapDb = numbers[at++];
                settings.RelayBackOffDb = numbers[at++];
                settings.ServiceReceivePin = Whole(numbers[at++]);
                settings.ServiceTransmitPin = Whole(numbers[at++]);
                settings.ServiceBaud = Whole(numbers[at++]);
                int levels = Whole(numbers[at++]);
                if (levels > numbers.Length - at)
                {
                    return false;
                }

                settings.PowerLevels = Part(numbers, at, levels);
                settings.Rates = Part(numbers, at + levels, numbers.Length - at - levels);
            }

            return format == FormatOf(settings) && AreEqual(numbers, In(format, settings));
        }

        private static double[] In(int format, DeviceSettings settings)
        {
            if (format == 1)
            {
                return new double[0];
            }

            double[] modem = format == 3 ? ModemNumbers(settings) : new double[0];
            double[] rest = Numbers(settings);
            double[] numbers = new double[modem.Length + rest.Length];
            modem.CopyTo(numbers, 0);
            rest.CopyTo(numbers, modem.Length);
            return numbers;
        }

        private static double[] ModemNumbers(DeviceSettings settings) => new double[]
        {
            settings.Modulations,
            (int)settings.RelayMapping,
            settings.RelayMaxPoints,
            settings.JointDecoding ? 1 : 0,
        };

        private static double[] Numbers(DeviceSettings settings)
        {
            double[] scalars =
            {
                settings.LifetimeBlocks,
                settings.WakeSeconds,
                settings.ColdStartSeconds,
                settings.Transmits ? 1 : 0,
                settings.Air.MaxOnSeconds,
                settings.Air.MinOffSeconds,
                settings.Air.DutyCycle,
                settings.Air.DutyWindowSeconds,
                settings.CodeGapDb,
                settings.RelayBackOffDb,
                settings.ServiceReceivePin,
                settings.ServiceTransmitPin,
                settings.ServiceBaud,
                settings.PowerLevels.Length,
            };
            double[] numbers = new double[Scalars + settings.PowerLevels.Length + settings.Rates.Length];
            scalars.CopyTo(numbers, 0);
            settings.PowerLevels.CopyTo(numbers, Scalars);
            settings.Rates.CopyTo(numbers, Scalars + settings.PowerLevels.Length);
            return numbers;
        }

        private static double[] Part(double[] numbers, int at, int count)
        {
            double[] part = new double[count];
            Array.Copy(numbers, at, part, 0, count);
            return part;
        }

        private static int Whole(double number) => Numerics.IsWithin(number, 0, int.MaxValue) ? (int)number : 0;

        private static bool AreEqual(double[] first, double[] second)
        {
            bool equal = first.Length == second.Length;
            for (int i = 0; equal && i < first.Length; i++)
            {
                equal = BitConverter.DoubleToInt64Bits(first[i]) == BitConverter.DoubleToInt64Bits(second[i]);
            }

            return equal;
        }
    }
}
