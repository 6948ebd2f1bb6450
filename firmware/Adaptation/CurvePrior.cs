using System;

namespace RelayBc.Firmware.Adaptation
{
    /// <summary>
    /// How likely an error curve is before any outcome. Most links are near what their profile says, with a sharp curve
    /// unless the channel fades, and with no floor. The tails are long, so that a few outcomes overrule all of that.
    /// </summary>
    internal sealed class CurvePrior
    {
        // The log odds against a soft and a wide curve, and against a sharp one for each bin of deviation.
        private const double AgainstSoft = 1.3;
        private const double AgainstWide = 1.7;
        private const double AgainstSharp = 1.5;

        // A curve that needs no floor is likelier by this factor, plus one.
        private const double ForNoFloor = 2;

        // The deviations that a prediction allows for put the middle of a curve this far below the offset.
        private const double MiddleDeviations = 1.5;

        // A link is seldom much better than its profile.
        private const double SpreadBelowBins = 1.5;

        private double _centreBin;
        private double _spreadBins;
        private double _deviationBins;

        /// <param name="table">Whose bins the curves lie on.</param>
        /// <param name="offsetDb">The likeliest offset.</param>
        /// <param name="spreadDb">An offset that is higher by this much is half as likely.</param>
        /// <param name="deviationDb">How far the channel strays from its prediction.</param>
        public void Set(OutcomeTable table, double offsetDb, double spreadDb, double deviationDb)
        {
            _centreBin = (offsetDb - MiddleDeviations * deviationDb - table.LeastDb) / table.BinDb;
            _spreadBins = spreadDb / table.BinDb;
            _deviationBins = deviationDb / table.BinDb;
        }

        /// <summary>The logarithm of the odds of a curve, with the share of blocks that its floor lets by.</summary>
        public double LogOdds(ErrorCurve curve, double ceiling)
        {
            double away = curve.MiddleBin - _centreBin;
            double spreads = away / (away > 0 ? _spreadBins : SpreadBelowBins);
            double rarity = 1 + spreads * spreads;
            double square = ceiling * ceiling;
            double odds = (1 + ForNoFloor * square * square) / (away > 0 ? rarity : rarity * rarity);
            return Math.Log(odds) - (curve.Width == ErrorCurve.Sharp
                ? AgainstSharp * _deviationBins
                : curve.Width == ErrorCurve.Soft ? AgainstSoft : AgainstWide);
        }
    }
}
