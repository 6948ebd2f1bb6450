using System.Numerics;

namespace RelayBc.Modem.Mapping;

/// <summary>
/// What samples y = h·x + noise say of the values x: the matched filter's outputs h*·y/σ², and the SNR |h|²/σ².
/// Independent evidence of the same values adds up, in both parts.
/// </summary>
internal readonly ref struct Evidence(Span<Complex> matched, double snr)
{
    public Span<Complex> Matched { get; } = matched;

    public double Snr { get; } = snr;

    /// <summary>The log-likelihood, but for a constant, that a value has a level on I (axis 0) or Q (axis 1).</summary>
    public double Metric(int index, int axis, double level)
        => level * (2 * (axis == 0 ? Matched[index].Real : Matched[index].Imaginary) - Snr * level);
}
