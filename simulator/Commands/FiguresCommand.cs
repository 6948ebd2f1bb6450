namespace RelayBc.Simulator;

internal sealed class FiguresCommand : ToolCommand
{
    public FiguresCommand(Terminal terminal)
        : base(terminal, "figures", "Compute the paper's Figures 2 to 8 with both solvers, as PNG and CSV.", "--out figures")
        => AddFlag("--out", "folder", "Where to write them.", "figures");

    protected override void Execute()
    {
        using var files = new OutputFiles();
        string[] names = [.. Figures.All.Select(figure => Path.Combine(Text("--out")!, figure.Name))];
        int next = 0;
        Terminal.Repeat("Drawing", names.Length, () =>
        {
            TextWriter csv = files.CreateText($"{names[next]}.csv", "--out");
            Chart[] panels = Figures.All[next].Panels();
            csv.WriteLine("panel,x_axis,y_axis,series,x,y,value");
            foreach (Chart panel in panels)
            {
                panel.Points().ToList().ForEach(point => csv.WriteRow([panel.Title, panel.XLabel, panel.YLabel, .. point]));
            }

            files.Create($"{names[next++]}.png", "--out").Write(ChartImage.Png(panels));
        });

        Terminal.Cancel.ThrowIfCancellationRequested();
        files.Commit();
        Array.ForEach(names, name => Terminal.Out.WriteLine($"{name}.png{Environment.NewLine}{name}.csv"));
    }
}
