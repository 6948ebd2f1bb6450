using System.ComponentModel;
using Mono.Cecil;

namespace RelayBc.World.Chip;

/// <summary>
/// Counts the IL instructions that the firmware executes. It is public only for rewritten firmware to call.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Meter
{
    [ThreadStatic]
    private static long t_instructions;

    /// <summary>All that have run on this thread.</summary>
    internal static long Instructions => t_instructions;

    public static void Add(int instructions) => t_instructions += instructions;

    internal static void Instrument(MethodDefinition method)
        => StraightRuns.CallBeforeEach(method, Add, cost => [cost.Instructions]);
}
