namespace RelayBc.Inputs.Profiles;

internal enum Fading
{
    None,
    Rayleigh,
    Rician,
}

/// <summary>When the receiver can measure r.</summary>
internal enum RelayEstimate
{
    /// <summary>From the carrier too.</summary>
    Always,
    WhileRelaying,
}

/// <summary>The world that a profile is simulated in. The device never sees it.</summary>
internal sealed class Scenario
{
    public readonly Flaws Flaws = new();

    public double TagX, TagY, HapX = 20, HapY = 20, ReceiverX = 100, ReceiverY;
    public double AlphaSd = 3, AlphaSr = 2.7, AlphaRd = 2.7;

    /// <summary>At 1 m. It is between isotropic antennas with a frequency, and otherwise after their gains.</summary>
    public double ReferenceLossDb;

    public double? FrequencyHz;

    /// <summary>All zero without a frequency.</summary>
    public double HapAntennaDbi, TagAntennaDbi, ReceiverAntennaDbi;

    /// <summary>x and y of each tag in turn; empty to place them from the first.</summary>
    public double[] TagPositions = [];

    /// <summary>Mean gains that take the place of the geometry's.</summary>
    public double? GainSd, GainSr, GainRd;

    public Fading Fading;
    public double KFactor = 10;
    public double Correlation = 0.99;
    public double? CoherenceSeconds;
    public double EstimateErrorDb;

    /// <summary>How much higher than the truth each reported gain is.</summary>
    public double EstimateBiasDb;

    /// <summary>How far the code is from Shannon's bound: a block is judged with the noise this much higher.</summary>
    public double CodeGapDb;

    /// <summary>How much more than it is told the amplifier sends.</summary>
    public double PowerErrorDb;

    /// <summary>The receiver tells of one block in so many, and its news takes so many blocks to arrive.</summary>
    public int FeedbackEveryBlocks = 1, FeedbackDelayBlocks;

    public RelayEstimate RelayEstimate;

    /// <summary>The version of the protocol that the radio speaks.</summary>
    public int Protocol = 2;

    /// <summary>The modem's pilot symbols before each phase.</summary>
    public int Pilots = 8;

    /// <summary>How far every path's phase turns in one of the modem's symbols.</summary>
    public double PhaseDriftDegrees;

    /// <summary>The chip's speed. At zero, neither its work nor the UART's bytes take any time.</summary>
    public double MicrosecondsPerInstruction;

    /// <summary>Added between a report leaving and its answer arriving, half of it each way.</summary>
    public double LinkLatencySeconds;

    /// <summary>Unless placed, each further tag is a tenth of the first one's distance farther from the HAP.</summary>
    public (double X, double Y) TagPosition(int tag) => TagPositions.Length > 0
        ? (TagPositions[2 * tag], TagPositions[2 * tag + 1])
        : (TagX + 0.1 * tag * (TagX - HapX), TagY + 0.1 * tag * (TagY - HapY));

    public Gains MeanGains(int tag)
    {
        (double x, double y) = TagPosition(tag);
        return new Gains(
            GainSd ?? PathGain(x - ReceiverX, y - ReceiverY, AlphaSd, TagAntennaDbi + ReceiverAntennaDbi),
            GainSr ?? PathGain(x - HapX, y - HapY, AlphaSr, TagAntennaDbi + HapAntennaDbi),
            GainRd ?? PathGain(HapX - ReceiverX, HapY - ReceiverY, AlphaRd, HapAntennaDbi + ReceiverAntennaDbi));
    }

    /// <summary>The distance at which a tag has this gain to the HAP.</summary>
    public double MetresForGainSr(double gain)
        => Math.Pow(Unit.FromDb(TagAntennaDbi + HapAntennaDbi - ReferenceLossDb) / gain, 1 / AlphaSr);

    /// <summary>The correlation from block to block. Over a coherence time it falls to one half.</summary>
    public double BlockCorrelation(double blockSeconds)
        => CoherenceSeconds is { } seconds ? Math.Pow(0.5, blockSeconds / seconds) : Correlation;

    // The power law does not hold inside its 1 m reference, and no path gives more than was sent.
    private double PathGain(double dx, double dy, double alpha, double antennasDbi)
    {
        double metres = Math.Max(1, double.Hypot(dx, dy));
        return Math.Min(1, Unit.FromDb(antennasDbi - ReferenceLossDb) * Math.Pow(metres, -alpha));
    }
}
