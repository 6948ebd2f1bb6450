namespace RelayBc.Firmware.Adaptation
{
    /// <summary>
    /// Goes through the error curves that a link may have. A curve is the share of the blocks that each margin lets
    /// pass, apart from the floor. It rises in five steps, which are no bin apart on a sharp curve, one on a soft curve
    /// and three on a wide one. Arrays are indexed by the bin plus <see cref="Padding"/>.
    /// </summary>
    internal sealed class ErrorCurve
    {
        /// <summary>The steps reach up to this many bins beyond the table.</summary>
        public const int Padding = 8;

        /// <summary>There is a sharp and a soft one at each bin, and a wide one at every other.</summary>
        public const int MaxCount = OutcomeTable.MaxBins * 5 / 2;

        public const int Sharp = 0;
        public const int Soft = 1;
        public const int Wide = 3;

        /// <summary>The place of this curve in the order, the bins between its steps, and its best bin.</summary>
        public int Index;
        public int Width;
        public int BestBin;

        // The share that passes below the first step, and then each step's rise.
        private const double Stray = 0.02;
        private const double Rise1 = 0.28;
        private const double Rise2 = 0.35;
        private const double Rise3 = 0.23;
        private const double Rise4 = 0.09;
        private const double Rise5 = 0.03;

        // The same for the logarithm of that share: ln 0.02, ln (0.30/0.02), ln (0.65/0.30) and so on.
        private const double LogStray = -3.912023;
        private const double LogRise1 = 2.708050;
        private const double LogRise2 = 0.773190;
        private const double LogRise3 = 0.302950;
        private const double LogRise4 = 0.097374;
        private const double LogRise5 = 0.030459;

        private int _firstBin;
        private int _lastBin;

        // The index of the first step.
        private int _foot;

        /// <summary>The bin at which half of the blocks pass.</summary>
        public double MiddleBin => _foot - Padding + 1.3 * Width;

        /// <summary>Goes to the first of the curves whose best bins are from one to the other.</summary>
        public void Start(int firstBin, int lastBin)
        {
            _firstBin = firstBin;
            _lastBin = lastBin;
            Index = 0;
            Width = Sharp;
            BestBin = firstBin;
            _foot = firstBin + Padding;
        }

        /// <summary>Returns false if there is none.</summary>
        public bool Next()
        {
            Index++;
            BestBin += Width == Wide ? 2 : 1;
            if (BestBin > _lastBin)
            {
                BestBin = _firstBin;
                Width = 2 * Width + 1;
            }

            _foot = BestBin + Padding - (Width == Sharp ? 0 : 2 * Width + 1);
            return Width <= Wide;
        }

        /// <summary>How many of the tries would pass. Each entry holds the tries in its bin and all above.</summary>
        public double Passes(float[] tries)
        {
            int foot = _foot;
            int width = Width;
            return Stray * tries[0] + Rise1 * tries[foot] + Rise2 * tries[foot + width]
                + Rise3 * tries[foot + 2 * width] + Rise4 * tries[foot + 3 * width] + Rise5 * tries[foot + 4 * width];
        }

        /// <summary>The logarithm of the chance that all the ACKs pass. They are summed as the tries are.</summary>
        public double LogChance(float[] acks)
        {
            int foot = _foot;
            int width = Width;
            return LogStray * acks[0] + LogRise1 * acks[foot] + LogRise2 * acks[foot + width]
                + LogRise3 * acks[foot + 2 * width] + LogRise4 * acks[foot + 3 * width]
                + LogRise5 * acks[foot + 4 * width];
        }

        /// <summary>Adds its steps to those of a mean curve.</summary>
        public void AddTo(float[] rises, double weight)
        {
            int step = _foot;
            rises[step] = (float)(rises[step] + weight * (Stray + Rise1));
            step += Width;
            rises[step] = (float)(rises[step] + weight * Rise2);
            step += Width;
            rises[step] = (float)(rises[step] + weight * Rise3);
            step += Width;
            rises[step] = (float)(rises[step] + weight * Rise4);
            step += Width;
            rises[step] = (float)(rises[step] + weight * Rise5);
        }
    }
}
