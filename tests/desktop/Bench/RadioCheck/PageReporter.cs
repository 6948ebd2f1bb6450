using System.Buffers.Binary;

namespace RelayBc.Tests.Bench.RadioCheck;

/// <summary>The reports of a <see cref="PageRadio"/>. What version 1 leaves open, it fills with junk.</summary>
internal sealed class PageReporter(int version, Flaw flaw)
{
    private readonly Random _random = new(1);
    private PageSchedule? _previous;
    private int _blocksSilent;
    private int _cascadeLoss;
    private int _relayLoss;
    private (int Tag, int Code, int Age) _outcome;

    public bool TagIsDark { get; set; } = flaw is Flaw.OutcomeOfDarkTag or Flaw.CascadeOfDarkTag;

    public bool GivesOutcomes { get; set; } = true;

    public byte[] Write(int block, PageSchedule? onAir)
    {
        int roundTripLoss = onAir == null || TagIsDark ? 0 : Loss(78, onAir);
        _blocksSilent = onAir == null ? _blocksSilent + 1 : 0;
        if (onAir != null)
        {
            _cascadeLoss = TagIsDark && flaw != Flaw.CascadeOfDarkTag ? 0 : Loss(99, onAir);
            _relayLoss = Loss(52, onAir);
        }

        bool hasOutcome = HasOutcome();
        int tag = flaw == Flaw.WrongTag ? 0 : onAir?.Tag ?? 15;
        int outcomeTag = flaw == Flaw.WrongOutcomeTag ? 0 : _previous?.Tag ?? 15;
        int sequence = onAir == null ? _random.Next() : onAir.Sequence - (flaw == Flaw.NamesWrongly ? 1 : 0);
        byte[] frame = new byte[16];
        void Put(int at, int value) => BitConverter.GetBytes((ushort)value).CopyTo(frame, at);
        Put(0, 0x01A5 | (version << 12));
        Put(2, flaw == Flaw.CounterOf8Bits ? (byte)block : block);
        Put(6, roundTripLoss);
        Put(8, _cascadeLoss);
        Put(10, _relayLoss);
        frame[12] = (byte)(tag | (outcomeTag << 4));
        if (version == 1)
        {
            int valid = (roundTripLoss > 0 ? 1 : 0) | (_cascadeLoss > 0 ? 2 : 0) | (_relayLoss > 0 ? 4 : 0);
            Put(4, sequence);
            frame[13] = (byte)((flaw == Flaw.LossZero ? 7 : valid) | (onAir != null ? 8 : 0) | (hasOutcome ? 48 : 32));
        }
        else
        {
            frame[4] = (byte)(onAir == null ? 0 : Math.Clamp((ushort)(block - sequence), (ushort)1, byte.MaxValue));
            frame[5] = (byte)(hasOutcome ? 129 : 0);
            frame[13] = (byte)(flaw == Flaw.FeedbackNeverAges ? 0 : Math.Min(_blocksSilent, 255));
        }

        if (version == 3)
        {
            frame[5] = frame[13];
            _outcome = hasOutcome ? (outcomeTag & 7, OutcomeCode(), 1) : OlderOutcome();
            Put(12, (tag & 7) | (_outcome.Tag << 3) | (_outcome.Code << 6) | (_outcome.Age << 9));
        }

        Put(14, PageRadio.Crc(frame.AsSpan(0, 14)));
        _previous = onAir;
        return frame;
    }

    private int OutcomeCode() => (flaw, _random.Next(1, 7)) switch
    {
        (Flaw.OutcomeWithoutCode, _) => 0,
        (Flaw.BlamesAnIdleRelay, _) => 2,
        (_, 2) when _previous?.RelayWatts == 0 => 3,
        (_, var code) => code,
    };

    private (int, int, int) OlderOutcome() => _outcome.Age is > 0 and < 127 && flaw != Flaw.TellsAnOutcomeOnce
        ? _outcome with { Age = _outcome.Age + 1 }
        : (0, flaw == Flaw.CodeWithoutAge ? 6 : 0, 0);

    private bool HasOutcome() => _previous == null
        ? flaw == Flaw.OutcomeOfSilence
        : GivesOutcomes
            && (_previous.PayloadBits > 0 || flaw == Flaw.OutcomeOfProbe)
            && (!TagIsDark || flaw == Flaw.OutcomeOfDarkTag);

    private int Loss(double trueDb, PageSchedule onAir)
    {
        double db = trueDb + _random.NextDouble();
        return flaw switch
        {
            Flaw.LossInWholeDb => (int)db,
            Flaw.LossNegated => (ushort)(short)(-256 * db),
            Flaw.LossZero => 0,
            Flaw.LossBigEndian => BinaryPrimitives.ReverseEndianness((ushort)(256 * db)),
            Flaw.GainHoldsPower => (int)(256 * (db - 10 * Math.Log10(onAir.CarrierWatts))),
            Flaw.GainHoldsBeta => (int)(256 * (db - 10 * Math.Log10(onAir.Beta))),
            _ => (int)(256 * db),
        };
    }
}
