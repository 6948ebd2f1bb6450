using RelayBc.Inputs;
using RelayBc.Inputs.Cases;
using RelayBc.Inputs.Tables;
using RelayBc.Simulator.Output;
using RelayBc.World.Paper;

namespace RelayBc.Simulator.Commands;

internal sealed class ScoreCommand : ToolCommand
{
    public ScoreCommand(Terminal terminal)
        : base(
            terminal,
            "score",
            "Score your own allocations against the optimum of the paper's problem, and name any limit they break.",
            "--cases mine.csv --format csv")
    {
        AddFlag("--cases", "file", "A CSV with the columns of solve --cases, and m, p0_w, p1_w, beta.", required: true);
        this.AddOutputFormatFlag();
    }

    protected override void Execute()
    {
        OutputFormat format = this.ChosenOutputFormat();
        using var file = new RereadableFile(Text("--cases")!);
        IEnumerable<Result> results = CaseFile.Stream(file.Path, Terminal.Warn, Terminal.Cancel)
            .Zip(AllocationFile.Stream(file.Path, Terminal.Cancel), Judge);
        switch (format)
        {
            case OutputFormat.Csv:
                Terminal.Out.WriteLine("id,bits,best_bits,share,broken");
                foreach (Result r in results)
                {
                    Terminal.Out.WriteRow(r.Id, r.Bits, r.BestBits, r.Share, r.Broken);
                }

                break;
            case OutputFormat.Json:
                Terminal.Out.WriteJsonArray(results);
                break;
            default:
                string[] headings = ["case", "bits/block", "optimum", "of optimum", "limit broken"];
                LongTable.Print(Terminal, headings, results.Select(Cells));
                break;
        }
    }

    private static string[] Cells(Result r)
        => [r.Id, $"{r.Bits:G6}", $"{r.BestBits:G6}", $"{100 * r.Share:F2}%", r.Broken];

    private Result Judge(Case problem, ProposedAllocation proposed)
    {
        Terminal.Cancel.ThrowIfCancellationRequested();
        Score score = Score.Of(problem.Link, proposed);
        string broken = score.Broken == Violation.None ? "" : Choice.Name(score.Broken);
        return new Result(problem.Id, score.Bits, score.BestBits, score.Share, broken);
    }

    private sealed record Result(string Id, double Bits, double BestBits, double Share, string Broken);
}
