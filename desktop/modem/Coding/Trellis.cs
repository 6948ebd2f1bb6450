using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RelayBc.Modem.Blocks;

namespace RelayBc.Modem.Coding;

/// <summary>
/// One pass of the Viterbi algorithm over the code's 64 states, 16 at a time. A state is the last six inputs, with the
/// newest lowest. The arithmetic is in whole numbers, so every processor finds the same path.
/// </summary>
internal sealed class Trellis
{
    public const int States = 1 << ConvolutionalCode.Memory;

    /// <summary>The largest soft value, for which no metric overflows between two renormalisations.</summary>
    public const int MaxSoft = 255;

    private const int Lanes = 16;
    private const int StepsBetweenRenormalisations = 16;

    // Two paths part by at most 2·3·MaxSoft a step, and every state is reached in six steps.
    private const short Unreachable = -(2 * ConvolutionalCode.Outputs * MaxSoft * ConvolutionalCode.Memory + 1);

    private static readonly OutputSigns LowerSigns = new(firstState: 0);
    private static readonly OutputSigns UpperSigns = new(firstState: Lanes);

    // For each step, bit s says whether the survivor into state s came from the upper half of the states.
    private readonly Buffer<ulong> _decisions = new();

    /// <summary>Finds the best path into each state, from one starting state or, given null, from any.</summary>
    /// <param name="soft">Three values a step. A positive one favours a 0.</param>
    /// <param name="start">The state that every path starts in.</param>
    /// <param name="endMetrics">Receives each path's correlation with the soft values.</param>
    public void Run(ReadOnlySpan<short> soft, int? start, Span<long> endMetrics)
    {
        Span<ulong> decisions = _decisions.Resize(soft.Length / ConvolutionalCode.Outputs);
        Span<short> metrics = stackalloc short[States];
        metrics.Fill(start == null ? (short)0 : Unreachable);
        metrics[start ?? 0] = 0;
        long removed = 0;
        for (int step = 0; step < decisions.Length; step += StepsBetweenRenormalisations)
        {
            int steps = Math.Min(StepsBetweenRenormalisations, decisions.Length - step);
            removed += Advance(metrics, soft[(ConvolutionalCode.Outputs * step)..], decisions.Slice(step, steps));
        }

        for (int state = 0; state < States; state++)
        {
            endMetrics[state] = removed + metrics[state];
        }
    }

    /// <summary>Writes the inputs along the last run's path into a state, and returns where that path began.</summary>
    public int TraceBack(int state, Span<byte> message)
    {
        ReadOnlySpan<ulong> decisions = _decisions.Span;
        for (int step = decisions.Length - 1; step >= 0; step--)
        {
            message[step] = (byte)(state & 1);
            int oldestBit = (int)(decisions[step] >> state) & 1;
            state = (state >> 1) | (oldestBit << (ConvolutionalCode.Memory - 1));
        }

        return state;
    }

    /// <summary>Takes a step for each decision. Then subtracts state 0's metric from all, and returns it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static short Advance(Span<short> metrics, ReadOnlySpan<short> soft, Span<ulong> decisions)
    {
        (OutputSigns lowerSigns, OutputSigns upperSigns) = (LowerSigns, UpperSigns);
        var from0 = Vector256.Create<short>(metrics);
        var from16 = Vector256.Create<short>(metrics[Lanes..]);
        var from32 = Vector256.Create<short>(metrics[(2 * Lanes)..]);
        var from48 = Vector256.Create<short>(metrics[(3 * Lanes)..]);
        for (int step = 0; step < decisions.Length; step++)
        {
            ReadOnlySpan<short> outputs = soft.Slice(ConvolutionalCode.Outputs * step, ConvolutionalCode.Outputs);
            uint lower = Butterflies(from0, from32, lowerSigns.Correlate(outputs), out var to0, out var to16);
            uint upper = Butterflies(from16, from48, upperSigns.Correlate(outputs), out var to32, out var to48);
            decisions[step] = ((ulong)upper << 32) | lower;
            (from0, from16, from32, from48) = (to0, to16, to32, to48);
        }

        var removed = Vector256.Create(from0[0]);
        (from0 - removed).CopyTo(metrics);
        (from16 - removed).CopyTo(metrics[Lanes..]);
        (from32 - removed).CopyTo(metrics[(2 * Lanes)..]);
        (from48 - removed).CopyTo(metrics[(3 * Lanes)..]);
        return removed[0];
    }

    /// <summary>
    /// States s and s + 32 both lead to 2s and 2s + 1. Every generator taps the newest bit and the oldest, so the four
    /// branches have one metric, with either sign. Returns the decisions of the 32 new states.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Butterflies(
        Vector256<short> low,
        Vector256<short> high,
        Vector256<short> branch,
        out Vector256<short> first,
        out Vector256<short> second)
    {
        Vector256<ushort> even = Vector256.Max(low + branch, high - branch).AsUInt16();
        Vector256<ushort> odd = Vector256.Max(low - branch, high + branch).AsUInt16();
        first = (Vector256.WidenLower(even) | (Vector256.WidenLower(odd) << 16)).AsInt16();
        second = (Vector256.WidenUpper(even) | (Vector256.WidenUpper(odd) << 16)).AsInt16();

        Vector256<short> evenFromHigh = Vector256.GreaterThan(high - branch, low + branch);
        Vector256<short> oddFromHigh = Vector256.GreaterThan(high + branch, low - branch);
        return ((evenFromHigh >>> 8) | (oddFromHigh << 8)).AsByte().ExtractMostSignificantBits();
    }

    /// <summary>The outputs of 16 states for an input of 0, as +1 for a 0 and −1 for a 1.</summary>
    private readonly struct OutputSigns(int firstState)
    {
        private readonly Vector256<short> _first = Of(firstState, output: 0);
        private readonly Vector256<short> _second = Of(firstState, output: 1);
        private readonly Vector256<short> _third = Of(firstState, output: 2);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<short> Correlate(ReadOnlySpan<short> soft)
            => _first * soft[0] + _second * soft[1] + _third * soft[2];

        private static Vector256<short> Of(int firstState, int output)
        {
            short Sign(int state) => (short)(1 - 2 * ConvolutionalCode.Output(state << 1, output));
            return Vector256.Create(Enumerable.Range(firstState, Lanes).Select(Sign).ToArray());
        }
    }
}
