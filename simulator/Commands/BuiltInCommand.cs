using RelayBc.Bench.Provisioning;
using RelayBc.Hal.Settings;
using RelayBc.Inputs.Profiles;
using RelayBc.Simulator.Output;

namespace RelayBc.Simulator.Commands;

internal sealed class BuiltInCommand : BoardSettingsCommand
{
    public BuiltInCommand(Terminal terminal)
        : base(
            terminal,
            "built-in",
            "Write the source of the profile that the firmware runs on while its flash is empty.",
            "--board my-board.toml --out firmware/Boot/BuiltInProfile.cs")
    {
        AddFlag("--out", "file", "The C# file to write. [default: standard output]");
        AddSettingsFlags();
    }

    protected override void Execute()
    {
        ProfileDraft draft = Draft();
        string source = BuiltInSource.Of(SettingsCodec.Encode(SettingsForBoard(draft)));
        if (Text("--out") is not { } path)
        {
            Terminal.Out.Write(source);
            return;
        }

        using var files = new OutputFiles(draft.Inputs);
        files.CreateText(path, "--out").Write(source);
        files.Commit();
        Terminal.Error.WriteLine($"Wrote {path}. Build the image and deploy it to put this profile on a board.");
    }
}
