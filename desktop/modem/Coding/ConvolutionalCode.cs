using System.Numerics;

namespace RelayBc.Modem.Coding;

/// <summary>The tail-biting code of 3GPP: constraint length 7, rate 1/3, generators 133, 171 and 165 octal.</summary>
internal static class ConvolutionalCode
{
    public const int Memory = 6;
    public const int Outputs = 3;

    // The generators with their bits reversed, as a register here has its newest bit lowest.
    private static ReadOnlySpan<byte> Taps => [0b1101101, 0b1001111, 0b1010111];

    /// <summary>One output for a register of seven bits, whose bit d is the input of d steps ago.</summary>
    public static int Output(int register, int output) => BitOperations.PopCount((uint)(register & Taps[output])) & 1;

    /// <summary>Writes the three outputs of each bit together. The register starts with the last six bits.</summary>
    public static void Encode(ReadOnlySpan<byte> message, Span<byte> codeword)
    {
        int register = 0;
        foreach (byte bit in message[^Memory..])
        {
            register = (register << 1) | bit;
        }

        for (int step = 0; step < message.Length; step++)
        {
            register = (register << 1) | message[step];
            for (int output = 0; output < Outputs; output++)
            {
                codeword[Outputs * step + output] = (byte)Output(register, output);
            }
        }
    }
}
