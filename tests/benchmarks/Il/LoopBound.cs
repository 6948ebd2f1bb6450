using Mono.Cecil;
using Mono.Cecil.Cil;
using RelayBc.Core.Coding;
using RelayBc.Core.Hardware;
using RelayBc.Firmware.Adaptation;
using RelayBc.Firmware.Planning;
using RelayBc.Firmware.Receiving;
using RelayBc.Hal.Protocol;
using RelayBc.World.Chip;

namespace RelayBc.Benchmarks.Il;

/// <summary>
/// The most instructions that the loop limits allow: the longest path through each method, with every loop run to
/// its limit.
/// </summary>
internal sealed class LoopBound(int subframes, int tags, string solver)
{
    private readonly Dictionary<MethodDefinition, long> _known = [];

    public long Of(MethodDefinition method)
    {
        if (!_known.TryGetValue(method, out long bound))
        {
            _known[method] = bound = Longest(method, 0, method.Body.Instructions.Count - 1, inLoop: false);
        }

        return bound;
    }

    private static bool FallsThrough(Instruction instruction)
        => instruction.OpCode.FlowControl is not (FlowControl.Branch or FlowControl.Return or FlowControl.Throw);

    private int Turns(string methodName) => SolverLoops.Turns(methodName, subframes) ?? ListedTurns(methodName);

    /// <summary>
    /// A loop on the block path that is not listed here is an error, so none can be added without a limit.
    /// </summary>
    private int ListedTurns(string methodName) => methodName switch
    {
        "ReflectionGrid.AtMost" or "ReflectionGrid.Above" => ReflectionGrid.MaxStates,
        "Diagnosis.CauseOfOutage" or "Diagnosis.CauseOfLoss" or "LinkStateMachine.AnyTagAnswers" => tags,
        "TagScheduler.Next" or "TagScheduler.NoteReport" => tags,
        "BlockController.Review" or "Pacer.StartSolve" => tags,
        "TransmissionLog.NoteReport" => TransmissionLog.MaxSkipped,
        "OutcomeTable.Fade" or "ErrorCurveFit.Choose" => OutcomeTable.MaxBins,
        "ErrorCurveFit.Price" => OutcomeTable.MaxBins + ErrorCurve.Padding,
        "ErrorCurveFit.Sum" => ErrorCurveFit.BinsPerSlice,
        "ErrorCurveFit.Score" => ErrorCurveFit.ScoresPerSlice,
        "ErrorCurveFit.Average" => ErrorCurveFit.CurvesPerSlice,
        "PowerGrid.IndexNear" => (int)Math.Log2(PowerGrid.MaxListedLevels),
        "RateLadder.FastestRelayable" or "LadderRateSelector.FastestBelow" => (int)Math.Log2(RateLadder.MaxRungs + 1),
        "LadderRateSelector.TrySetSlowest" => LadderRateSelector.SlowRungs,
        "LadderRateSelector.TryFit" => RateLadder.MaxRungs,
        "Crc16.Of" => Wire.ReplyLength / 4,
        "FrameReader.Slide" => FrameReader.FramesHeld * Wire.RequestLength,
        "FrameReader.DropStaleReports" => FrameReader.FramesHeld,
        "FrameReader.Next" => FrameReader.MaxTries,
        "ReportInbox.Receive" => ReportInbox.MaxFrames,
        "ServicePort.Reply" => SettingsTransfer.ReplyBytes,
        _ => throw new InvalidOperationException($"{methodName} has a loop with no stated limit"),
    };

    /// <summary>
    /// Over forward branches only. The compiler ends a loop with a branch back, and the loop's cost is put on that
    /// branch.
    /// </summary>
    private long Longest(MethodDefinition method, int first, int last, bool inLoop)
    {
        var code = method.Body.Instructions;
        long[] rest = new long[code.Count + 1];
        for (int i = last; i >= first; i--)
        {
            Instruction instruction = code[i];
            int[] targets = [.. instruction.BranchTargets().Select(code.IndexOf)];
            long own = 1 + DeviceBuild.Targets(instruction).Where(IsUsed).Select(Of).DefaultIfEmpty().Max();
            if (targets is [var start] && start <= i && !(inLoop && start == first))
            {
                own += Turns(method.ShortName()) * Longest(method, start, i, inLoop: true);
            }

            long afterNext = FallsThrough(instruction) ? rest[i + 1] : 0;
            var afterBranches = targets.Where(target => target > i).Select(target => rest[target]);
            rest[i] = own + afterBranches.Append(afterNext).Max();
        }

        return rest[first];
    }

    private bool IsUsed(MethodDefinition target)
    {
        string owner = target.DeclaringType.Name;
        bool isSolve = target.Name == nameof(ISolver.Solve) && owner.EndsWith("Solver", StringComparison.Ordinal);
        return !isSolve || owner == solver;
    }
}
