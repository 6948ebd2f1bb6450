using Mono.Cecil;
using Mono.Cecil.Cil;

namespace RelayBc.Benchmarks;

internal enum Stage
{
    /// <summary>A helper, whose work belongs to its caller.</summary>
    Caller = -1,
    Receive,
    Control,
    Track,
    Solve,
    Fit,
    Guard,
    Send,
}

internal readonly record struct Cost(long Instructions, long ManagedCalls, long NativeCalls);

/// <summary>Counts what device code executes, once <see cref="Instrument"/> has put a call to <see cref="Add"/> in each straight run of it.</summary>
public static class Counter
{
    internal static readonly long[] ByStage = new long[(int)Stage.Send + 1];

    // The desktop's board is not the device's, so a call to it is charged the whole of the ESP32 adapter's method.
    private static readonly Lazy<Dictionary<string, Cost>> Adapters = new(() => DeviceBuild.BlockPath(DeviceBuild.Read())
        .Where(method => method.DeclaringType.Namespace == "RelayBc.Hal" && method.IsVirtual)
        .ToDictionary(
            method => $"{method.DeclaringType.Interfaces[0].InterfaceType.Name}.{method.Name}",
            method => new Cost(method.Body.Instructions.Count, 0, method.Body.Instructions.Count(IsCall))));

    private static Cost _total;
    private static int _stage;

    /// <summary>Off while the simulated radio, which shares the protocol's code, is running.</summary>
    internal static bool Counting { get; set; }

    public static void Add(int stage, int instructions, int managedCalls, int nativeCalls)
    {
        if (Counting)
        {
            _stage = stage >= 0 ? stage : _stage;
            ByStage[_stage] += instructions;
            _total = new Cost(_total.Instructions + instructions, _total.ManagedCalls + managedCalls, _total.NativeCalls + nativeCalls);
        }
    }

    internal static Cost Measure(Action work)
    {
        _total = default;
        Counting = true;
        work();
        Counting = false;
        return _total;
    }

    internal static void Instrument(MethodDefinition method)
    {
        Instruction[] code = [.. method.Body.Instructions];
        HashSet<Instruction> starts =
        [
            .. code.SelectMany(IlEditing.BranchTargets),
            .. code.Where((_, i) => i == 0 || code[i - 1].OpCode.FlowControl is not (FlowControl.Next or FlowControl.Meta)),
        ];
        MethodReference add = method.Module.ImportReference(typeof(Counter).GetMethod(nameof(Add)));
        for (int first = 0, next = 1; first < code.Length; first = next++)
        {
            while (next < code.Length && !starts.Contains(code[next]))
            {
                next++;
            }

            // A call ends its run, so there is at most one.
            var callee = IsCall(code[next - 1]) ? (MethodReference)code[next - 1].Operand : null;
            Cost adapter = callee == null ? default : Adapters.Value.GetValueOrDefault(callee.ShortName());
            bool ours = callee?.DeclaringType.Namespace.StartsWith("RelayBc", StringComparison.Ordinal) == true;
            long[] arguments = [(long)StageOf(method.DeclaringType), next - first + adapter.Instructions, ours ? 1 : 0, adapter.NativeCalls + (callee != null && !ours ? 1 : 0)];
            method.Prepend(code[first], [.. arguments.Select(value => Instruction.Create(OpCodes.Ldc_I4, (int)value)), Instruction.Create(OpCodes.Call, add)]);
        }
    }

    private static bool IsCall(Instruction instruction) => instruction.OpCode.FlowControl == FlowControl.Call;

    private static Stage StageOf(TypeDefinition type) => type.Name switch
    {
        nameof(FrameReader) or nameof(Report) => Stage.Receive,
        nameof(Application) or nameof(BlockLoop) or nameof(BlockController) or nameof(TagPicker) => Stage.Control,
        nameof(TagChannel) => Stage.Track,
        nameof(ExactSolver) or nameof(ScaSolver) => Stage.Solve,
        nameof(HardwareFit) => Stage.Fit,
        nameof(Guard) => Stage.Guard,
        nameof(Schedule) => Stage.Send,
        _ => Stage.Caller,
    };
}
