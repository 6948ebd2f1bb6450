using Mono.Cecil;
using Mono.Cecil.Cil;
using RelayBc.Firmware.Control;
using RelayBc.Firmware.Loop;
using RelayBc.Firmware.Receiving;
using RelayBc.World.Chip;

namespace RelayBc.Benchmarks.Il;

/// <summary>The application as compiled against nanoFramework's CoreLibrary.</summary>
internal static class DeviceBuild
{
    public static ModuleDefinition Read()
        => ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, "device", "RelayBc.DeviceBuild.dll"));

    public static MethodDefinition Method(this ModuleDefinition module, string type, string name)
    {
        TypeDefinition owner = module.GetTypes().Single(candidate => candidate.Name == type);
        return owner.Methods.Single(method => method.Name == name);
    }

    public static string ShortName(this MethodReference method) => $"{method.DeclaringType.Name}.{method.Name}";

    /// <summary>All that the block loop can reach.</summary>
    public static HashSet<MethodDefinition> BlockPath(ModuleDefinition module)
        => Reachable(module.Method(nameof(BlockLoop), nameof(BlockLoop.Poll)));

    public static HashSet<MethodDefinition> Reachable(MethodDefinition root)
    {
        HashSet<MethodDefinition> found = [];
        var waiting = new Stack<MethodDefinition>([root]);
        while (waiting.TryPop(out MethodDefinition? method))
        {
            if (found.Add(method))
            {
                method.Body.Instructions.SelectMany(Targets).ToList().ForEach(waiting.Push);
            }
        }

        return found;
    }

    /// <summary>The bodies in the same module that a call may run, through any override or interface.</summary>
    public static IEnumerable<MethodDefinition> Targets(Instruction instruction)
    {
        if (instruction.Operand is not MethodDefinition callee)
        {
            return [];
        }

        var overrides = callee.Module.GetTypes()
            .Where(type => callee.IsVirtual && Derives(type, callee.DeclaringType))
            .SelectMany(type => type.Methods)
            .Where(method => method.Name == callee.Name && method.Parameters.Count == callee.Parameters.Count);
        return overrides.Append(callee).Where(method => method.Body is { Instructions.Count: > 0 });
    }

    /// <summary>
    /// The block path's methods whose IL differs on the desktop. Counts taken there hold for the device only if there
    /// are none.
    /// </summary>
    public static IEnumerable<string> DifferencesFromDesktop()
    {
        var desktop = Rewritten.DeviceAssemblies
            .SelectMany(name => ModuleDefinition.ReadModule(Rewritten.PathOf(name)).GetTypes())
            .SelectMany(type => type.Methods)
            .ToLookup(method => method.FullName);
        bool Differs(MethodDefinition method)
            => desktop[method.FullName].Any(twin => !Listing(twin).SequenceEqual(Listing(method)));
        return BlockPath(Read()).Where(Differs).Select(ShortName);
    }

    private static IEnumerable<string> Listing(MethodDefinition method)
        => method.Body.Instructions.Select(instruction => instruction.ToString());

    private static bool Derives(TypeDefinition type, TypeDefinition from)
    {
        if (type.Interfaces.Any(item => item.InterfaceType == from))
        {
            return true;
        }

        return type.BaseType is TypeDefinition parent && (parent == from || Derives(parent, from));
    }
}
