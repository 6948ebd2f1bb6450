using Mono.Cecil;
using Mono.Cecil.Cil;
using RelayBc.World.Chip;

namespace RelayBc.Benchmarks.Il;

/// <summary>
/// Makes the desktop compute as a stock ESP32 image does: Math in single precision, and division by zero throws.
/// </summary>
public static class Esp32Arithmetic
{
    public static double Log(double x) => Number(MathF.Log((float)x));

    public static double Exp(double x) => Number(MathF.Exp((float)x));

    public static double Sqrt(double x) => Number(MathF.Sqrt((float)x));

    public static double Pow(double x, double y) => Number(MathF.Pow((float)x, (float)y));

    public static void CheckDivisor(double divisor)
    {
        if (divisor == 0)
        {
            throw new DivideByZeroException();
        }
    }

    internal static void Apply(MethodDefinition method)
    {
        foreach (Instruction instruction in method.Body.Instructions.ToArray())
        {
            if (instruction.Operand is MethodReference { DeclaringType.FullName: "System.Math" } math)
            {
                instruction.Operand = ImportOwn(method.Module, math.Name);
            }
            else if (instruction.OpCode.Code is Code.Div or Code.Rem)
            {
                method.Prepend(
                    instruction,
                    Instruction.Create(OpCodes.Dup),
                    Instruction.Create(OpCodes.Conv_R8),
                    Instruction.Create(OpCodes.Call, ImportOwn(method.Module, nameof(CheckDivisor))));
            }
        }
    }

    private static MethodReference ImportOwn(ModuleDefinition module, string name)
    {
        var own = typeof(Esp32Arithmetic).GetMethod(name) ?? throw new NotSupportedException($"Math.{name}");
        return module.ImportReference(own);
    }

    // nanoCLR compares NaN differently, so a run that makes one here says nothing about the device.
    private static double Number(float result) => float.IsNaN(result) ? throw new NotFiniteNumberException() : result;
}
