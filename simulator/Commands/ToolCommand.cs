using System.CommandLine;
using System.CommandLine.Parsing;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;
using RelayBc.Inputs;
using RelayBc.Inputs.Curves;
using RelayBc.Inputs.Profiles;
using RelayBc.Simulator.Output;
using RelayBc.World.Chip;

namespace RelayBc.Simulator.Commands;

/// <summary>
/// A command whose flags are text until they are used, so that every bad value gets the same kind of message.
/// </summary>
internal abstract class ToolCommand : Command
{
    private readonly List<(ProfileKey Key, Option<string> Flag)> _profileFlags = [];
    private readonly Dictionary<Option, string> _headings = [];
    private ParseResult? _parsed;

    protected ToolCommand(Terminal terminal, string name, string summary, string example)
        : base(name, $"{summary}\nExample: relaybc {name} {example}")
    {
        Terminal = terminal;
        SetAction(parsed =>
        {
            _parsed = parsed;
            Execute();
        });
    }

    public Terminal Terminal { get; }

    public ParseResult Parsed => _parsed!;

    /// <summary>The profile flags that were typed.</summary>
    protected IEnumerable<string> ProfileFlagsGiven
        => _profileFlags.Select(pair => pair.Flag.Name).Prepend("--board").Where(Given);

    protected abstract void Execute();

    public Option<string> AddFlag(
        string name, string valueName, string help, string? otherwise = null, bool required = false)
    {
        var flag = new Option<string>(name) { Description = help, HelpName = valueName, Required = required };
        flag.DefaultValueFactory = otherwise == null ? null : _ => otherwise;
        Add(flag);
        return flag;
    }

    /// <summary>Adds --board, and a flag for each of the profile's settings that matters to this command.</summary>
    protected void AddProfileFlags(string? defaultBoard, Func<string, bool> wanted)
    {
        AddFlag(
            "--board",
            "name|file",
            "A built-in board (see `relaybc boards`) or a TOML profile. Flags override its settings.",
            defaultBoard,
            required: defaultBoard == null);
        foreach (ProfileKey key in ProfileKeys.All.Where(key => key.Flag != null && wanted(key.Name)))
        {
            _profileFlags.Add((key, AddFlag($"--{key.Flag}", "value", key.Help)));
            _headings.Add(_profileFlags[^1].Flag, GroupedHelp.HeadingOf(key));
        }
    }

    /// <summary>The heading that the help lists a flag under; null for a common one.</summary>
    public string? HeadingOf(Option flag) => _headings.GetValueOrDefault(flag);

    protected void AddUnder(string heading, Action addFlags)
    {
        int before = Options.Count;
        addFlags();
        foreach (Option flag in Options.Skip(before))
        {
            _headings.Add(flag, heading);
        }
    }

    protected void AddSeedFlag() => AddFlag("--seed", "n", "The same seed gives the same run.", "1");

    public bool Given(string flag) => Parsed.GetResult(flag) is OptionResult { Implicit: false };

    public string? Text(string flag)
    {
        string? text = Parsed.GetValue<string>(flag);
        return text is "" ? throw new InputException(flag, "the value is empty") : text;
    }

    public long Whole(string flag, long least, long most) => Unit.ParseWhole(Text(flag)!, flag, least, most);

    public T OneOf<T>(string flag) where T : struct, Enum => Choice.Parse<T>(Text(flag)!, flag);

    protected int Seed() => (int)Whole("--seed", 0, int.MaxValue);

    protected ISolver NamedSolverOrExact()
        => SolverFactory.Create(Given("--solver") ? OneOf<SolverKind>("--solver") : SolverKind.Exact);

    /// <summary>The --out of a command that writes a CSV and a PNG, less either ending.</summary>
    protected string OutputName()
    {
        string name = Text("--out")!;
        string ending = Path.GetExtension(name);
        return ending is ".csv" or ".png" ? name[..^ending.Length] : name;
    }

    /// <summary>A command that switches a transmitter, real or not, warns if the keys are in conflict.</summary>
    protected ProfileDraft Draft()
    {
        ProfileDraft draft = Draft(Text("--board")!);
        if (_profileFlags.Exists(pair => pair.Key.Name == "air.transmit"))
        {
            Terminal.Warn(Reach.NeverServes(draft.Build()));
        }

        return draft;
    }

    /// <summary>A board with this command's flags laid over it.</summary>
    protected ProfileDraft Draft(string board)
    {
        ProfileDraft draft = ProfileFile.Load(board);
        foreach (var (key, flag) in _profileFlags.Where(pair => Given(pair.Flag.Name)))
        {
            draft = draft.With(key.Name, Text(flag.Name)!, flag.Name);
        }

        if (ProfileFlagsGiven.Contains("--tag-positions") && !Given("--tags"))
        {
            int placed = draft.Entries["scenario.tag_positions"].Pairs(Unit.Length).Length / 2;
            draft = draft.With("tags", $"{placed}", "--tag-positions");
        }

        if (draft.Entries.ContainsKey("harvester.curve"))
        {
            FittedHarvester fit = draft.Build().HarvesterFit!;
            Terminal.Error.WriteLine($"Fitted {fit.Description}");
            fit.Warnings.ForEach(Terminal.Warn);
        }

        return draft;
    }

    /// <summary>Refuses flags that would be ignored.</summary>
    public void Refuse(string reason, params IEnumerable<string> flags)
    {
        if (flags.FirstOrDefault(Given) is { } flag)
        {
            throw new InputException(flag, reason);
        }
    }

    /// <summary>The settings that make up the paper's problem for one block.</summary>
    protected static bool ShapesTheProblem(string key)
    {
        bool ofLink = key is "link.subframes" or "link.block" or "link.bandwidth" or "link.noise" or "link.code_gap_db";
        bool ofAntennas = key is "scenario.reference_loss" || AntennaKeys.All.Any(antenna => antenna.Name == key);
        bool ofHap = key is "controller.solver" or "power.max" or "power.average";
        bool ofTag = key is "tag.circuit" or "harvester.efficiency" or "harvester.sensitivity";
        string lastWord = key.Split('_')[^1];
        bool isCoordinate = lastWord is "x" or "y";
        bool ofOnePath = lastWord is "sd" or "sr" or "rd";
        return ofLink || ofAntennas || ofHap || ofTag || isCoordinate || ofOnePath;
    }
}
