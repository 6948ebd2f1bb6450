namespace RelayBc.World.Codes;

/// <summary>The SNR of each hop: γSR, γSD and γRD.</summary>
internal readonly record struct Snrs(double Hap, double Direct, double Relay)
{
    public Snrs Over(double noiseRise) => new(Hap / noiseRise, Direct / noiseRise, Relay / noiseRise);

    /// <summary>The SINR of a symbol after an MMSE combiner, under the DFT mapping.</summary>
    public double Combined(int m, int n)
        => m <= n ? Direct + Relay * n / m : m / (n / (1 + Direct + Relay) + (m - n) / (1 + Direct)) - 1;
}
