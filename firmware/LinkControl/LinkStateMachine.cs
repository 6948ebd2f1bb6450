using RelayBc.Firmware.Tags;
using RelayBc.Hal.Board;
using RelayBc.Hal.Settings;

namespace RelayBc.Firmware.LinkControl
{
    internal enum LinkMode
    {
        /// <summary>The transmit switch is off. Only the user ends this.</summary>
        Off,

        /// <summary>The air rules ask for a rest. The clock ends it.</summary>
        Resting,

        /// <summary>Every tag is dark, and gets probes. An answer ends it.</summary>
        Searching,

        Serving,

        /// <summary>Nothing has got through for seconds, so only beacons are sent. A sign of life ends it.</summary>
        BackedOff,
    }

    /// <summary>The link's one state. The schedules and the health that users see are both read from it.</summary>
    internal sealed class LinkStateMachine
    {
        public LinkMode Mode;

        /// <summary>The lifetime that the next schedule may have. At zero it must be silence.</summary>
        public int Lifetime;

        /// <summary>Null if the profile has no air rules.</summary>
        public readonly AirtimeGuard? Airtime;

        public readonly BeaconCycle Beacons;

        /// <summary>Whether nothing gets through. It outlasts a rest, and the switch being off.</summary>
        public bool HasTimedOut;

        /// <summary>While this is set the mode cannot change with a report, so the fast path need not ask.</summary>
        public bool IsSteady;

        private readonly TagState[] _tags;
        private readonly int _lifetimeBlocks;
        private bool _isSwitchedOn;

        public LinkStateMachine(DeviceSettings settings, TagState[] tags, BeaconCycle beacons, IClock clock)
        {
            _tags = tags;
            _lifetimeBlocks = settings.LifetimeBlocks;
            Airtime = settings.Air.AreSet ? new AirtimeGuard(settings, clock) : null;
            Beacons = beacons;
            Switch(settings.Transmits);
        }

        public void Switch(bool isOn)
        {
            _isSwitchedOn = isOn;
            IsSteady = false;
            if (!isOn)
            {
                Mode = LinkMode.Off;
                Lifetime = 0;
            }
            else if (Mode == LinkMode.Off)
            {
                Mode = Airtime != null ? LinkMode.Resting : LinkMode.Searching;
            }
        }

        /// <summary>Takes the receiver watch's verdict, and whether the last report's tag is dark.</summary>
        public void NoteReview(bool hasTimedOut, bool isTagDark, double now)
        {
            if (hasTimedOut && !HasTimedOut)
            {
                Beacons.Restart(now);
            }

            HasTimedOut = hasTimedOut;
            IsSteady &= !hasTimedOut && !isTagDark;
        }

        /// <summary>
        /// Sets the mode and the lifetime for the answer to a block's report. The first rule that holds wins.
        /// </summary>
        public void Update(double now, double scheduleAge)
        {
            if (!_isSwitchedOn)
            {
                return;
            }

            Lifetime = _lifetimeBlocks;
            if (Airtime != null)
            {
                Limit(Airtime.BlocksLeft(now));
            }

            if (Lifetime == 0)
            {
                Mode = LinkMode.Resting;
            }
            else if (HasTimedOut)
            {
                Mode = LinkMode.BackedOff;
                Limit(Beacons.BlocksLeft(now, leadBlocks: (int)(scheduleAge - 0.5), AnyTagAnswers()));
            }
            else
            {
                Mode = AnyTagAnswers() ? LinkMode.Serving : LinkMode.Searching;
            }

            IsSteady = Mode == LinkMode.Serving && Airtime == null;
        }

        private void Limit(int blocks) => Lifetime = blocks < Lifetime ? blocks : Lifetime;

        private bool AnyTagAnswers()
        {
            foreach (TagState tag in _tags)
            {
                if (!tag.IsDark)
                {
                    return true;
                }
            }

            return false;
        }
    }
}
