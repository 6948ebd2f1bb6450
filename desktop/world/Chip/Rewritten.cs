using System.Reflection;
using System.Runtime.Loader;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;

namespace RelayBc.World.Chip;

/// <summary>
/// Runs code against a second copy of the program, in which the IL of every device method has been changed.
/// </summary>
internal sealed class Rewritten(Action<MethodDefinition> change) : AssemblyLoadContext
{
    public static readonly string[] DeviceAssemblies = ["RelayBc.Core", "RelayBc.Hal", "RelayBc.Firmware"];

    public static string PathOf(string assembly) => Path.Combine(AppContext.BaseDirectory, $"{assembly}.dll");

    /// <summary>The delegate may capture nothing, and its arguments and result may use only .NET's own types.</summary>
    public object? Run(Delegate body, params object[] arguments)
    {
        Assembly copy = LoadFromAssemblyName(body.Method.Module.Assembly.GetName());
        MethodBase twin = copy.ManifestModule.ResolveMethod(body.Method.MetadataToken)!;
        object? target = twin.IsStatic ? null : Activator.CreateInstance(twin.DeclaringType!);
        return twin.Invoke(target, BindingFlags.DoNotWrapExceptions, binder: null, arguments, culture: null);
    }

    protected override Assembly? Load(AssemblyName name)
    {
        if (!name.Name!.StartsWith("relaybc", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        string path = PathOf(name.Name);
        return DeviceAssemblies.Contains(name.Name) ? LoadChanged(path) : LoadFromAssemblyPath(path);
    }

    private Assembly LoadChanged(string path)
    {
        var resolver = new DefaultAssemblyResolver();
        resolver.AddSearchDirectory(AppContext.BaseDirectory);
        using var module = ModuleDefinition.ReadModule(path, new ReaderParameters { AssemblyResolver = resolver });
        var methods = module.GetTypes().SelectMany(type => type.Methods);
        foreach (MethodDefinition method in methods.Where(method => method.HasBody))
        {
            method.Body.SimplifyMacros();
            change(method);
        }

        var image = new MemoryStream();
        module.Write(image);
        image.Position = 0;
        return LoadFromStream(image);
    }
}

internal static class IlEditing
{
    public static Instruction[] BranchTargets(this Instruction instruction) => instruction.Operand switch
    {
        Instruction[] targets => targets,
        Instruction target => [target],
        _ => [],
    };

    /// <summary>Puts code before an instruction, so that branches to the instruction run the code too.</summary>
    public static void Prepend(this MethodDefinition method, Instruction target, params Instruction[] code)
    {
        var il = method.Body.GetILProcessor();

        // Branches point at the target, so it stays as a no-op, and what it did moves to after the code.
        var moved = Instruction.Create(OpCodes.Nop);
        moved.OpCode = target.OpCode;
        moved.Operand = target.Operand;
        target.OpCode = OpCodes.Nop;
        target.Operand = null;
        foreach (var instruction in code.Append(moved).Reverse())
        {
            il.InsertAfter(target, instruction);
        }
    }
}
