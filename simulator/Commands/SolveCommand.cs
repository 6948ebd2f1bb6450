using System.Text.Json.Serialization;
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
            + "The solver is exact unless named. For one case, "
            + "also show what the hardware can do, and a link budget.",
            "--max-power 43dBm --hap-x 10m --solver sca")
    {
        AddFlag(
            "--cases",
            "file",
            "A CSV with the columns id, subframes, block_s, bandwidth_hz, noise_w, efficiency, circuit_w, "
            + "average_w, max_w, gain_sd, gain_sr, gain_rd.");
        this.AddOutputFormatFlag();
        AddProfileFlags("paper-30w", key => ShapesTheProblem(key) || ShapesOnlyTheHardware(key));
    }

    protected override void Execute()
    {
        OutputFormat format = this.ChosenOutputFormat();
        ISolver solver = NamedSolverOrExact();
        HardwareReport? hardware = null;
        IEnumerable<Answer> answers;
        if (Text("--cases") is { } path)
        {
            IEnumerable<string> valueFlags = ProfileFlagsGiven.Where(flag => flag != "--solver");
            Refuse("cannot go with --cases, which gives every value", valueFlags);
            answers = CaseFile.Stream(path, Terminal.Warn, Terminal.Cancel).Select(problem => Solve(solver, problem));
        }
        else
        {
            (string name, Profile profile) = OneCase(format);
            Link link = profile.MeanLink();
            hardware = new HardwareReport(profile);
            Answer answer = Solve(solver, new Case(name, link), Reach.WakeWatts(profile, link));
            answers = [answer with { Hardware = hardware.Json() }];
        }

        switch (format)
        {
            case OutputFormat.Csv:
                Terminal.Out.WriteLine("id,status,m,n,p0_w,p1_w,beta,bits");
                foreach (Answer a in answers)
                {
                    Terminal.Out.WriteRow(a.Id, a.Status, a.M, a.N, a.P0W, a.P1W, a.Beta, a.Bits);
                }

                break;
            case OutputFormat.Json:
                Terminal.Out.WriteJsonArray(answers);
                break;
            default:
                string[] headings = ["case", "M", "N", "P0 (W)", "P1 (W)", "beta", "bits/block", "what binds"];
                LongTable.Print(Terminal, headings, answers.Select(Cells));
                hardware?.Print(Terminal);
                break;
        }
    }

    private static string[] Cells(Answer a)
        => [a.Id, $"{a.M}", $"{a.N}", $"{a.P0W:G5}", $"{a.P1W:G5}", $"{a.Beta:F4}", $"{a.Bits:G6}", a.Binds];

    private static bool ShapesOnlyTheHardware(string key) => !ShapesTheProblem(key)
        && key != "air.transmit"
        && (key == "link.receiver" || key.Split('.')[0] is "power" or "air" or "tag" or "modem");

    private (string Name, Profile Profile) OneCase(OutputFormat format)
    {
        if (format == OutputFormat.Csv)
        {
            var flags = ProfileKeys.All.Where(key => ShapesOnlyTheHardware(key.Name)).Select(key => $"--{key.Flag}");
            Refuse("the CSV has only the bound, which this does not change; use a table or JSON", flags);
        }

        ProfileDraft draft = Draft();
        Profile profile = draft.Build();
        if (profile.Settings.Rates.Length == 0)
        {
            Refuse("is for listed rates, and needs --tag-rates", "--receiver");
        }

        Terminal.Warn(Reach.NeverServes(profile) ?? Reach.Problems(profile).FirstOrDefault());
        return (draft.Name, profile);
    }

    private Answer Solve(ISolver solver, Case problem, double? wakeWatts = null)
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
            Binds: Explanation.Of(problem.Link, plan, wakeWatts));
    }

    private sealed record Answer(
        string Id, string Status, int M, int N, double P0W, double P1W, double Beta, double Bits, string Binds)
    {
        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public HardwareJson? Hardware { get; init; }
    }
}
