namespace RelayBc.Modem.Blocks;

/// <summary>The numbers and the written names of the modulations and code rates.</summary>
internal static class FormatTerms
{
    public static int BitsPerSymbol(this TagModulation modulation) => modulation switch
    {
        TagModulation.Qam16 => 4,
        TagModulation.Qpsk => 2,
        _ => 1,
    };

    /// <summary>The largest β. It is the mean share reflected, and no symbol reflects more than arrives.</summary>
    public static double MaxReflection(this TagModulation modulation) => modulation switch
    {
        TagModulation.Qam16 => 1 / 1.8,
        TagModulation.Ook => 0.5,
        _ => 1,
    };

    public static (int Message, int Coded) Fraction(this CodeRate rate) => rate switch
    {
        CodeRate.OneThird => (1, 3),
        CodeRate.OneHalf => (1, 2),
        CodeRate.TwoThirds => (2, 3),
        CodeRate.ThreeQuarters => (3, 4),
        CodeRate.FiveSixths => (5, 6),
        CodeRate.SevenEighths => (7, 8),
        _ => (1, 1),
    };

    public static string Name(this CodeRate rate)
        => rate == CodeRate.Uncoded ? "1" : $"{rate.Fraction().Message}/{rate.Fraction().Coded}";

    public static string Title(this TagModulation modulation)
        => modulation == TagModulation.Qam16 ? "16-QAM" : modulation.ToString().ToUpperInvariant();
}
