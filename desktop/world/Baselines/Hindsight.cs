using RelayBc.Hal.Settings;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Channels;
using RelayBc.World.Codes;
using RelayBc.World.Physics;

namespace RelayBc.World.Baselines;

/// <summary>
/// Finds the best fixed schedule in hindsight, in constant memory. It keeps a reservoir of the blocks that it is shown,
/// searches on those, and scores the finalists on a replay of them all. A modem's bits are those to be expected.
/// </summary>
/// <param name="profile">The hardware and the world.</param>
/// <param name="seed">Of the flaws' draws.</param>
/// <param name="skipped">The first blocks, which do not count.</param>
internal sealed class Hindsight(Profile profile, int seed, long skipped = 0)
{
    private const int ReservoirBlocks = 1024;

    private readonly FlawDraws _draws = new(profile, seed);
    private readonly Random _random = new(seed ^ 0xF1CED);
    private readonly long[] _usableBlocks = new long[profile.Settings.Tags];
    private readonly List<SampledBlock>[] _reservoirs =
        [.. Enumerable.Range(0, profile.Settings.Tags).Select(_ => new List<SampledBlock>())];

    private long _blocks;

    public void Add(Gains[] gains)
    {
        _draws.Advance();
        bool counts = _blocks++ >= skipped;
        for (int tag = 0; counts && tag < gains.Length; tag++)
        {
            if (_draws.IsUsable(tag))
            {
                Offer(tag, new SampledBlock(gains[tag], _draws.NoiseRise));
            }
        }
    }

    /// <param name="channel">The one whose blocks were added.</param>
    /// <param name="cancel">Stops the replay, and the result is then null.</param>
    public BestFixed? Best(IChannel channel, CancellationToken cancel = default)
    {
        var candidates = _reservoirs.SelectMany((blocks, tag) => new FixedScheduleSearch(
            profile, tag, [.. blocks.Distinct().Count() == 1 ? blocks.Take(1) : blocks]).Finalists());
        Finalist[] finalists = [.. candidates.Select(found => new Finalist(profile, found.Schedule, found.Format))];
        var draws = new FlawDraws(profile, seed);
        using IChannel replay = channel.Replay();
        for (long block = 0; block < _blocks; block++)
        {
            if (cancel.IsCancellationRequested)
            {
                return null;
            }

            Gains[] gains = replay.Next();
            draws.Advance();
            foreach (Finalist finalist in finalists)
            {
                finalist.RunBlock(gains, draws, counts: block >= skipped);
            }
        }

        Finalist? best = finalists.MaxBy(finalist => finalist.Bits);
        return best is { Bits: > 0 } ? new BestFixed(best.Schedule, best.Bits) : new BestFixed(null, 0);
    }

    private void Offer(int tag, SampledBlock block)
    {
        long place = _random.NextInt64(++_usableBlocks[tag]);
        if (_reservoirs[tag].Count < ReservoirBlocks)
        {
            _reservoirs[tag].Add(block);
        }
        else if (place < ReservoirBlocks)
        {
            _reservoirs[tag][(int)place] = block;
        }
    }

    /// <summary>One schedule on air in every block, with a tag of its own to charge and wake.</summary>
    private sealed class Finalist(Profile profile, FixedSchedule schedule, Format format)
    {
        private readonly DeviceSettings _hardware = profile.Settings;
        private readonly LinkBudget _budget = new(profile);
        private readonly TagSupply _supply = TagSupply.Of(profile);

        public FixedSchedule Schedule => schedule;

        public double Bits { get; private set; }

        public void RunBlock(Gains[] tags, FlawDraws draws, bool counts)
        {
            Gains gains = tags[schedule.Tag];
            double keptShare = draws.StaysSilent(schedule.Tag) ? 1 : 1 - schedule.Beta;
            _supply.RunBlock(
                _budget.TagInputWatts(gains, schedule.CarrierWatts, keptShare),
                schedule.M * _hardware.BlockSeconds / _hardware.Subframes);
            if (counts && _supply.RanThroughout && draws.IsUsable(schedule.Tag))
            {
                Snrs snrs = _budget.SnrsOf(gains, schedule.CarrierWatts, schedule.RelayWatts, schedule.Beta);
                Bits += schedule.PayloadBits * format.ChancesAt(snrs.Over(draws.NoiseRise)).AtReceiver;
            }
        }
    }
}
