using Mono.Cecil;
using Mono.Cecil.Cil;

namespace RelayBc.Benchmarks.Il;

/// <summary>Finds everything reachable from a method that would allocate on nanoCLR, or throw.</summary>
internal static class AllocationScan
{
    // The only calls out of our code that are let through. Upstream's source shows that none allocates.
    private static readonly string[] KnownCalls =
    [
        "Math.Log", "Math.Exp", "Math.Pow", "Math.Sqrt", "Double.IsNaN", "Array.Copy", "Array.Clear",
        "SerialPort.get_BytesToRead", "SerialPort.Read", "SerialPort.Write",
        "HighResTimer.GetCurrent", "GpioPin.Toggle",
    ];

    public static List<string> Findings(IEnumerable<MethodDefinition> methods) => [.. methods.SelectMany(FindingsIn)];

    private static IEnumerable<string> FindingsIn(MethodDefinition method)
        => Reasons(method).Distinct().Select(reason => $"{method.ShortName()}: {reason}");

    private static IEnumerable<string> Reasons(MethodDefinition method)
    {
        // On nanoCLR each struct local, argument, result or copy is an object on the heap.
        string? structReason = TypesUsedBy(method).Any(IsStruct) ? "struct" : null;
        return method.Body.Instructions.Select(Reason).Append(structReason).OfType<string>();
    }

    private static IEnumerable<TypeReference> TypesUsedBy(MethodDefinition method)
    {
        var locals = method.Body.Variables.Select(variable => variable.VariableType);
        var parameters = method.Parameters.Select(parameter => parameter.ParameterType);
        var operandsAndResult = method.Body.Instructions.Select(instruction => instruction.Operand switch
        {
            FieldReference field => field.FieldType,
            TypeReference type => type,
            _ => method.ReturnType,
        });
        return locals.Concat(parameters).Concat(operandsAndResult);
    }

    private static string? Reason(Instruction instruction) => instruction.OpCode.Code switch
    {
        Code.Newobj or Code.Newarr or Code.Box or Code.Throw => instruction.OpCode.Name,

        // Even a literal is a new object each time it is loaded.
        Code.Ldstr => "string",
        _ => UnknownCall(instruction),
    };

    private static string? UnknownCall(Instruction instruction)
    {
        if (instruction.Operand is not MethodReference callee || DeviceBuild.Targets(instruction).Any())
        {
            return null;
        }

        string name = callee.ShortName();
        return KnownCalls.Contains(name) ? null : $"calls {name}";
    }

    private static bool IsStruct(TypeReference type) => type is ByReferenceType reference
        ? IsStruct(reference.ElementType)
        : type.IsValueType && !type.IsPrimitive && type is not TypeDefinition { IsEnum: true };
}
