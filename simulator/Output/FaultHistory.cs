using RelayBc.Inputs;
using RelayBc.World.Faults;
using RelayBc.World.Runs;

namespace RelayBc.Simulator.Output;

/// <summary>The first faults of a run: when each began, and how long it lasted.</summary>
internal sealed class FaultHistory(double blockSeconds)
{
    public const int MostListed = 100;

    private readonly List<(InjectedFault Kind, long FirstBlock, long Blocks)> _listed = [];
    private InjectedFault _last;

    /// <summary>All of them, listed or not.</summary>
    public long Count { get; private set; }

    /// <summary>The kinds among those that are listed.</summary>
    public IEnumerable<InjectedFault> Kinds => _listed.Select(fault => fault.Kind).Distinct().Order();

    public void Add(BlockRecord record)
    {
        bool begins = record.Fault != _last;
        _last = record.Fault;
        if (record.Fault == InjectedFault.None)
        {
            return;
        }

        Count += begins ? 1 : 0;
        if (Count > MostListed)
        {
            return;
        }

        if (begins)
        {
            _listed.Add((record.Fault, record.Block, 0));
        }

        _listed[^1] = _listed[^1] with { Blocks = _listed[^1].Blocks + 1 };
    }

    public TextTable Table() => new(
        ["fault", "starts at (s)", "lasts (blocks)"],
        _listed.ConvertAll(fault => (string[])
            [Choice.Name(fault.Kind), $"{fault.FirstBlock * blockSeconds:G9}", $"{fault.Blocks}"]));
}
