namespace RelayBc.World.Codes;

/// <summary>What an ideal code carries over each path, in bits for each symbol of a subframe.</summary>
/// <param name="Hap">RSR, from the tag to the HAP.</param>
/// <param name="Direct">RSD, from the tag to the receiver.</param>
/// <param name="Combined">RD, to a receiver that hears the relay too.</param>
internal readonly record struct Capacity(double Hap, double Direct, double Combined)
{
    public double Relayed => Math.Min(Hap, Combined);

    public double EndToEnd => Math.Max(Direct, Relayed);

    /// <summary>For a receiver that decodes all the symbols jointly.</summary>
    public static Capacity Joint(int m, int n, Snrs snrs)
    {
        double direct = m * Math.Log2(1 + snrs.Direct);
        double relayed = Math.Min(m, n) * Math.Log2(1 + Eigenvalue(m, n) * snrs.Relay / (1 + snrs.Direct));
        return new Capacity(m * Math.Log2(1 + snrs.Hap), direct, direct + relayed);
    }

    /// <summary>G has min(M, N) eigenvalues, all alike.</summary>
    private static double Eigenvalue(int m, int n) => (double)Math.Max(m, n) / m;
}
