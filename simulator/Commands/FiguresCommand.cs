using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.Inputs.Tables;
using RelayBc.Simulator.Output;
using RelayBc.World.Charts;
using RelayBc.World.Paper;

namespace RelayBc.Simulator.Commands;

internal sealed class FiguresCommand : ToolCommand
{
    public FiguresCommand(Terminal terminal)
        : base(
            terminal,
            "figures",
            "Compute the paper's Figures 2 to 8 with both solvers, as PNG and CSV. Flags redraw them for your link.",
            "--board esp32 --hap-x 3m --out figures")
    {
        AddFlag("--out", "folder", "Where to write them.", "figures");
        AddProfileFlags("paper-30w", key => ShapesTheProblem(key) && key != "controller.solver");
    }

    protected override void Execute()
    {
        ProfileDraft draft = Draft();
        var setting = new FigureSetting(draft, flag => Given("--board") || Given($"--{flag}"));
        Check(setting);
        var figures = new Figures(setting).All;
        using var files = new OutputFiles(draft.Inputs);
        string[] names = [.. figures.Select(figure => Path.Combine(Text("--out")!, figure.Name))];
        int next = 0;
        Terminal.Repeat("Drawing", names.Length, () =>
        {
            TextWriter csv = files.CreateText($"{names[next]}.csv", "--out");
            Chart[] panels = figures[next].Panels();
            WritePoints(csv, panels);
            byte[] picture = ChartImage.Png(panels, caption: figures[next].Caption);
            files.Create($"{names[next++]}.png", "--out").Write(picture);
        });

        Terminal.Cancel.ThrowIfCancellationRequested();
        files.Commit();
        Array.ForEach(names, name => Terminal.Out.WriteLine($"{name}.png{Environment.NewLine}{name}.csv"));
    }

    private static void WritePoints(TextWriter csv, Chart[] panels)
    {
        csv.WriteLine("panel,x_axis,y_axis,series,x,y,value");
        foreach (Chart panel in panels)
        {
            foreach (object[] point in panel.Points())
            {
                csv.WriteRow([panel.Title, panel.XLabel, panel.YLabel, .. point]);
            }
        }
    }

    private void Check(FigureSetting setting)
    {
        Profile weakest = setting.At(setting.Peaks.Min(), Figures.Alphas[0]).Build();
        if (weakest.Scenario.GainSd != null)
        {
            throw new InputException(
                "--gain-sd", "the figures vary this link's path loss; give positions and --reference-loss instead");
        }

        if (!weakest.MeanLink().CanWakeTag())
        {
            throw new InputException("figures", Reach.Problems(weakest).First());
        }

        if ((weakest.Scenario.GainSr ?? weakest.Scenario.GainRd) != null)
        {
            Terminal.Warn("a gain that is given does not follow the HAP's position in Figure 7.");
        }
    }
}
