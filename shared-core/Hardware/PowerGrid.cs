using System;
using RelayBc.Core.Model;

namespace RelayBc.Core.Hardware
{
    /// <summary>
    /// The powers the HAP can send: even steps down from the peak, a list of levels, or every microwatt.
    /// </summary>
    internal sealed class PowerGrid
    {
        public const int MaxLevels = 512;
        public const int MaxListedLevels = 64;

        /// <summary>The resolution of a power on the wire.</summary>
        public const double UnitsPerWatt = 1e6;

        /// <summary>From the peak down. Empty if power is continuous.</summary>
        public readonly double[] Levels;

        /// <summary>Half a step as a ratio; 1 if there are no even steps.</summary>
        public readonly double HalfStepUp = 1;

        /// <summary>The lowest power that is not off.</summary>
        public readonly double Least;

        private readonly double _peak;
        private readonly double _stepsPerNat;

        public PowerGrid(double maxWatts, double minWatts, double stepDb)
        {
            _peak = maxWatts;
            Least = minWatts > 1 / UnitsPerWatt ? minWatts : 1 / UnitsPerWatt;
            Levels = new double[stepDb > 0 ? (int)CountLevels(maxWatts, minWatts, stepDb) : 0];
            for (int i = 0; i < Levels.Length; i++)
            {
                Levels[i] = maxWatts * Math.Exp(-i * stepDb * Numerics.NatsPerDb);
                Least = Levels[i];
            }

            if (stepDb > 0)
            {
                _stepsPerNat = 1 / (stepDb * Numerics.NatsPerDb);
                HalfStepUp = Math.Exp(stepDb * Numerics.NatsPerDb / 2);
            }
        }

        /// <summary>
        /// Takes rising levels, of which at least one is within the peak. Those above it are left out.
        /// </summary>
        public PowerGrid(double maxWatts, double[] levels)
        {
            int count = 0;
            foreach (double level in levels)
            {
                count += level <= maxWatts ? 1 : 0;
            }

            Levels = new double[count];
            for (int i = 0; i < count; i++)
            {
                Levels[i] = levels[count - 1 - i];
            }

            _peak = Levels[0];
            Least = levels[0];
        }

        /// <summary>A minimum within a thousandth of a step of a level counts as that level.</summary>
        public static double CountLevels(double maxWatts, double minWatts, double stepDb)
            => Math.Log(maxWatts / minWatts) / (stepDb * Numerics.NatsPerDb) + 1.001;

        /// <summary>Whether the hardware sends this power as it is, and not the nearest one that it has.</summary>
        public bool Has(double watts) => watts >= Least && (Levels.Length == 0 || AtMost(watts) == watts);

        /// <summary>The highest power that is not above <paramref name="watts"/>, or zero.</summary>
        public double AtMost(double watts)
        {
            if (watts < Least)
            {
                return 0;
            }

            if (Levels.Length == 0)
            {
                watts = watts < _peak ? watts : _peak;
                int units = (int)(watts * UnitsPerWatt);
                watts = units / UnitsPerWatt > watts ? (units - 1) / UnitsPerWatt : units / UnitsPerWatt;
                return watts < Least ? 0 : watts;
            }

            if (watts >= _peak)
            {
                return _peak;
            }

            int near = IndexNear(watts);
            return Levels[near] > watts ? Levels[near + 1] : Levels[near];
        }

        /// <summary>The lowest power that is not below <paramref name="watts"/>, or zero if they all are.</summary>
        public double AtLeast(double watts)
        {
            if (watts > _peak)
            {
                return 0;
            }

            watts = watts > Least ? watts : Least;
            if (Levels.Length == 0)
            {
                double rounded = ((int)(watts * UnitsPerWatt) + 1) / UnitsPerWatt;
                return rounded <= _peak ? rounded : 0;
            }

            int near = IndexNear(watts);
            return Levels[near] >= watts ? Levels[near] : Levels[near - 1];
        }

        /// <summary>
        /// The level just above a power that is within their range. A logarithm may be a shade off, and name the next.
        /// </summary>
        private int IndexNear(double watts)
        {
            if (_stepsPerNat > 0)
            {
                return (int)(Math.Log(_peak / watts) * _stepsPerNat + 0.001);
            }

            int above = 0;
            for (int stride = MaxListedLevels / 2; stride > 0; stride /= 2)
            {
                above += above + stride < Levels.Length && Levels[above + stride] >= watts ? stride : 0;
            }

            return above;
        }
    }
}
