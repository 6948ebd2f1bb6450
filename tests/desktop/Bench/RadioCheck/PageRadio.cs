namespace RelayBc.Tests.Bench.RadioCheck;

/// <summary>A radio written from the protocol's bytes, apart from the product's code, with at most one flaw.</summary>
internal sealed class PageRadio(DeviceSettings hardware, int version, Flaw flaw = Flaw.None)
{
    private readonly List<byte> _received = [];
    private readonly PageReporter _reporter = new(version, flaw);
    private PageSchedule? _onAir = flaw == Flaw.StartsOnAir ? new() { Lifetime = 5000, M = 1, Beta = 0.5 } : null;
    private int? _lastSequence;
    private bool _wasSilenced;

    public int Block { get; set; }

    public bool IsOnAir => _onAir != null;

    public PageReporter Reporter => _reporter;

    public double BlockSeconds => hardware.BlockSeconds * flaw switch { Flaw.Slow => 1.5, Flaw.Fast => 0.7, _ => 1 };

    public static int Crc(ReadOnlySpan<byte> bytes)
    {
        int crc = 0xFFFF;
        foreach (byte next in bytes)
        {
            crc ^= next;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0x8408);
            }
        }

        return crc;
    }

    /// <summary>Takes what arrived during the last block, starts the next, and returns what it sends.</summary>
    public byte[] RunBlock(byte[] arrived)
    {
        Receive(arrived);
        Block = (ushort)(Block + flaw switch { Flaw.CountsInTwos => 2, Flaw.CounterStands => 0, _ => 1 });
        if (_onAir != null && Age(_onAir) > LastAge(_onAir))
        {
            _onAir = null;
        }

        byte[] report = _reporter.Write(Block, _onAir);
        return flaw switch
        {
            Flaw.MuteWhileSilent when !IsOnAir => [],
            Flaw.MuteAfterSilencing when _wasSilenced => [],
            Flaw.SkipsReports when Block % 10 == 0 => [],
            Flaw.PadsReports => [.. report, 0],
            Flaw.WrongReportCrc => [.. report[..14], report[15], report[14]],
            Flaw.DamagesSomeReports when Block % 37 == 0 => [.. report[..15], (byte)~report[15]],
            _ => report,
        };
    }

    private int Age(PageSchedule schedule) => (ushort)(Block - schedule.Sequence);

    private int LastAge(PageSchedule schedule) => flaw switch
    {
        Flaw.NeverExpires => int.MaxValue,
        Flaw.ExpiryWithoutModulo when Block < schedule.Sequence => int.MaxValue,
        Flaw.ExpiresLate => schedule.Lifetime + 1,
        Flaw.ExpiresEarly => schedule.Lifetime - 1,
        Flaw.FixedLifetime => 8,
        _ => schedule.Lifetime,
    };

    private void Receive(byte[] arrived)
    {
        _received.AddRange(arrived);
        while (_received.Count >= 32)
        {
            byte[] frame = [.. _received[..32]];
            bool isFrame = frame[0] == 0xA5 && (Crc(frame) == 0 || flaw == Flaw.IgnoresFrameCrc);
            _received.RemoveRange(0, isFrame || (frame[0] == 0xA5 && flaw == Flaw.SkipsWholeBadFrames) ? 32 : 1);
            if (isFrame && version == 3 && frame[1] == 0x19 && flaw != Flaw.IgnoresVersion1Stop)
            {
                _onAir = PageSchedule.Read(frame, 1).M == 0 ? null : _onAir;
            }
            else if (isFrame
                && (frame[1] >> 4 == version || flaw == Flaw.IgnoresVersion)
                && ((frame[1] & 15) == 9 || flaw == Flaw.IgnoresKind))
            {
                Consider(PageSchedule.Read(frame, version));
            }
        }
    }

    private void Consider(PageSchedule next)
    {
        if (IsDamaged(next))
        {
            _onAir = flaw == Flaw.SilencedByDamage && !next.TagCrcIsRight ? null : _onAir;
        }
        else if (next.M == 0)
        {
            _wasSilenced = true;
            bool ignores = flaw == Flaw.IgnoresZeroM || (flaw == Flaw.ZeroMMustBeFresh && IsStale(next));
            _onAir = ignores ? _onAir : null;
        }
        else if (HasWrongSplit(next))
        {
            _onAir = flaw == Flaw.DropsWrongSplit ? _onAir : null;
        }
        else if (IsOverLimit(next) || (hardware.HasModem && next.PayloadBits > 0 && !ModemSends(next)))
        {
            _onAir = null;
        }
        else if (!IsStale(next) && !IsOlder(next) && flaw != Flaw.TakesNothing)
        {
            _onAir = flaw == Flaw.NeverReplaces ? _onAir ?? next : next;
            _lastSequence = next.Sequence;
        }
    }

    private bool IsDamaged(PageSchedule next)
        => (!next.TagCrcIsRight && flaw != Flaw.IgnoresTagCrc)
            || (!next.ReceiverCrcIsRight && flaw != Flaw.IgnoresReceiverCrc)
            || (!next.CommandAgrees && flaw != Flaw.IgnoresDisagreement);

    private bool HasWrongSplit(PageSchedule next) => flaw switch
    {
        Flaw.IgnoresSplit => false,
        Flaw.TakesShortSplit => next.M + next.N > hardware.Subframes,
        _ => next.M + next.N != hardware.Subframes,
    };

    private bool IsOverLimit(PageSchedule next)
    {
        double energy = next.M * next.CarrierWatts + (flaw == Flaw.IgnoresRelayEnergy ? 0 : next.N * next.RelayWatts);
        return (next.CarrierWatts > hardware.MaxWatts && flaw != Flaw.IgnoresCarrierLimit)
            || (next.RelayWatts > hardware.MaxWatts && flaw != Flaw.IgnoresRelayLimit)
            || (energy > hardware.Subframes * hardware.AverageWatts && flaw != Flaw.IgnoresEnergy);
    }

    private bool ModemSends(PageSchedule next)
    {
        double[] rates = [1 / 3.0, 1 / 2.0, 2 / 3.0, 3 / 4.0, 5 / 6.0, 7 / 8.0, 1];
        int BitsOf(int modulation) => modulation switch { 4 => 4, 3 => 2, _ => 1 };
        bool Has(int modulation) => ((hardware.Modulations >> modulation) & 1) == 1;
        bool Gives(int modulation, double rate)
            => (int)(rate * next.M * hardware.SymbolsPerSubframe * BitsOf(modulation) + 1e-9) - 16 == next.PayloadBits;

        int modulation = version == 3
            ? next.Modulation
            : Array.Find([3, 2, 4, 1], one => Has(one) && rates.Any(rate => Gives(one, rate)));
        if (!Has(modulation))
        {
            return flaw == Flaw.IgnoresModulation;
        }

        if (version == 3 && (next.CodeRate > 6 || (next.CodeRate == 4 && flaw == Flaw.LacksACodeRate)))
        {
            return flaw == Flaw.IgnoresCodeRate;
        }

        bool isLayered = version == 3 ? next.IsLayered : hardware.RelayMapping == Core.Coding.MappingKind.Layered;
        double layers = isLayered && next.RelayWatts > 0 ? Math.Ceiling(1.0 * next.M / next.N) : 0;
        double betaCap = modulation switch { 1 => 0.5, 4 => 1 / 1.8, _ => 1 };
        return (version < 3 || Gives(modulation, rates[next.CodeRate]))
            && (next.Beta <= betaCap || flaw == Flaw.IgnoresBetaCap)
            && (layers * BitsOf(modulation) <= Math.Log2(hardware.RelayMaxPoints) || flaw == Flaw.IgnoresLayers);
    }

    private bool IsStale(PageSchedule next) => flaw switch
    {
        Flaw.TakesStale => false,
        Flaw.TakesJustStale => Age(next) > next.Lifetime,
        Flaw.NoModulo => Block < next.Sequence || Age(next) >= next.Lifetime,
        _ => Age(next) >= next.Lifetime,
    };

    private bool IsOlder(PageSchedule next)
        => flaw != Flaw.TakesOlder
            && (flaw == Flaw.NeverForgets ? _lastSequence : _onAir?.Sequence) is { } standing
            && (flaw == Flaw.OlderWithoutModulo ? next.Sequence < standing : (short)(next.Sequence - standing) < 0);
}
