using System.Diagnostics;
using RelayBc.Inputs;
using Spectre.Console;

namespace RelayBc.Simulator.Output;

/// <summary>A table of text, for the terminal or a page. The first column names the row.</summary>
internal sealed record TextTable(string[] Headings, IReadOnlyList<string[]> Rows);

/// <summary>Where a command's results and messages go, and how it learns of Ctrl-C.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error, CancellationToken Cancel = default)
{
    private const int WidthOffScreen = 200;
    private const double SecondsBeforeProgressBar = 1;
    private const int ProgressBarUpdates = 1000;

    // The progress bar needs its own control characters.
    private readonly TextWriter _screen = Error;
    private readonly bool _printsToScreen = Out == Console.Out && !Console.IsOutputRedirected;

    public TextWriter Out { get; } = new PrintableWriter(Out);

    public TextWriter Error { get; } = new PrintableWriter(Error);

    /// <summary>Whether messages reach a screen that can be redrawn.</summary>
    public bool IsLive => _screen == Console.Error && !Console.IsErrorRedirected;

    /// <summary>Runs work that is given a way to redraw one table. The table is cleared when the work ends.</summary>
    public void ShowLive(Action<Action<TextTable>> work)
    {
        LiveDisplay display = Screen().Live(new Text("")).AutoClear(true);
        display.Start(live => work(table => live.UpdateTarget(Render(table))));
    }

    /// <summary>Null is for nothing to warn of.</summary>
    public void Warn(string? message)
    {
        if (message != null)
        {
            Error.WriteLine($"warning: {PrintableWriter.OneLine(message)}");
        }
    }

    public void Print(TextTable content)
    {
        var text = new StringWriter();
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(text),
            Ansi = AnsiSupport.No,
            Enrichment = { UseDefaultEnrichers = false },
        });
        console.Profile.Width = _printsToScreen && Console.WindowWidth > 0 ? Console.WindowWidth : WidthOffScreen;
        console.Write(Render(content));
        foreach (string line in text.ToString().Split('\n').Where(line => !string.IsNullOrWhiteSpace(line)))
        {
            Out.WriteLine(line.TrimEnd());
        }

        Out.WriteLine();
    }

    /// <summary>
    /// Takes a number of steps, or fewer after Ctrl-C. A progress bar appears if they last more than a second.
    /// </summary>
    public void Repeat(string what, long steps, Action step)
    {
        long done = 0;
        long started = Stopwatch.GetTimestamp();
        while (Continue() && !BarIsDue())
        {
            step();
            done++;
        }

        if (Continue())
        {
            NewProgressBar().Start(progress => FinishShowing(progress.AddTask(what, maxValue: steps)));
        }

        bool Continue() => done < steps && !Cancel.IsCancellationRequested;

        bool BarIsDue() => IsLive && Stopwatch.GetElapsedTime(started).TotalSeconds > SecondsBeforeProgressBar;

        void FinishShowing(ProgressTask task)
        {
            long stepsPerUpdate = 1 + steps / ProgressBarUpdates;
            for (; Continue(); done++)
            {
                step();
                if (done % stepsPerUpdate == 0)
                {
                    task.Value = done;
                }
            }
        }
    }

    private static Table Render(TextTable content)
    {
        Table table = new Table().Border(TableBorder.Simple);
        table.AddColumns([.. content.Headings.Select(heading => new TableColumn(new Text(heading)))]);
        foreach (string[] row in content.Rows)
        {
            table.AddRow(row.Select(cell => new Text(PrintableWriter.OneLine(cell, ' '))));
        }

        return table;
    }

    private IAnsiConsole Screen()
        => AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(_screen) });

    private Progress NewProgressBar() => Screen().Progress().AutoClear(true).Columns(
        new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn());
}
