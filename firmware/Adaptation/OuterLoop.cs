using System;
using RelayBc.Core.Model;

namespace RelayBc.Firmware.Adaptation
{
    /// <summary>
    /// An outer-loop offset: a margin in dB that a NACK raises by a step, and an ACK lowers by a small share of one. On
    /// its own it would answer an error floor with ever more margin, so it is confined to the offsets that an
    /// <see cref="ErrorCurveFit"/> of its outcomes finds to pay.
    /// </summary>
    internal sealed class OuterLoop
    {
        public readonly OutcomeTable Outcomes;
        public readonly MarginTrial Trial = new MarginTrial();

        /// <summary>The offset, and the one that blocks are sent with, which differs in a trial.</summary>
        public double Db;
        public double SentDb;

        /// <summary>How far the offset may be from the right one. It shrinks as NACKs bracket that.</summary>
        public double StepDb = FirstStepDb;

        /// <summary>The share of the tries that arrive with ample margin.</summary>
        public double Ceiling = 1;

        private const double FirstStepDb = 0.2;

        // The step lies between so many dB and deviations, and that many bins more.
        private const double MinStepDb = 0.02;
        private const double MinStepDeviations = 0.04;
        private const double MaxStepBins = 0.5;

        // A NACK shrinks the step by this share. It grows to these shares of a fall with no NACK, and of a jump.
        private const double Shrink = 0.4;
        private const double StepPerFall = 0.5;
        private const double StepPerJump = 0.25;

        // A relapse doubles the step, and adds this.
        private const double RelapseDb = 0.05;

        // The target BLER is what so many deviations and steps of margin cost.
        private const double TargetDeviations = 0.28;
        private const double TargetSteps = 0.9;

        // A large step means a search, which must be quick however cheap a margin is. This is per square decibel.
        private const double SearchBler = 0.12;

        // A limit counts as binding while its slack is under about so many dB and deviations, and a step.
        private const double BindingDb = 0.03;
        private const double BindingDeviations = 0.5;

        // A floor of this share of the blocks, and so many target BLERs, makes the NACKs half worthless.
        private const double HarmlessFloor = 0.02;
        private const double HarmlessTargets = 1.5;

        // The offset may go this far below the best ones. With no floor it may go further below, and also above.
        private const double UnderBins = 0.3;
        private const double FreeUnderBins = 1.5;
        private const double OverBins = 1.5;
        private const double OverDeviations = 1.5;

        // An offset that a limit moves stays this far inside its bin, so that its outcomes are entered there.
        private const double BelowTopBins = 0.05;
        private const double AboveFootBins = 0.2;

        // A fit is due after so many ACKs and this share of the table's age, or more if NACKs can be relied on.
        private const double AcksPerFit = 2;
        private const double AgePerFit = 0.17;
        private const double SettledAgePerFit = 0.3;

        // A trial that was won has news, and cuts that wait to this share.
        private const double WaitAfterWin = 0.3;

        // It is settled from this age, if there is no floor to speak of.
        private const double SettledAge = 60;

        // A drawn offset is tried if it is at least this far below or above, and is at most the last of these below.
        private const double LeastFallBins = 0.6;
        private const double LeastRiseBins = 1.5;
        private const double MostFallDb = 6;

        // Draws go round by the golden ratio, which spreads them evenly. This share of a smooth step pushes them
        // towards the unlikely curves, since a trial has more to teach there.
        private const double GoldenRatio = 0.618034;
        private const double Curiosity = 0.5;

        // After this many cures in a row the link has changed, and a table of some age keeps only this share.
        private const int CuresOfChange = 4;
        private const double ChangeAge = 20;
        private const double KeptInChange = 0.3;

        private double _minDb;
        private double _maxDb;
        private double _guardDb;
        private double _fellFromDb;
        private double _deviationDb;
        private double _costPerDb;
        private double _draw;

        // From 0 to 1: how far NACKs can be relied on to be the margin's doing.
        private double _reliance = 0.5;

        // Since the last fit: the tries outside trials, and whether there was loss that NACKs cannot deal with.
        private double _triesSinceFit;
        private bool _isSuspect;

        public OuterLoop(OutcomeTable outcomes)
        {
            Outcomes = outcomes;
            _minDb = -outcomes.BinDb;
            _maxDb = 2 * outcomes.BinDb;
        }

        /// <summary>Whether it has many outcomes, and no floor.</summary>
        public bool IsSettled => _reliance > 0.5 && Outcomes.Age > SettledAge;

        public bool IsFitDue
        {
            get
            {
                double dueAcks = AcksPerFit + (IsSettled ? SettledAgePerFit : AgePerFit) * Outcomes.Age;
                dueAcks *= Trial.HasWon ? WaitAfterWin : 1;
                return Outcomes.Age > 0 && !Trial.IsRunning && _triesSinceFit * Ceiling > dueAcks;
            }
        }

        /// <summary>Enters outcomes in the table, at the margin that they truly had.</summary>
        public void Record(double marginDb, double tries, int acks)
        {
            Outcomes.Add(marginDb, tries, acks);
            if (Trial.IsRunning)
            {
                Trial.Note(marginDb, tries, acks, Ceiling);
                MoveTo(Db);
            }
            else
            {
                _triesSinceFit += tries;
                _isSuspect |= acks == 0 && !IsSettled;
            }
        }

        /// <summary>From 1 for a block with no slack above the offset, towards 0 for one with much.</summary>
        public double Binding(double slackDb)
            => slackDb > 0 ? Math.Exp(-slackDb / (BindingDb + BindingDeviations * _deviationDb + StepDb)) : 1;

