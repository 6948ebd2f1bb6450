using RelayBc.World.Chip;

namespace RelayBc.Bench.RadioCheck;

/// <summary>Good schedules: the radio must take them, name them, and end them at the right block.</summary>
internal sealed class TakingTrials(Conversation radio, Plan good, Findings findings)
{
    /// <summary>Follows one schedule through its life. Returns whether there is anything to build trials on.</summary>
    public bool RunFirst()
    {
        if (!radio.Quieten())
        {
            findings.Add(Rule.Silence, Verdict.Fail($"it stayed on air after {Conversation.Attempts} of them"));
            return false;
        }

        if (radio.Start(good) is not { } taken)
        {
            findings.Add(Rule.Takes, Verdict.Fail($"it stayed silent after {Conversation.Attempts} with {good}"));
            return false;
        }

        findings.Add(Rule.Takes, Verdict.Pass($"on air at k - s = {taken.First.Since(taken.Sequence)}"));
        Heard[] life = Life(taken);
        Heard[] onAir = [.. life.Where(report => report.OnAir)];
        radio.StandsFor = Math.Min(onAir[^1].Since(taken.Sequence), taken.Lifetime);
        findings.Add(Rule.Expiry, Expiry(taken, life));
        findings.Add(Rule.Names, onAir.FirstOrDefault(report => report.Sequence != taken.Sequence) is { } wrong
            ? Verdict.Fail($"block {wrong.Block} named schedule {wrong.Sequence} while {taken.Sequence} was on air")
            : Verdict.Pass($"in all {onAir.Length} blocks of its life"));

        radio.FollowsNames = !findings.Failed(Rule.Names);
        findings.Try(Rule.Replaces, () => Replaces(frame => frame, "a newer schedule"), Rule.Names);
        radio.FollowsNames &= !findings.Failed(Rule.Replaces);
        return true;
    }

    public void Run()
    {
        findings.Try(Rule.Expiry, () => radio.Start(good, radio.Window) is { } taken
            ? Expiry(taken, Life(taken))
            : Conversation.NotTaken);
        findings.Try(Rule.Forgets, Forgets, Rule.Expiry);
        findings.Try(Rule.Wrap, Wraps, Rule.Expiry, Rule.Forgets);
    }

    public void RunNoise() => findings.Try(
        Rule.Noise,
        () => Replaces(Frames.AfterNoise, "a schedule right after noise and a cut frame"),
        Rule.Names, Rule.Replaces, Rule.FrameCrc);

    private static Verdict Expiry(Taken taken, Heard[] life)
    {
        Heard last = life[^1];
        bool isDue = last.Since(taken.Sequence) > taken.Lifetime;
        string seen = $"schedule {taken.Sequence} of lifetime {taken.Lifetime} was";
        return (last.OnAir, isDue) switch
        {
            (true, true) => Verdict.Fail($"{seen} still on air in block {last.Block}"),
            (false, false) => Verdict.Fail($"{seen} already off in block {last.Block}"),
            (false, true) => Verdict.Pass($"{seen} off from block {last.Block}"),
            (true, false) => Verdict.NotTried("the counter did not reach the schedule's end"),
        };
    }

    /// <summary>Its reports, up to the first that is silent or ought to be.</summary>
    private Heard[] Life(Taken taken)
    {
        List<Heard> life = [];
        foreach (Heard report in radio.After(taken.First, taken.Lifetime).Prepend(taken.First))
        {
            life.Add(report);
            if (!report.OnAir || report.Since(taken.Sequence) > taken.Lifetime)
            {
                break;
            }
        }

        return [.. life];
    }

    private Verdict Replaces(Func<byte[], byte[]> wrap, string what) => Eventually(what, () =>
    {
        if (radio.Start(good) == null)
        {
            return null;
        }

        Heard now = radio.Fresh();
        radio.Send(wrap(radio.Frame(good, now)));
        return radio.After(now, radio.Lifetime).Any(report => radio.Shows(report, now.Block));
    });

    private Taken? LetOneExpire()
        => radio.Start(good, radio.Window) is { } taken && !Life(taken)[^1].OnAir ? taken : null;

    private Verdict Forgets() => Eventually(
        "a schedule older than one that had expired",
        () => LetOneExpire() is { } expired ? OfferInSilence(expired.Sequence - 1) != null : null);

    /// <summary>An s from just before the counter's last wrap, with a lifetime that reaches the present.</summary>
    private Verdict Wraps()
    {
        if (!radio.IsNearWrap())
        {
            return Verdict.NotTried("the counter is too far from its last wrap; reset the radio");
        }

        Taken? taken = null;
        Verdict takes = Eventually("a schedule from before the counter's wrap", () =>
        {
            if (LetOneExpire() == null)
            {
                return null;
            }

            taken = OfferInSilence(ushort.MaxValue);
            return taken != null;
        });
        Verdict verdict = taken == null ? takes : Expiry(taken, Life(taken));

        // A radio without the modulo may hold on to it, and call every later schedule older.
        radio.Quieten();
        return verdict;
    }

    /// <summary>Any block on air counts, since version 2 cannot name an s that is very old.</summary>
    private Taken? OfferInSilence(int sequence)
    {
        Heard now = radio.Fresh();
        int lifetime = now.Since(sequence) + radio.Lifetime;
        radio.Send(radio.Frame(good, now, sequence, lifetime));
        Heard? first = radio.After(now, radio.Lifetime).FirstOrDefault(report => report.OnAir);
        return first == null ? null : new Taken(sequence, lifetime, first);
    }

    /// <param name="isTaken">One attempt; null if it could not be set up.</param>
    private static Verdict Eventually(string what, Func<bool?> isTaken)
    {
        for (int attempt = 0; attempt < Conversation.Attempts; attempt++)
        {
            switch (isTaken())
            {
                case true:
                    return Verdict.Pass($"it took {what}");
                case null:
                    return Conversation.NotTaken;
            }
        }

        return Verdict.Fail($"{Conversation.Attempts} times it did not take {what}");
    }
}
