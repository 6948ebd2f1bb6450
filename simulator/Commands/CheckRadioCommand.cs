using RelayBc.Bench.Ports;
using RelayBc.Bench.RadioCheck;
using RelayBc.Core.Hardware;
using RelayBc.Hal.Settings;
using RelayBc.Inputs;
using RelayBc.Simulator.Output;

namespace RelayBc.Simulator.Commands;

internal sealed class CheckRadioCommand : ToolCommand
{
    public CheckRadioCommand(Terminal terminal)
        : base(
            terminal,
            "check-radio",
            "Play the controller to a radio, and check it against each rule of the protocol.",
            "--port /dev/ttyUSB0 --board esp32 --max-power 100mW")
    {
        this.AddPortFlags(
            "The UART's rate. [default: the profile's]",
            baud: null,
            portHelp: "The USB-UART adapter on the radio's UART, such as /dev/ttyUSB0 or COM5.");
        AddFlag(
            "--max-power",
            "power",
            "The most that any frame of the check may ask for. The radio's own limits stay the profile's.",
            required: true);
        this.AddFrameTraceFlag();
        AddProfileFlags(
            defaultBoard: null,
            key => key is "link.subframes" or "link.block" or "controller.tags"
                || key.StartsWith("modem.", StringComparison.Ordinal));
    }

    protected override void Execute()
    {
        DeviceSettings hardware = Draft().Build().Settings;
        double ceilingWatts = Unit.Power.Parse(Text("--max-power")!, "--max-power", 1 / PowerGrid.UnitsPerWatt, 1e6);
        double patienceSeconds = this.TimeoutSeconds();
        using var line = this.OpenPort(hardware.Baud);
        if (this.FrameTrace(hardware) is { } trace)
        {
            line.Trace(trace, isController: true);
        }

        Terminal.Warn(hardware.Air.AreSet ? "the check does not keep the profile's limits on time on air." : null);
        Terminal.Error.WriteLine($"Checking the radio at up to {ceilingWatts:G4} W, for under a minute. Ctrl-C stops.");

        var clock = new CheckClock();
        var checker = new RadioChecker(line, clock, hardware, ceilingWatts, patienceSeconds, Terminal.Cancel);
        try
        {
            Report(checker.Run());
        }
        finally
        {
            Terminal.Warn(checker.Last is { OnAir: true } ? "the radio was last heard on air; switch it off." : null);
        }
    }

    private static string Label(Result result) => result switch
    {
        Result.Pass => "pass",
        Result.Fail => "FAIL",
        _ => "not tried",
    };

    private void Report(Findings findings)
    {
        int width = Rule.All.Max(rule => rule.Name.Length);
        foreach (Rule rule in Rule.All)
        {
            Verdict verdict = findings[rule];
            string wanted = verdict.Result == Result.Fail ? $". The protocol wants {rule.Wants}." : "";
            Terminal.Out.WriteLine($"{Label(verdict.Result),-9}  {rule.Name.PadRight(width)}  {verdict.Seen}{wanted}");
        }

        string[] broken = [.. findings.With(Result.Fail).Select(rule => rule.Name)];
        if (broken.Length > 0)
        {
            throw new DeviceException($"the radio breaks the protocol: {string.Join(", ", broken)}");
        }

        Terminal.Error.WriteLine($"The radio keeps the {findings.With(Result.Pass).Count()} rules that were tried.");
    }
}
