using RelayBc.Hal.Board;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;

namespace RelayBc.Bench.RadioCheck;

/// <summary>Plays the controller to a radio, once, and judges it by its reports.</summary>
internal sealed class RadioChecker
{
    /// <summary>With the start and the closing silence, the command then takes under a minute.</summary>
    private const double TrialSeconds = 42;

    private const double ClosingSeconds = 4;
    private const double SettlingSeconds = 0.1;
    private const int SettlingReads = 8;

    /// <summary>A stall can hide a fault from a trial, so each is run again.</summary>
    private const int Rounds = 2;

    private readonly IRadioLink _link;
    private readonly ICheckClock _clock;
    private readonly DeviceSettings _hardware;
    private readonly Plans _plans;
    private readonly ReportLog _log;
    private readonly Conversation _radio;
    private readonly Survey _survey;
    private readonly Findings _findings = new();
    private int _settledAt;

    /// <param name="patienceSeconds">How long to wait for a report.</param>
    public RadioChecker(
        IRadioLink link,
        ICheckClock clock,
        DeviceSettings hardware,
        double ceilingWatts,
        double patienceSeconds,
        CancellationToken cancel)
    {
        (_link, _clock, _hardware) = (link, clock, hardware);
        _plans = new Plans(hardware, ceilingWatts);
        _log = new ReportLog(link, clock);
        var listener = new Listener(_log, clock, Math.Max(patienceSeconds, 3 * hardware.BlockSeconds), cancel)
        {
            DeadlineSeconds = clock.Seconds + TrialSeconds,
        };
        _radio = new Conversation(link, listener, hardware);
        _survey = new Survey(_radio, _plans, hardware.Tags, _findings);
    }

    /// <summary>The last report, which ought to be a silent one once the check has ended.</summary>
    public Heard? Last => _log.Reports.Count > 0 ? _log.Reports[^1] : null;

    public Findings Run()
    {
        string whyNotTried;
        try
        {
            Settle();
            whyNotTried = RunTrials();
        }
        catch (CheckEndedException ended)
        {
            whyNotTried = ended.Message;
            if (ended.RadioStopped || Last == null)
            {
                BlameMissingReports(ended.Message);
            }
        }
        finally
        {
            EndSilent();
        }

        JudgeReports();
        Array.ForEach(Rule.All, rule => _findings.Add(rule, Verdict.NotTried(whyNotTried)));
        return _findings;
    }

    /// <summary>What was waiting in the port may be cut or have gaps, through no fault of the radio.</summary>
    private void Settle()
    {
        double settled = _radio.Fresh().Seconds + SettlingSeconds;
        for (int reads = 0; reads < SettlingReads || _clock.Seconds < settled; reads++)
        {
            _settledAt = _radio.Fresh().Index;
        }

        _findings.Add(Rule.StartsSilent, StreamRules.StartsSilent(_log.Reports));
    }

    /// <summary>Returns why a rule that it did not reach was not tried.</summary>
    private string RunTrials()
    {
        if (!_plans.CanTransmit)
        {
            _ = _radio.After(_radio.Fresh(), 2 * _radio.Lifetime).Last();
            return $"the hardware's least power is {_plans.LeastWatts:G4} W, which is over --max-power";
        }

        var taking = new TakingTrials(_radio, _plans.Good, _findings);
        if (!taking.RunFirst())
        {
            return "no schedule of the check went on air";
        }

        for (int round = 0; round < Rounds; round++)
        {
            taking.Run();
            new DroppingTrials(_radio, _plans.Good, _findings).Run();
            new SilencingTrials(_radio, _plans, _hardware, _findings).Run();
            taking.RunNoise();
            _survey.Run();
        }

        return "the radio took too few schedules";
    }

    private void BlameMissingReports(string seen)
    {
        if (_log.StrayBytes > Wire.RequestLength)
        {
            _findings.Add(Rule.Framing, Verdict.Fail(
                $"{seen}, only {_log.StrayBytes} bytes that were no frame; check the CRC and the baud rate"));
            return;
        }

        _findings.Add(Rule.Reports, Verdict.Fail(Last is { } last
            ? $"{seen} after block {last.Block}, which was {(last.OnAir ? "on air" : "silent")}"
            : $"{seen}; check that the radio runs, that TX goes to RX, and the ground"));
    }

    /// <summary>Sends M = 0 until it has had time to arrive and the radio is silent. Ctrl-C does not stop it.</summary>
    private void EndSilent()
    {
        if (Last is not { } now)
        {
            return;
        }

        var listener = new Listener(_log, _clock, ClosingSeconds, CancellationToken.None)
        {
            DeadlineSeconds = _clock.Seconds + ClosingSeconds,
        };
        try
        {
            do
            {
                _link.Write(_radio.Frame(new Plan(), now));
                listener.Fresh();
                now = listener.After(Last).Take(_radio.Window).Last();
            }
            while (now.OnAir);
        }
        catch (CheckEndedException)
        {
            // Nothing more can be done from here. The last report tells the caller.
        }
    }

    private void JudgeReports()
    {
        var stream = new StreamRules([.. _log.Reports.Skip(_settledAt + 1)], _hardware.BlockSeconds);
        stream.Judge(_findings);
        if (_survey.Visits.Count > 0)
        {
            JudgeContents();
        }

        if (_findings.Failed(Rule.Counter) && stream.CounterIsErratic)
        {
            _findings.Excuse(Rule.All.SkipWhile(rule => rule != Rule.Takes), broken: Rule.Counter);
        }
    }

    private void JudgeContents()
    {
        var news = new NewsRules(_log, _survey.Visits);
        _findings.Add(Rule.Tags, news.Tags());
        _findings.Add(Rule.Outcomes, news.Outcomes());
        _findings.Add(Rule.OutcomeCodes, news.OutcomeCodes());
        _findings.Add(Rule.OutcomeRepeats, news.OutcomeRepeats());
        _findings.Add(Rule.Validity, news.Validity());
        _findings.Add(Rule.FeedbackAge, news.FeedbackAge());

        var gains = new GainRules(_survey, _plans, _hardware);
        _findings.Add(Rule.PlausibleGains, gains.Plausible());
        _findings.Add(Rule.GainsIgnorePower, gains.IgnorePower());
        _findings.Add(Rule.GainsIgnoreBeta, gains.IgnoreBeta());
    }
}
