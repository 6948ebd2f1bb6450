using Mono.Cecil;
using Mono.Cecil.Cil;

namespace RelayBc.World.Chip;

/// <summary>The work that nanoCLR does for a stretch of device code.</summary>
internal readonly record struct Cost(long Instructions, long ManagedCalls, long NativeCalls)
{
    /// <summary>
    /// In plain instructions, where a managed call takes the time of 8 and a native call of about 28.
    /// </summary>
    public long Weighted => Instructions + 7 * ManagedCalls + 27 * NativeCalls;

    public static Cost operator +(Cost a, Cost b)
        => new(a.Instructions + b.Instructions, a.ManagedCalls + b.ManagedCalls, a.NativeCalls + b.NativeCalls);
}

/// <summary>
/// Cuts a method into runs of IL that execute whole or not at all, so that each can be counted at once.
/// </summary>
internal static class StraightRuns
{
    /// <summary>
    /// The desktop's board is not the device's, so a call to it is charged the whole of the ESP32 adapter's method.
    /// A test holds these equal to the adapters' IL.
    /// </summary>
    public static readonly Dictionary<string, Cost> Adapters = new()
    {
        ["IRadioLink.Read"] = new(21, 0, 2),
        ["IRadioLink.Write"] = new(9, 0, 1),
        ["IClock.Microseconds"] = new(6, 0, 1),
        ["IHeartbeat.Beat"] = new(4, 0, 1),
    };

    /// <summary>Puts a call before each run. Its arguments are whole numbers, which depend on the run's cost.</summary>
    public static void CallBeforeEach(MethodDefinition method, Delegate counter, Func<Cost, long[]> arguments)
    {
        MethodReference callee = method.Module.ImportReference(counter.Method);
        foreach (var (first, cost) in Of([.. method.Body.Instructions]).ToList())
        {
            var loads = arguments(cost).Select(value => Instruction.Create(OpCodes.Ldc_I4, (int)value));
            method.Prepend(first, [.. loads, Instruction.Create(OpCodes.Call, callee)]);
        }
    }

    public static bool IsCall(this Instruction instruction) => instruction.OpCode.FlowControl == FlowControl.Call;

    private static IEnumerable<(Instruction First, Cost Cost)> Of(Instruction[] code)
    {
        HashSet<Instruction> targets = [.. code.SelectMany(IlEditing.BranchTargets)];
        int first = 0;
        for (int last = 0; last < code.Length; last++)
        {
            bool goesOn = code[last].OpCode.FlowControl is FlowControl.Next or FlowControl.Meta;
            if (!goesOn || targets.Contains(code[last + 1]))
            {
                yield return (code[first], new Cost(last + 1 - first, 0, 0) + CostOfCall(code[last]));
                first = last + 1;
            }
        }
    }

    private static Cost CostOfCall(Instruction instruction)
    {
        if (!instruction.IsCall())
        {
            return default;
        }

        var callee = (MethodReference)instruction.Operand;
        return callee.DeclaringType.Namespace.StartsWith("RelayBc", StringComparison.Ordinal)
            ? new Cost(0, 1, 0) + Adapters.GetValueOrDefault($"{callee.DeclaringType.Name}.{callee.Name}")
            : new Cost(0, 0, 1);
    }
}
