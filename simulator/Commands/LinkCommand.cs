using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.Modem.Blocks;
using RelayBc.Simulator.Output;
using RelayBc.Simulator.Symbols;
using RelayBc.World.Paper;

namespace RelayBc.Simulator.Commands;

internal sealed class LinkCommand : ToolCommand
{
    // A block costs L² operations, and its detector L³.
    private const int MaxSubframes = 200;

    public LinkCommand(Terminal terminal)
        : base(
            terminal,
            "link",
            "Send symbols through the tag, the HAP's mapping and joint detection, and plot error rates beside theory "
            + "as the noise varies, with and without clipping. Also plot the modem's block error rates for each "
            + "modulation and code rate, with both mappings side by side.",
            "--modulation qam16 --split 10")
    {
        AddFlag(
            "--modulation",
            "ook|bpsk|qpsk|qam16|qam64",
            "What the tag sends. Without this flag, block error rates are plotted for each of the modem's four.",
            "qpsk");
        AddFlag("--split", "m", "M, with both phases at the average power. [default: the solver's M and powers]");
        AddFlag("--symbols", "n", "Symbols at each point.", "100000");
        AddFlag("--out", "name", "Write name.csv and name.png, and name-blocks.csv and name-blocks.png.", "link");
        AddSeedFlag();
        AddProfileFlags("paper-30w", key => ShapesTheProblem(key) || key == "power.relay_backoff");
    }

    protected override void Execute()
    {
        ProfileDraft draft = Draft();
        Profile profile = draft.Build();
        Link link = profile.MeanLink();
        Allocation plan = Plan(link);
        (int m, int n) = (plan.CarrierSubframes, plan.RelaySubframes);
        Modulation modulation = OneOf<Modulation>("--modulation");
        long symbols = Whole("--symbols", 1, 1_000_000_000);
        int seed = Seed();
        string name = OutputName();
        double backoffDb = profile.Settings.RelayBackOffDb;
        using var files = new OutputFiles(draft.Inputs);
        TextWriter csv = files.CreateText($"{name}.csv", "--out");
        Stream png = files.Create($"{name}.png", "--out");

        var study = new ErrorStudy(link, plan, new Qam(modulation), backoffDb, seed);
        List<ErrorPoint> points = [];
        Terminal.Repeat(
            "Sending", study.SnrsDb.Length, () => points.Add(study.Measure(points.Count, symbols, Terminal.Cancel)));

        Terminal.Cancel.ThrowIfCancellationRequested();
        BlockErrorReport? blocks = StudyBlocks(new BlockErrorStudy(profile, plan, ModemModulations(), seed), symbols);
        if (blocks != null)
        {
            blocks.WriteCsv(files.CreateText($"{name}-blocks.csv", "--out"));
            files.Create($"{name}-blocks.png", "--out")
                .Write(ChartImage.Png(blocks.Charts(), caption: BlockErrorReport.Caption));
        }

        var report = new ErrorReport(study, points);
        report.WriteCsv(csv);
        string title = $"{Choice.Name(modulation).ToUpperInvariant()}, M = {m}, N = {n}";
        png.Write(ChartImage.Png(report.Charts(title, symbols)));
        files.Commit();
        Terminal.Print(report.Table());
        Terminal.Out.WriteLine(report.Clipping());
        if (m > n)
        {
            Terminal.Out.WriteLine(WhyTheGainIsSmall(m, n));
        }

        Terminal.Error.WriteLine($"Wrote {name}.csv and {name}.png.");
        if (blocks != null)
        {
            Terminal.Out.WriteLine();
            Terminal.Print(blocks.Table());
            Terminal.Error.WriteLine($"Wrote {name}-blocks.csv and {name}-blocks.png.");
        }
    }

    private IEnumerable<TagModulation> ModemModulations() => Enum.GetValues<TagModulation>()
        .Where(one => !Given("--modulation") || Choice.Name(one) == Choice.Name(OneOf<Modulation>("--modulation")));

    private BlockErrorReport? StudyBlocks(BlockErrorStudy study, long symbols)
    {
        if (study.Formats.Length == 0)
        {
            Terminal.Error.WriteLine(
                "There are no block error rates: the modem stops at 16-QAM, and its blocks need over 16 bits.");
            return null;
        }

        List<BlockErrorCurve> curves = [];
        Terminal.Repeat(
            "Sending blocks",
            study.Formats.Length,
            () => curves.Add(study.Measure(study.Formats[curves.Count], symbols, Terminal.Cancel)));
        Terminal.Cancel.ThrowIfCancellationRequested();
        return new BlockErrorReport(curves);
    }

    private static string WhyTheGainIsSmall(int m, int n)
        => $"The relay's {n} subframes cover only {n} of the {m} symbols' dimensions, so uncoded symbols gain at most "
            + $"M/(M - N) = {Unit.ToDb((double)m / (m - n)):F1} dB.{Environment.NewLine}"
            + $"The rate of such a split needs coding across the block. --split {(m + n) / 2} covers every symbol.";

    private Allocation Plan(Link link)
    {
        if (link.Subframes is < 2 or > MaxSubframes)
        {
            throw new InputException("--subframes", $"the symbol-level link takes from 2 to {MaxSubframes}");
        }

        Allocation plan = Schemes.Solve(NamedSolverOrExact(), link);
        if (plan.CarrierSubframes == 0)
        {
            throw new InputException("link", Explanation.Of(link, plan));
        }

        if (link.TagToReceiverSnr == 0)
        {
            throw new InputException("link", "there is no direct link to compare with");
        }

        if (Given("--split"))
        {
            plan.Complete(link, (int)Whole("--split", 1, link.Subframes - 1), link.AverageWatts, relays: true);
        }

        if (plan.RelayWatts > 0)
        {
            return plan;
        }

        string whyNoRelay = Given("--split")
            ? "the average power does not wake the tag"
            : "the best schedule here does not relay; give a split to make it";
        throw new InputException("--split", whyNoRelay);
    }
}
