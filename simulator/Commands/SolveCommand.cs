using RelayBc.Inputs.Cases;
using RelayBc.Inputs.Profiles;
using RelayBc.Inputs.Tables;
using RelayBc.Simulator.Output;
using RelayBc.World.Paper;

namespace RelayBc.Simulator.Commands;

internal sealed class SolveCommand : ToolCommand
{
    public SolveCommand(Terminal terminal)
        : base(
            terminal,
            "solve",
            "Solve the paper's problem for one case (Table I, unless flags change it) or a CSV of cases. "
            + "The solver is exact unless named.",
            "--max-power 43dBm --hap-x 10m --solver sca")
    {
        AddFlag(
            "--cases",
            "file",
            "A CSV with the columns id, subframes, block_s, bandwidth_hz, noise_w, efficiency, circuit_w, "
            + "average_w, max_w, gain_sd, gain_sr, gain_rd.");
        AddFlag("--format", "table|csv|json", "The form of the output.", "table");
        AddProfileFlags("paper-30w", ShapesTheProblem);
    }

    private enum Format
    {
        Table,
        Csv,
        Json,
    }

    protected override void Execute()
    {
        Format format = OneOf<Format>("--format");
        ISolver solver = NamedSolverOrExact();
        IEnumerable<Answer> answers = Cases().Select(problem => Solve(solver, problem));
        switch (format)
        {
            case Format.Csv:
                Terminal.Out.WriteLine("id,status,m,n,p0_w,p1_w,beta,bits");
                foreach (Answer a in answers)
                {
                    Terminal.Out.WriteRow(a.Id, a.Status, a.M, a.N, a.P0W, a.P1W, a.Beta, a.Bits);
                }

                break;
            case Format.Json:
                Terminal.Out.WriteJsonArray(answers);
                break;
            default:
                string[] headings = ["case", "M", "N", "P0 (W)", "P1 (W)", "beta", "bits/block", "what binds"];
                LongTable.Print(Terminal, headings, answers.Select(Cells));
                break;
        }
    }

    private static string[] Cells(Answer a)
        => [a.Id, $"{a.M}", $"{a.N}", $"{a.P0W:G5}", $"{a.P1W:G5}", $"{a.Beta:F4}", $"{a.Bits:G6}", a.Binds];

    private IEnumerable<Case> Cases()
    {
        if (Text("--cases") is { } path)
        {
            IEnumerable<string> valueFlags = ProfileFlagsGiven.Where(flag => flag != "--solver");
            Refuse("cannot go with --cases, which gives every value", valueFlags);
            return CaseFile.Stream(path, Terminal.Warn, Terminal.Cancel);
        }

        ProfileDraft draft = Draft();
        Profile profile = draft.Build();
        Terminal.Warn(Reach.Problems(profile).FirstOrDefault());
        return [new Case(draft.Name, profile.MeanLink())];
    }

    private Answer Solve(ISolver solver, Case problem)
    {
        Terminal.Cancel.ThrowIfCancellationRequested();
        Allocation plan = Schemes.Solve(solver, problem.Link);
        return new Answer(
            Id: problem.Id,
            Status: plan.CarrierSubframes == 0 ? "idle" : "ok",
            M: plan.CarrierSubframes,
            N: plan.RelaySubframes,
            P0W: plan.CarrierWatts,
            P1W: plan.RelayWatts,
            Beta: plan.Reflection,
            Bits: Throughput.Bits(problem.Link, plan),
            Binds: Explanation.Of(problem.Link, plan));
    }

    private sealed record Answer(
        string Id, string Status, int M, int N, double P0W, double P1W, double Beta, double Bits, string Binds);
}