        /// <summary>Takes so many ACKs, each weighted by how far this limit bound it.</summary>
        public void NoteAcks(double acks)
        {
            double targetBler = _costPerDb * (TargetDeviations * _deviationDb + TargetSteps * StepDb)
                + SearchBler * StepDb * StepDb;
            MoveTo(Db - acks * StepDb * targetBler);
        }

        /// <param name="blame">The share of it that is this limit's.</param>
        /// <param name="isRelapse">Whether only retries have arrived since the last NACK.</param>
        public void NoteNack(double blame, bool isRelapse)
        {
            StepDb += isRelapse ? blame * _reliance * (StepDb + RelapseDb) : 0;
            MoveTo(Db + blame * StepDb);
            StepDb -= isRelapse ? 0 : blame * Shrink * StepDb;
            _fellFromDb += blame * (Db - _fellFromDb);
        }

        /// <summary>So many times in a row, blocks failed at the offset until a retry arrived.</summary>
        public void NoteCures(int cures)
        {
            if (cures >= CuresOfChange && Outcomes.Age > ChangeAge)
            {
                Outcomes.Discount(KeptInChange);
            }

            if (cures > 1)
            {
                _triesSinceFit = 1e9;
                _isSuspect = true;
                Trial.Stop();
                MoveTo(Db);
            }
        }

        /// <summary>Sends with this much more than the offset, outside its own trials.</summary>
        public void Guard(double guardDb)
        {
            _guardDb = guardDb;
            MoveTo(Db);
        }

        /// <param name="deviationDb">How far the channel strays from its prediction.</param>
        /// <param name="costPerDb">The share of the bits that a decibel costs, over what a loss costs.</param>
        public void Retune(double deviationDb, double costPerDb)
        {
            _deviationDb = deviationDb;
            _costPerDb = costPerDb;
            double minStepDb = MinStepDb + MinStepDeviations * deviationDb;
            double grownDb = StepPerFall * (_fellFromDb - Db);
            double maxStepDb = minStepDb + MaxStepBins * Outcomes.BinDb;
            StepDb = Numerics.Clamp(grownDb > StepDb ? grownDb : StepDb, minStepDb, maxStepDb);
            if (Trial.IsRunning)
            {
                Trial.NoteRetune();
                MoveTo(Db);
            }
        }

        /// <param name="fit">It is free.</param>
        /// <param name="likeliestDb">The offset that is expected before any outcome.</param>
        /// <param name="spreadDb">How much higher it may well be.</param>
        /// <param name="costFactor">What a decibel costs the fit, over what it costs the steps.</param>
        public void BeginFit(ErrorCurveFit fit, double likeliestDb, double spreadDb, double costFactor)
        {
            _triesSinceFit = 0;
            _draw += _draw < 1 - GoldenRatio ? GoldenRatio : GoldenRatio - 1;
            double draw = _draw + Curiosity * _draw * (_draw * (3 - 2 * _draw) - 1);
            fit.Prior.Set(Outcomes, likeliestDb, spreadDb, _deviationDb);
            fit.Begin(Outcomes, Db, Ceiling, costFactor * _costPerDb, draw);
        }

        /// <summary>Takes its limits from a finished fit, and may start a trial.</summary>
        public void Adopt(ErrorCurveFit fit)
        {
            double binDb = Outcomes.BinDb;
            Ceiling = fit.Ceiling;
            double harmless = HarmlessFloor + HarmlessTargets * TargetDeviations * _costPerDb * _deviationDb;
            _reliance = harmless * harmless / (harmless * harmless + (1 - Ceiling) * (1 - Ceiling));

            // Doubt alone raises no offset.
            double leastDb = _isSuspect
                ? fit.LeastBestDb - UnderBins * binDb
                : (fit.LeastBestDb < Db ? fit.LeastBestDb : Db) - (UnderBins + _reliance * FreeUnderBins) * binDb;
            _minDb = leastDb > Outcomes.LeastDb ? leastDb : Outcomes.LeastDb;
            _maxDb = fit.MostBestDb - BelowTopBins * binDb
                + _reliance * (OverBins * binDb + OverDeviations * _deviationDb);
            _isSuspect = false;

            double fromDb = Db;
            MoveTo(Db < _minDb ? fit.LeastBestDb + AboveFootBins * binDb : Db);
            double jumpStepDb = StepPerJump * (Db > fromDb ? Db - fromDb : fromDb - Db);
            StepDb = StepDb > jumpStepDb ? StepDb : jumpStepDb;
            _fellFromDb += Db - fromDb;
            Try(fit.DrawnDb > Db - MostFallDb ? fit.DrawnDb : Db - MostFallDb);
        }

        /// <summary>Once it is settled, NACKs find a higher offset by themselves.</summary>
        private void Try(double trialDb)
        {
            double binDb = Outcomes.BinDb;
            bool lowers = trialDb < Db - LeastFallBins * binDb;
            if (lowers || (trialDb > Db + LeastRiseBins * binDb && !IsSettled))
            {
                Trial.Start(lowers, edgeDb: lowers ? Db : trialDb - 0.5 * binDb, Outcomes.Age);
                SentDb = trialDb;
            }
        }

        private void MoveTo(double db)
        {
            Db = db < _minDb ? _minDb : db > _maxDb ? _maxDb : db;
            SentDb = Trial.IsRunning ? SentDb : Db + _guardDb;
        }
    }
}
