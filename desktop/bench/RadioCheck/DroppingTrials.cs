namespace RelayBc.Bench.RadioCheck;

/// <summary>
/// Frames that the radio must drop. Each comes while a good schedule is on air, since a radio that takes a stale one
/// shows it only by losing the good one. Only a report fails a radio here, so a delay never does.
/// </summary>
internal sealed class DroppingTrials(Conversation radio, Plan good, Findings findings)
{
    /// <summary>How far back a stale or older s lies.</summary>
    private const int Lag = 2;

    private const int EdgeAttempts = 12;

    public void Run()
    {
        int version = radio.Version;
        Try(Rule.Stale, "a stale schedule", (now, _) => radio.Frame(good, now, now.Back(Lag), Lag - 1));
        findings.Try(Rule.Stale, DropsAtTheEdge, Rule.Names, Rule.Replaces, Rule.Expiry);
        Try(Rule.Older, "an older schedule", (now, standing) => radio.Frame(good, now, standing.Sequence - Lag));
        if (findings.Failed(Rule.Older))
        {
            findings.Excuse([Rule.Wrap], broken: Rule.Older);
        }
        else if (radio.IsNearWrap())
        {
            Try(Rule.Wrap, "an older schedule from before the counter's wrap", (now, _)
                => radio.Frame(good, now, ushort.MaxValue, now.Since(ushort.MaxValue) + radio.Lifetime));
        }

        TrySpoilt(Rule.FrameCrc, ("a wrong frame CRC", Frames.WithWrongCrc));
        if (version == 1)
        {
            TrySpoilt(Rule.CommandCrc, WrongCrc("tag", Frames.TagCrcAt1));
            TrySpoilt(Rule.CommandAgrees, ("another M in the tag command", Frames.WithOtherM));
        }
        else
        {
            TrySpoilt(Rule.CommandCrc, WrongCrc("tag", Frames.TagCrcAt2), WrongCrc("receiver", Frames.ReceiverCrcAt2));
            TrySpoilt(Rule.CommandAgrees, ("a probe's mark on a payload", Frames.WithProbeMark));
        }

        TrySpoilt(Rule.UnknownFrames, Type((version << 4) | 0x0F), Type(0xF9));
    }

    private static (string, Func<byte[], byte[]>) WrongCrc(string command, int at)
        => ($"a wrong {command} CRC", frame => Frames.WithWrongCommandCrc(frame, at));

    private static (string, Func<byte[], byte[]>) Type(int type)
        => ($"byte 1 = {type:X2}", frame => Frames.WithType(frame, type));

    private void Try(Rule rule, string what, Func<Heard, Taken, byte[]> frame)
        => findings.Try(rule, () => Drops(what, frame), Rule.Names, Rule.Replaces);

    private void TrySpoilt(Rule rule, params (string Flaw, Func<byte[], byte[]> Spoil)[] cases)
    {
        IEnumerable<Verdict> verdicts = cases.Select(
            one => Drops($"a schedule with {one.Flaw}", (now, _) => one.Spoil(radio.Frame(good, now))));
        string passed = $"it dropped a schedule with {string.Join(", and one with ", cases.Select(one => one.Flaw))}";
        findings.Try(rule, () => Verdict.OfAll(verdicts, passed), Rule.Names, Rule.Replaces);
    }

    private Verdict Drops(string what, Func<Heard, Taken, byte[]> frame)
    {
        if (Disturb(frame) is not var (standing, _, change))
        {
            return Conversation.NotTaken;
        }

        return change switch
        {
            null => Verdict.Pass($"it dropped {what}"),
            _ when change.Since(standing.Sequence) > radio.StandsFor
                => Verdict.NotTried("the good schedule before it ended too soon"),
            { OnAir: true } => Verdict.Fail($"it took {what}: block {change.Block} named {change.Sequence}"),
            _ => Verdict.Fail($"after {what}, block {change.Block} was silent; {standing.Sequence} was to stay on air"),
        };
    }

    /// <summary>
    /// Aims at k - s = lifetime on arrival. Early, the schedule goes on air, and late, it is dropped; but it never
    /// silences the radio unseen. Once is forgiven, since it may come between a block's start and its report.
    /// </summary>
    private Verdict DropsAtTheEdge()
    {
        int unseen = 0;
        for (int attempt = 0; attempt < EdgeAttempts; attempt++)
        {
            int lifetime = Lag + radio.Latency - 1;
            if (Disturb((now, _) => radio.Frame(good, now, now.Back(Lag), lifetime)) is var (standing, sent, change)
                && change is { OnAir: false }
                && change.Since(standing.Sequence) <= radio.StandsFor
                && change.Since(sent.Block) == change.Index - sent.Index
                && ++unseen > 1)
            {
                return Verdict.Fail(
                    $"schedule {sent.Back(Lag)} of lifetime {lifetime} came too late to go on air, "
                    + $"yet it ended {standing.Sequence} at block {change.Block}");
            }
        }

        return Verdict.NotTried("only a failure shows at the edge of a lifetime");
    }

    /// <summary>Sends a frame while a good schedule stands, and finds the first report that lacks the latter.</summary>
    private (Taken Standing, Heard Sent, Heard? Change)? Disturb(Func<Heard, Taken, byte[]> frame)
    {
        if (radio.Start(good) is not { } standing)
        {
            return null;
        }

        // Now an s that lags is still newer than the standing one, so that it breaks one rule only.
        _ = radio.After(standing.First, Lag).Last();
        Heard now = radio.Fresh();
        radio.Send(frame(now, standing));
        Heard? change = radio.After(now, radio.Window).FirstOrDefault(next => !radio.Shows(next, standing.Sequence));
        return (standing, now, change);
    }
}
