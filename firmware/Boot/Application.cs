using System;
using RelayBc.Firmware.Control;
using RelayBc.Firmware.Loop;
using RelayBc.Firmware.Pacing;
using RelayBc.Firmware.Planning;
using RelayBc.Firmware.Receiving;
using RelayBc.Firmware.Service;
using RelayBc.Firmware.Tags;
using RelayBc.Hal.Board;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;

namespace RelayBc.Firmware.Boot
{
    /// <summary>The firmware on any board: start silent, load the settings, test itself, then poll for ever.</summary>
    internal sealed class Application
    {
        /// <summary>Major, minor and patch, a byte each.</summary>
        public const int Version = 0x010200;

        public readonly Status Status = new Status { FirmwareVersion = Version };

        /// <summary>What went wrong in wiring the board, for each start to report if it finds nothing worse.</summary>
        public Fault BoardFault = Fault.None;

        private readonly IReopenable? _port;
        private readonly IClock _clock;
        private readonly IHeartbeat _heartbeat;
        private readonly ISettingsSlots _slots;
        private readonly ScheduleWriter _writer;
        private readonly SelfTest _selfTest;
        private readonly UserSwitch _switch;
        private readonly ServicePort _service;
        private readonly ReportInbox _inbox;
        private readonly BlockLoop _loop;
        private LagWatch? _lag;
        private BlockController? _controller;

        /// <summary>
        /// Status and settings are served on the radio's link, and on the service link too if there is one.
        /// </summary>
        public Application(
            IRadioLink link, IClock clock, IHeartbeat heartbeat, ISettingsSlots slots, IRadioLink? serviceLink = null)
        {
            heartbeat.Beat();
            Crc16 crc = new Crc16();
            heartbeat.Beat();
            _port = link as IReopenable;
            _clock = clock;
            _heartbeat = heartbeat;
            _slots = slots;
            _writer = new ScheduleWriter(crc, heartbeat);
            heartbeat.Beat();
            _selfTest = new SelfTest(clock, heartbeat, crc, _writer);
            _switch = new UserSwitch(link, _writer);
            _service = new ServicePort(link, serviceLink, crc, Status, _switch, clock);
            _service.BuiltIn = BuiltInProfile.Bytes();
            _inbox = new ReportInbox(link, crc, _service, Status);
            _loop = new BlockLoop(link, clock, heartbeat, _inbox, _service);
        }

        /// <summary>
        /// Starts, or starts again, from what is stored. It ends by sending its status, so a silent board says why.
        /// </summary>
        public void Start()
        {
            Stop();
            StoredSettings stored = new StoredSettings(_slots, _heartbeat);
            stored.BringSlotsIntoStep();
            _switch.Restore(stored.IsKeptOff);
            DeviceSettings settings = stored.Settings;
            ControllerSettings.Prepare(settings, _heartbeat);
            _service.Current = stored.Bytes;
            Status.SettingsId = SettingsCodec.IdOf(stored.Bytes);
            Status.Solver = settings.Solver;
            _inbox.Tags = settings.Tags;
            Status.WorstBlockMicroseconds = 0;
            Fault found = stored.Fault == Fault.SettingsUnreadable ? stored.Fault : _selfTest.Run(settings, Status);
            Status.StartUp = found != Fault.None ? found : BoardFault != Fault.None ? BoardFault : stored.Fault;
            Status.LastFault = Status.StartUp;
            if (!Status.StaysSilent)
            {
                StartController(settings);
            }

            _service.SendStatus();
        }

        /// <summary>
        /// Each tag's offsets in turn, in dB: at the HAP, at the receiver and of its energy. It is for a simulator to
        /// watch without frames, and allocates. Empty while no controller runs.
        /// </summary>
        public double[] Offsets()
        {
            TagState[] tags = _controller?.Tags ?? new TagState[0];
            double[] offsets = new double[3 * tags.Length];
            foreach (TagState tag in tags)
            {
                offsets[3 * tag.Id] = tag.Rate.Hap.Db;
                offsets[3 * tag.Id + 1] = tag.Rate.Receiver.Db;
                offsets[3 * tag.Id + 2] = tag.Energy.Offset.Db;
            }

            return offsets;
        }

        /// <summary>One turn of the loop. Returns whether there was work to do.</summary>
        public bool Poll() => _loop.Poll() || DoWorkThatAllocates();

        private bool DoWorkThatAllocates()
        {
            if (_service.NeedsFlash)
            {
                _service.NeedsFlash = false;
                StoreSwitch();
                Commit();
                return true;
            }

            if (_lag == null || !_lag.ShouldReopen)
            {
                return false;
            }

            _lag.ShouldReopen = false;
            if (_port != null)
            {
                _port.Reopen();
                _lag.NoteReopened();
            }

            return true;
        }

        /// <summary>Turns the transmitter off, and leaves reports unanswered.</summary>
        private void Stop()
        {
            _loop.Stop();
            _lag = null;
            _controller = null;
            _service.Disconnect();
        }

        private void StartController(DeviceSettings settings)
        {
            _heartbeat.Beat();
            BlockController controller =
                new BlockController(settings, _inbox.Report, _writer, _clock, Status, _heartbeat);
            _heartbeat.Beat();
            Planner planner = new Planner(settings, controller.Hardware, controller.Ladder);
            PaceMeter meter = new PaceMeter(Status, settings, _clock.Microseconds());
            _controller = controller;
            _service.Connect(controller, meter, settings);
            _lag = new LagWatch(_inbox.Report, Status, settings.BlockSeconds);
            _loop.Start(controller, new Pacer(controller, planner, meter, _clock, settings), meter, _lag);
        }

        private void StoreSwitch()
        {
            if (_service.SwitchToStore == TransmitSwitch.Ask)
            {
                return;
            }

            bool keepsOff = _service.SwitchToStore == TransmitSwitch.KeepOff;
            _service.SwitchToStore = TransmitSwitch.Ask;
            try
            {
                new SettingsStore(_slots, _heartbeat).SaveSwitch(keepsOff);
                _switch.NoteStored(keepsOff ? SwitchStorage.KeptOff : SwitchStorage.NotKept);
            }
            catch (Exception)
            {
                _switch.NoteStored(SwitchStorage.Failed);
            }

            _service.ReplyToSwitch();
        }

        private void Commit()
        {
            if (_service.CommitLength == 0)
            {
                return;
            }

            byte[] bytes = new byte[_service.CommitLength];
            _service.CommitLength = 0;
            Array.Copy(_service.Incoming, bytes, bytes.Length);
            SettingsResult result = SettingsCodec.Decode(bytes, _heartbeat) != null ? Store(bytes)
                : Crc32.IsSealed(bytes, _heartbeat) ? SettingsResult.Invalid
                : SettingsResult.Damaged;
            _service.Reply(FrameType.SettingsCommit, bytes.Length, result);
            if (result == SettingsResult.Done || result == SettingsResult.StorageFailed)
            {
                Start();
            }
        }

        private SettingsResult Store(byte[] bytes)
        {
            Stop();
            try
            {
                new SettingsStore(_slots, _heartbeat).Save(bytes);
                return SettingsResult.Done;
            }
            catch (Exception)
            {
                return SettingsResult.StorageFailed;
            }
        }
    }
}
