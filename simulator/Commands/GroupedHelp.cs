using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using RelayBc.Inputs.Profiles;

namespace RelayBc.Simulator.Commands;

/// <summary>The help of a command with many flags: the common ones first, and the rest under headings.</summary>
internal sealed class GroupedHelp : SynchronousCommandLineAction
{
    public const string Traces = "Replaying a log";
    public const string Faults = "Faults";

    private const string Common = "Common options";
    private const string Controller = "The controller";
    private const string Link = "The link and the modem";
    private const string Power = "Power and time on air";
    private const string Tag = "The tag";
    private const string Channel = "Positions and the channel";
    private const string Flaws = "Flaws of the radio and the world";

    private const int FewFlags = 20;
    private const int Width = 120;
    private const int NameWidth = 34;

    private static readonly string[] Headings = [Common, Channel, Power, Tag, Link, Controller, Traces, Flaws, Faults];

    private static readonly string[] CommonFlags =
        ["--trace", "--solver", "--tags", "--max-power", "--hap-x", "--hap-y", "--fading", "--estimate-error-db"];

    private readonly HelpAction _plain = new();

    public override bool ClearsParseErrors => true;

    public static string HeadingOf(ProfileKey key) => key.Name.Split('.')[0] switch
    {
        "controller" => Controller,
        "link" or "modem" => Link,
        "power" or "air" => Power,
        "tag" or "harvester" => Tag,
        _ => key.ShapesTheChannel ? Channel : Flaws,
    };

    public override int Invoke(ParseResult parseResult)
    {
        if (parseResult.CommandResult.Command is not ToolCommand { Options.Count: > FewFlags } command)
        {
            return _plain.Invoke(parseResult);
        }

        TextWriter output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Description:");
        Array.ForEach(command.Description!.Split('\n'), line => WriteWrapped(output, "  ", line));
        output.WriteLine($"{Environment.NewLine}Usage:{Environment.NewLine}  relaybc {command.Name} [options]");
        var groups = command.Options
            .OrderBy(flag => flag.Name != "--board")
            .GroupBy(flag => CommonFlags.Contains(flag.Name) ? Common : command.HeadingOf(flag) ?? Common)
            .OrderBy(group => Array.IndexOf(Headings, group.Key));
        foreach (var group in groups)
        {
            output.WriteLine($"{Environment.NewLine}{group.Key}:");
            foreach (Option flag in group)
            {
                WriteFlag(output, flag);
            }
        }

        return 0;
    }

    private static void WriteFlag(TextWriter output, Option flag)
    {
        string name = flag.HelpName == null ? $"  {flag.Name}" : $"  {flag.Name} <{flag.HelpName}>";
        string required = flag.Required ? " (required)" : "";
        string otherwise = flag.HasDefaultValue && flag.GetDefaultValue() is string text ? $" [default: {text}]" : "";
        if (name.Length >= NameWidth)
        {
            output.WriteLine(name);
            name = "";
        }

        WriteWrapped(output, name.PadRight(NameWidth), flag.Description + required + otherwise);
    }

    private static void WriteWrapped(TextWriter output, string start, string text)
    {
        int width = Console.IsOutputRedirected || Console.WindowWidth < 2 * NameWidth ? Width : Console.WindowWidth;
        string line = start;
        foreach (string word in text.Split(' '))
        {
            if (line.Length > start.Length && line.Length + word.Length >= width)
            {
                output.WriteLine(line.TrimEnd());
                line = new string(' ', start.Length);
            }

            line += $"{word} ";
        }

        output.WriteLine(line.TrimEnd());
    }
}
