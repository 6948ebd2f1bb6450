using RelayBc.Inputs.Profiles;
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
        WriteIntroduction(warnings);
        WriteSummary(summary[0]);
        WriteLostBits();
        foreach (TextTable table in summary.Skip(1))
        {
            WriteSummary(table);
        }

        WriteFaults();
        WriteTimeline();
        WriteSettings();
        _page.End();
    }

    private void WriteIntroduction(IEnumerable<string> warnings)
    {
        _page.Paragraph(setup.Headline);
        foreach (string warning in warnings)
        {
            _page.Paragraph($"Warning: {warning}");
        }

        string version = typeof(HtmlReport).Assembly.GetName().Version!.ToString(fieldCount: 3);
        _page.Paragraph($"This command made the page, with relaybc {version}:");
        _page.Command(setup.Command.Select(ShellWord.Quote));
        _page.Paragraph(ReportTerms.Introduction);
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

    private void WriteTimeline()
    {
        long blocks = run.Timeline.BlocksPerPoint;
        string point = blocks == 1 ? "one block" : $"the mean of {blocks:N0} blocks";
        string bands = run.Faults.Count > 0 ? " A yellow band marks the points that hold an injected fault." : "";
        _page.Heading($"Block by block, with {run.Name}");
        _page.Paragraph($"Each point is {point}.{bands}");
        foreach (var (chart, caption) in run.Timeline.Charts())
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
