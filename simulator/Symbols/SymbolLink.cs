using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using RelayBc.Modem.Air;
using RelayBc.World.Channels;
using Signal = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace RelayBc.Simulator.Symbols;

/// <summary>Symbol error rates at the receiver without the relay, at the receiver with it, and at the HAP.</summary>
internal readonly record struct ErrorRates(double Direct, double Relayed, double AtHap);

/// <summary>
/// One block, symbol by symbol: the paper's equations 4 to 12, with one symbol in a subframe and noise of unit power.
/// </summary>
internal sealed class SymbolLink
{
    // The HAP's own carrier, as it leaks into its receiver: 60 dB over the noise.
    private const double LeakageSnr = 1e6;

    private readonly int _m;
    private readonly int _n;
    private readonly double _directSnr;
    private readonly double _hapSnr;
    private readonly double _relaySnr;
    private readonly Random _random;
    private readonly Matrix<Complex> _mapping;

    // Each link's amplitude and phase.
    private readonly Complex _direct, _toHap, _relay, _leakage;

    // F, less its gain: the carrier s that the tag modulates.
    private readonly Signal _carrier;

    /// <summary>Takes G, then γSD, γSR and γRD.</summary>
    public SymbolLink(Matrix<Complex> mapping, double directSnr, double hapSnr, double relaySnr, int seed)
    {
        _m = mapping.ColumnCount;
        _n = mapping.RowCount;
        _mapping = mapping;
        _directSnr = directSnr;
        _hapSnr = hapSnr;
        _relaySnr = relaySnr;
        _random = new Random(seed);

        _direct = AnyPhase(directSnr);
        _toHap = AnyPhase(hapSnr);
        _relay = AnyPhase(relaySnr);
        _leakage = AnyPhase(LeakageSnr);
        _carrier = Signal.Build.Dense(_m, _ => AnyPhase(1));
        StackedChannel = Matrix<Complex>.Build.DenseOfDiagonalVector(_direct * _carrier).Stack(_relay * mapping);
    }

    /// <summary>H_D of equation 12.</summary>
    public Matrix<Complex> StackedChannel { get; }

    /// <summary>The amplifier's peak as a multiple of P1. It clips there, and the receiver does not know.</summary>
    public double Headroom { get; init; } = double.PositiveInfinity;

    /// <summary>Theorem 1's G.</summary>
    public static Matrix<Complex> OptimalMapping(int m, int n)
    {
        Complex Entry(int row, int column)
            => Complex.FromPolarCoordinates(LinearMapping.Scale(m), LinearMapping.Phase(m, n, row, column));
        return Matrix<Complex>.Build.Dense(n, m, Entry);
    }

    /// <summary>ln det(I + H_D·H_Dᴴ): RD of equation 13, in nat-subframes.</summary>
    public double LogDeterminant()
    {
        Matrix<Complex> identity = Matrix<Complex>.Build.DenseIdentity(_m + _n);
        Matrix<Complex> covariance = identity + StackedChannel.ConjugateTransposeAndMultiply(StackedChannel);
        return covariance.Cholesky().DeterminantLn.Real;
    }

    public ErrorRates Measure(Qam qam, long blocks, CancellationToken cancel = default)
    {
        Matrix<Complex> detector = LeastSquaresDetector();
        (long direct, long relayed, long atHap) = (0, 0, 0);
        for (long block = 0; block < blocks; block++)
        {
            cancel.ThrowIfCancellationRequested();
            Signal sent = Signal.Build.Dense(_m, _ => qam.Draw(_random));
            Signal reflected = sent.PointwiseMultiply(_carrier);

            // (4) and (5), and then each side cancels the carrier that it knows.
            Signal receiverHears = Noisy(_direct * reflected + _relay * _carrier) - _relay * _carrier;
            Signal hapHears = Noisy(_toHap * reflected + _leakage * _carrier) - _leakage * _carrier;

            // (10): the HAP forwards what it decoded, right or wrong.
            Signal decoded = hapHears.PointwiseDivide(_toHap * _carrier).Map(qam.Decide, Zeros.Include);
            Signal forwarded = Noisy(_relay * Clipped(_mapping * decoded));

            // (11) and (12): the receiver detects from both phases.
            Signal joint = detector * Signal.Build.DenseOfEnumerable(receiverHears.Concat(forwarded));

            direct += Errors(receiverHears.PointwiseDivide(_direct * _carrier));
            relayed += Errors(joint);
            atHap += Errors(decoded);

            int Errors(Signal estimates) => estimates.Where((estimate, i) => qam.Decide(estimate) != sent[i]).Count();
        }

        double symbols = blocks * _m;
        return new ErrorRates(direct / symbols, relayed / symbols, atHap / symbols);
    }

    /// <summary>
    /// For the optimal G. Exact for M ≤ N; for M &gt; N, exact but for the HAP's errors in other symbols.
    /// </summary>
    public ErrorRates Theory(Qam qam)
    {
        // H_Dᴴ·H_D has min(M, N) eigenvalues that the relay raises, and the rest are γSD.
        // A DFT spreads them evenly over the symbols.
        double covered = (double)Math.Min(_m, _n) / _m;
        double raised = _directSnr + _relaySnr * Math.Max(_m, _n) / _m;
        double trust = 1 - _directSnr / raised;
        double noise = covered / raised + (1 - covered) / _directSnr;
        double pull = trust * covered;
        double spill = trust * trust * covered * (1 - covered);
        return new ErrorRates(
            Direct: qam.ErrorRate(_directSnr),
            Relayed: qam.ErrorRate(noise, _hapSnr, pull, spill),
            AtHap: qam.ErrorRate(_hapSnr));
    }

    /// <summary>It is the maximum-likelihood detector when M ≤ N, where H_D's columns are orthogonal.</summary>
    private Matrix<Complex> LeastSquaresDetector()
    {
        Matrix<Complex> gram = StackedChannel.ConjugateTransposeThisAndMultiply(StackedChannel);
        return gram.Inverse() * StackedChannel.ConjugateTranspose();
    }

    private Signal Clipped(Signal samples)
    {
        Propagation.Clip(samples.AsArray(), Headroom);
        return samples;
    }

    private Complex AnyPhase(double power)
        => Complex.FromPolarCoordinates(Math.Sqrt(power), 2 * Math.PI * _random.NextDouble());

    private Signal Noisy(Signal signal) => signal.Map(value => value + FadingChannel.Draw(_random), Zeros.Include);
}
