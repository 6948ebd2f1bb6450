using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.Modem.Air;
using RelayBc.Modem.Blocks;

namespace RelayBc.Simulator.Symbols;

internal sealed record BlockErrorPoint(double SnrDb, long Blocks, int Lost)
{
    public double Rate => (double)Lost / Blocks;
}

internal sealed record BlockErrorCurve(BlockFormat Format, List<BlockErrorPoint> Points);

/// <summary>The modem's block error rates as the noise varies, so that a plan's three SNRs keep their ratios.</summary>
internal sealed class BlockErrorStudy
{
    // A point stops at this many lost blocks, which fix its rate to about a fifth.
    private const int EnoughLost = 30;

    // Longer blocks would take minutes, and move the curves little.
    private const int MaxSymbolsInPhase = 1000;

    // The lowest SNR at which the HAP decodes anything, and the highest that a direct link alone can need.
    private const double HopelessDb = -6;
    private const double AmpleDb = 25;
    private const double MaxHapLeadDb = 60;

    private readonly Link _link;
    private readonly Allocation _plan;
    private readonly int _seed;

    public BlockErrorStudy(Profile profile, Allocation plan, IEnumerable<TagModulation> modulations, int seed)
    {
        (_link, _plan, _seed) = (profile.MeanLink(), plan, seed);
        double perSubframe = profile.Settings.SymbolsPerSubframe;
        int longestPhase = Math.Max(plan.CarrierSubframes, plan.RelaySubframes);
        int symbols = (int)Math.Clamp(Math.Round(perSubframe, 6), 1, MaxSymbolsInPhase / longestPhase);
        IEnumerable<BlockFormat> formats =
            from modulation in modulations
            let m = Math.Min(plan.CarrierSubframes, LongestLayeredSplit(modulation))
            from mapping in Enum.GetValues<RelayMapping>()
            from rate in Enum.GetValues<CodeRate>()
            select new BlockFormat(modulation, rate, m, _link.Subframes - m, symbols, mapping);
        Formats = [.. formats.Where(format => format.Problem() == null)];
    }

    /// <summary>Both mappings have the plan's split, or the longest that this modulation can be layered in.</summary>
    public BlockFormat[] Formats { get; }

    /// <summary>Raises the SNR by 1 dB until no block is lost, with at most so many symbols at each.</summary>
    public BlockErrorCurve Measure(BlockFormat format, long symbols, CancellationToken cancel)
    {
        var modem = new ModemLink(_seed);
        double reflection = Math.Min(_plan.Reflection, format.Modulation.MaxReflection());
        double hapLead = _link.TagToHapSnr / _link.TagToReceiverSnr;
        double relayLead =
            _link.HapToReceiverSnr * _plan.RelayWatts / (_link.TagToReceiverSnr * reflection * _plan.CarrierWatts);
        double lowestDb = HopelessDb - Math.Round(Math.Clamp(Unit.ToDb(hapLead), 0, MaxHapLeadDb));

        List<BlockErrorPoint> points = [];
        for (double snrDb = lowestDb; snrDb <= AmpleDb && points is not [.., { Lost: 0 }]; snrDb++)
        {
            double snr = Unit.FromDb(snrDb);
            var channel = new BlockChannel(Math.Sqrt(snr * hapLead), Math.Sqrt(snr), Math.Sqrt(snr * relayLead));
            (long blocks, int lost) = (0, 0);
            for (; blocks * format.TagSymbols < symbols && lost < EnoughLost; blocks++)
            {
                cancel.ThrowIfCancellationRequested();
                lost += modem.Send(format, channel).Delivered ? 0 : 1;
            }

            points.Add(new BlockErrorPoint(snrDb, blocks, lost));
        }

        return new BlockErrorCurve(format, points);
    }

    private int LongestLayeredSplit(TagModulation modulation)
    {
        int layers = BlockFormat.MaxBitsPerSample / modulation.BitsPerSymbol();
        return _link.Subframes * layers / (layers + 1);
    }
}
