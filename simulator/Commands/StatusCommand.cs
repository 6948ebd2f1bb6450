namespace RelayBc.Simulator;

internal sealed class StatusCommand : ToolCommand
{
    public StatusCommand(Terminal terminal)
        : base(terminal, "status", "Read a board's status.", "--port /dev/ttyUSB0")
        => this.AddPortFlags();

    protected override void Execute()
    {
        using SerialLine line = this.OpenPort();
        Terminal.Print(new TextTable(["board", line.Name], StatusText.Rows(this.ClientOn(line).ReadStatus())));
    }
}
