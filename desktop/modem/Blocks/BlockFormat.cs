namespace RelayBc.Modem.Blocks;

internal enum TagModulation
{
    Ook = 1,
    Bpsk,
    Qpsk,
    Qam16,
}

internal enum CodeRate
{
    OneThird,
    OneHalf,
    TwoThirds,
    ThreeQuarters,
    FiveSixths,
    SevenEighths,
    Uncoded,
}

internal enum RelayMapping
{
    Dft,
    Layered,
}

/// <summary>What the tag, the HAP and the receiver agree on before a block. The three counts are M, N and S.</summary>
internal readonly record struct BlockFormat(
    TagModulation Modulation,
    CodeRate Rate,
    int CarrierSubframes,
    int RelaySubframes,
    int SymbolsPerSubframe,
    RelayMapping Mapping = RelayMapping.Layered)
{
    public const int CrcBits = 16;
    public const int DefaultPilots = 8;

    /// <summary>A layered sample is at most a point of 256-QAM.</summary>
    public const int MaxBitsPerSample = 8;

    /// <summary>The most samples in a phase, which keeps every count of bits far inside an int.</summary>
    public const int MaxSamples = 1 << 24;

    /// <summary>The pilot symbols at the start of each phase, besides the M·S or N·S.</summary>
    public int Pilots { get; init; } = DefaultPilots;

    /// <summary>Whether P1 = 0, so that the HAP sends nothing in the relay's subframes.</summary>
    public bool RelayIsOff { get; init; }

    /// <summary>A probe has pilots and no payload.</summary>
    public bool IsProbe { get; init; }

    public bool Relays => RelaySubframes > 0 && !RelayIsOff;

    public int BitsPerSymbol => Modulation.BitsPerSymbol();

    public int TagSymbols => IsProbe ? 0 : CarrierSubframes * SymbolsPerSubframe;

    public int RelaySamples => IsProbe || !Relays ? 0 : RelaySubframes * SymbolsPerSubframe;

    /// <summary>The samples of the carrier phase, with its pilots.</summary>
    public int CarrierPhaseLength => Pilots + TagSymbols;

    /// <summary>The samples of the relay phase, with its pilots.</summary>
    public int RelayPhaseLength => Relays ? Pilots + RelaySamples : 0;

    /// <summary>E.</summary>
    public int CodedBits => TagSymbols * BitsPerSymbol;

    /// <summary>K: the payload and its CRC.</summary>
    public int MessageBits => (int)((long)CodedBits * Rate.Fraction().Message / Rate.Fraction().Coded);

    public int PayloadBits => IsProbe ? 0 : MessageBits - CrcBits;

    /// <summary>Whether some relayed samples are sums of several symbols' layers.</summary>
    public bool HasLayers => Relays && Mapping == RelayMapping.Layered && CarrierSubframes > RelaySubframes;

    /// <summary>Why no block has this format, or null if one does.</summary>
    public string? Problem() => ProblemWithFields() ?? (IsProbe ? null : ProblemWithPayload());

    private string? ProblemWithFields()
    {
        if (!Enum.IsDefined(Modulation) || !Enum.IsDefined(Rate) || !Enum.IsDefined(Mapping))
        {
            return "the modulation, the code rate or the mapping is not one of the modem's";
        }

        if (CarrierSubframes < 1 || RelaySubframes < 0 || SymbolsPerSubframe < 1 || Pilots < 1)
        {
            return "M, S and the pilots must each be at least 1, and N at least 0";
        }

        long longestPhase = Pilots + (long)Math.Max(CarrierSubframes, RelaySubframes) * SymbolsPerSubframe;
        return longestPhase > MaxSamples ? $"a phase of {longestPhase} samples is longer than {MaxSamples}" : null;
    }

    private string? ProblemWithPayload()
    {
        if (PayloadBits < 1)
        {
            return $"{CodedBits} coded bits at rate {Rate.Name()} hold {MessageBits} bits, "
                + $"which leaves no payload beside the CRC's {CrcBits}";
        }

        int deepestBits = HasLayers ? ((CarrierSubframes - 1) / RelaySubframes + 1) * BitsPerSymbol : 0;
        return deepestBits > MaxBitsPerSample
            ? $"layering M = {CarrierSubframes} onto N = {RelaySubframes} puts {deepestBits} bits in a sample, "
                + $"and the most is {MaxBitsPerSample}"
            : null;
    }
}
