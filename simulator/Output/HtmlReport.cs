using RelayBc.Inputs.Profiles;
using RelayBc.World.Charts;
using RelayBc.World.Runs;

namespace RelayBc.Simulator.Output;

/// <summary>How a run was set up.</summary>
/// <param name="Headline">The run in one sentence.</param>
/// <param name="Command">The words that were typed, from the program's name on.</param>
/// <param name="Draft">The settings as they were given.</param>
/// <param name="Profile">The same, with their defaults.</param>
/// <param name="IsTrace">Whether the channel was replayed from a file.</param>
internal sealed record RunSetup(string Headline, string[] Command, ProfileDraft Draft, Profile Profile, bool IsTrace);

/// <summary>The page of `simulate --report`, section by section.</summary>
internal sealed class HtmlReport(TextWriter writer, RunSetup setup, Simulation world, RunRecording run)
{
    private readonly HtmlPage _page = new(writer);

    public void Write(IReadOnlyList<TextTable> summary, IEnumerable<string> warnings)
    {
        _page.Begin("relaybc simulation");
        (LineChart Chart, string Caption)[] plots = [.. run.Timeline.Charts()];
        WriteResult(warnings);
        _page.Figure(plots[0].Chart, $"{plots[0].Caption} {MeaningOfAPoint()}");
        _page.Paragraph(setup.Headline);
        WriteSummary(summary[0]);
        WriteLostBits();
        foreach (TextTable table in summary.Skip(1))
        {
            WriteSummary(table);
        }

        WriteFaults();
        WriteTimeline(plots[1..]);
        WriteAbout();
        WriteSettings();
        _page.End();
    }

    private void WriteResult(IEnumerable<string> warnings)
    {
        double bits = run.Tally.BitsPerBlock;
        double kilobitsPerSecond = bits / setup.Profile.Settings.BlockSeconds / 1e3;
        string share = world.BestBits > 0
            ? $"{RunSummary.OfBest(run.Tally.BitsDelivered, world)} of the best possible"
            : "and no schedule could have delivered any";
        _page.Lead($"{kilobitsPerSecond:F2} kbit/s delivered, {share}");
        _page.Paragraph($"That is {bits:F1} bits a block on {setup.Draft.Name} ({run.Title}).");
        foreach (string warning in warnings)
        {
            _page.Paragraph($"Warning: {warning}");
        }
    }

    private void WriteAbout()
    {
        string version = typeof(HtmlReport).Assembly.GetName().Version!.ToString(fieldCount: 3);
        _page.Heading("About this run");
        _page.Paragraph(ReportTerms.Introduction);
        _page.Paragraph($"This command made the page, with relaybc {version}:");
        _page.Command(setup.Command.Select(ShellWord.Quote));
    }

    /// <summary>A summary's first heading is its title.</summary>
    private void WriteSummary(TextTable table)
    {
        _page.Heading(table.Headings[0]);
        _page.NumberTable(table with { Headings = ["", .. table.Headings[1..]] });
        _page.Definitions(ReportTerms.In(table));
    }

    private void WriteLostBits()
    {
        string[] Row(string name, double bits)
            => [name, $"{bits:N0}", $"{bits / Math.Max(1, world.Blocks):F1}", RunSummary.OfBest(bits, world)];

        LossCause[] causes = Enum.GetValues<LossCause>();
        _page.Heading($"Where the lost bits went, with {run.Name}");
        _page.Paragraph(
            $"The best possible was {world.BestBits:N0} bits, and {run.Tally.BitsDelivered:N0} were delivered. "
            + "Each block's shortfall is put down to one cause, so the causes add up to the difference.");
        _page.NumberTable(new TextTable(
            ["", "bits", "bits/block", "of best"],
            [.. causes.Select(cause => Row(ReportTerms.Of(cause).Term, run.Lost[cause])), Row("all", run.Lost.Total)]));
        _page.Definitions(causes.Select(ReportTerms.Of));
    }

    private void WriteFaults()
    {
        long count = run.Faults.Count;
        if (count > 0)
        {
            const int most = FaultHistory.MostListed;
            string which = count > most ? $"the first {most} faults" : "each fault";
            _page.Folded($"The kind and time of {which}", () =>
            {
                _page.NumberTable(run.Faults.Table());
                _page.Definitions(run.Faults.Kinds.Select(ReportTerms.Of));
            });
        }
    }

    private string MeaningOfAPoint()
    {
        long blocks = run.Timeline.BlocksPerPoint;
        string point = blocks == 1 ? "one block" : $"the mean of {blocks:N0} blocks";
        string bands = run.Faults.Count > 0 ? " A yellow band marks the points that hold an injected fault." : "";
        return $"Each point is {point}.{bands}";
    }

    private void WriteTimeline((LineChart Chart, string Caption)[] plots)
    {
        _page.Heading($"Block by block, with {run.Name}");
        _page.Paragraph(MeaningOfAPoint());
        foreach (var (chart, caption) in plots)
        {
            _page.Figure(chart, caption);
        }
    }

    private void WriteSettings()
    {
        _page.Heading("Settings");
        _page.Paragraph(
            "Each setting goes by its key in a profile, and relaybc simulate --help explains those that have a flag. "
            + "A flag overrides the profile.");
        _page.Subheading("The profile: what the controller is told");
        _page.WordTable(RunSettings.OfProfile(setup.Draft, setup.Profile));
        _page.Subheading("The world: what is true");
        if (setup.IsTrace)
        {
            _page.Paragraph("The trace replaces the fading below, and the mean gains too if it gives its own.");
        }

        _page.WordTable(RunSettings.OfWorld(setup.Draft, setup.Profile));
    }
}
