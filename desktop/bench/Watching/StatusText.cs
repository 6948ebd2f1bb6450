using RelayBc.Hal.Protocol;
using RelayBc.Inputs;

namespace RelayBc.Bench.Watching;

/// <summary>A status frame in words.</summary>
internal static class StatusText
{
    // Below this, the blocks for each answer would print as 1.0.
    private const double EveryReportBelow = 1.05;

    public static string[][] Rows(Status status) =>
    [
        ["firmware", Dotted(status.FirmwareVersion)],
        ["settings id", $"{status.SettingsId:X4}"],
        ["state", StateOf(status)],
        ["solver", Choice.Name(status.Solver)],
        ["blocks", $"{(uint)status.Blocks}"],
        ["worst block", $"{status.WorstBlockMicroseconds} us"],
        ["worst block in the self-test", $"{status.SelfTestMicroseconds} us"],
        ["late blocks", $"{(uint)status.LateBlocks}"],
        ["bad frames", $"{(uint)status.BadFrames}"],
        ["last fault", Describe(status.LastFault)],
    ];

    public static string[][] Rows(Pace pace) => pace.BlocksPerAnswer == 0 ? [["answers", "too few reports to tell"]] :
    [
        ["answers", AnswerRate(pace)],
        ["solves", pace.BlocksPerSolve == 0 ? "none yet" : $"one in {pace.BlocksPerSolve:F1} blocks"],
        ["schedule age", $"{pace.ScheduleAge:F1} blocks"],
        ["processor load", $"{100 * pace.Load:F0}%"],
    ];

    public static string[] TransmitterRow(int state, SwitchStorage storage) => ["transmitter", state switch
    {
        TransmitSwitch.On => "on",
        TransmitSwitch.BackedOff => "backed off: nothing is getting through",
        _ when storage == SwitchStorage.KeptOff => "off, and kept off through a reset",
        _ when storage == SwitchStorage.Failed => "off, but the flash failed, so a reset may switch it on",
        _ => "off",
    }];

    public static string Describe(Fault fault) => fault switch
    {
        Fault.None => "none",
        Fault.ScaTooSlow => "sca does not fit the coherence block on this chip, so exact is used",
        Fault.SettingsSlotDamaged => "one settings slot is damaged; provision again to mend it",
        Fault.WiringRefused => "the chip refused the profile's pins, so the built-in ones are used",
        Fault.BadFrame => "damaged bytes on the line",
        Fault.AbsurdReport => "a report held an impossible value",
        Fault.LateBlock => "an answer took over half of a schedule's lifetime; raise lifetime_blocks",
        Fault.GuardRefused => "the guard refused a schedule",
        Fault.UnexpectedException => "a driver failed, and the firmware started again",
        Fault.ReceiveLag => "reports were being read late, and reopening the port ended that",
        Fault.WrongAnswer => "the self-test got a wrong answer; check that the runtime matches the packages",
        Fault.NothingFits => "no solver fits the coherence block on this chip; raise coherence_blocks",
        Fault.SettingsUnreadable => "the stored settings cannot be read; provision again",
        _ => $"fault {(int)fault}, which is newer than this relaybc",
    };

    /// <summary>The major, minor and patch numbers are packed a byte apart.</summary>
    private static string Dotted(int version) => $"{version >> 16}.{(byte)(version >> 8)}.{(byte)version}";

    private static string StateOf(Status status)
    {
        if (status.StaysSilent)
        {
            return $"silent: {Describe(status.StartUp)}";
        }

        return status.StartUp == Fault.None ? "running" : $"running: {Describe(status.StartUp)}";
    }

    private static string AnswerRate(Pace pace)
        => pace.BlocksPerAnswer < EveryReportBelow ? "every report" : $"one report in {pace.BlocksPerAnswer:F1}";
}
