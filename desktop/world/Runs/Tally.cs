using RelayBc.World.Faults;
using RelayBc.World.Physics;

namespace RelayBc.World.Runs;

/// <summary>What a run achieved, in constant memory.</summary>
internal sealed class Tally(int tags)
{
    private InjectedFault _lastFault;
    private long _blocksUnserved = -1;
    private long _scheduleAges;

    public long Blocks { get; private set; }

    public long[] BitsByTag { get; } = new long[tags];

    public long BitsDelivered => BitsByTag.Sum();

    public double BitsPerBlock => (double)BitsDelivered / Math.Max(1, Blocks);

    /// <summary>Blocks with a payload whose tag did not wake.</summary>
    public long BrownOuts { get; private set; }

    /// <summary>Blocks whose payload was more than the channel carried.</summary>
    public long Outages { get; private set; }

    /// <summary>Blocks whose payload was lost to interference.</summary>
    public long JammedBlocks { get; private set; }

    /// <summary>Blocks that offered a payload to a running tag with no data.</summary>
    public long IdleBlocks { get; private set; }

    /// <summary>Blocks that passed the receiver's CRC with wrong bits.</summary>
    public long UndetectedErrors { get; private set; }

    public long Probes { get; private set; }

    public long SilentBlocks { get; private set; }

    /// <summary>In blocks, over those that were not silent.</summary>
    public double MeanScheduleAge => (double)_scheduleAges / Math.Max(1, Blocks - SilentBlocks);

    public int WorstScheduleAge { get; private set; }

    public long Faults { get; private set; }

    /// <summary>The most blocks without a delivery after a fault's end.</summary>
    public long LongestRecoveryBlocks { get; private set; }

    /// <summary>Jain's index of the tags' bits: 1 when they are equal, 1/tags when one has them all.</summary>
    public double Fairness => BitsDelivered == 0 ? 0 : Math.Pow(BitsDelivered, 2) / (tags * SumOfSquaredBits);

    private double SumOfSquaredBits => BitsByTag.Sum(bits => (double)bits * bits);

    public void Add(OnAir block, InjectedFault fault)
    {
        Blocks++;
        BitsByTag[block.Tag] += block.BitsDelivered;
        BrownOuts += block.BrownOut ? 1 : 0;
        Outages += block is { PayloadSent: true, Jammed: false, BitsDelivered: 0 } ? 1 : 0;
        JammedBlocks += block is { PayloadSent: true, Jammed: true } ? 1 : 0;
        IdleBlocks += block is { BitsSent: > 0, TagAwake: true, TagIdle: true } ? 1 : 0;
        UndetectedErrors += block.UndetectedError ? 1 : 0;
        Probes += block is { M: > 0, BitsSent: 0 } ? 1 : 0;
        SilentBlocks += block.M == 0 ? 1 : 0;
        _scheduleAges += block.ScheduleAge;
        WorstScheduleAge = Math.Max(WorstScheduleAge, block.ScheduleAge);

        if (fault != _lastFault)
        {
            Faults += fault == InjectedFault.None ? 0 : 1;
            _blocksUnserved = fault == InjectedFault.None ? 0 : -1;
            _lastFault = fault;
        }

        if (_blocksUnserved >= 0)
        {
            _blocksUnserved = block.BitsDelivered > 0 ? -1 : _blocksUnserved + 1;
            LongestRecoveryBlocks = Math.Max(LongestRecoveryBlocks, _blocksUnserved);
        }
    }
}
