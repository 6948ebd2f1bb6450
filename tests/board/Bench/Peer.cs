using System;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;

namespace RelayBc.BoardTests.Bench
{
    /// <summary>The far end of a UART: a host that asks and provisions, and a radio on a still channel.</summary>
    internal sealed class Peer
    {
        /// <summary>The last that it heard.</summary>
        public readonly Status Status = new Status();

        public int Statuses;
        public int CommitResult = -1;

        /// <summary>The last reply from the transmit switch.</summary>
        public int SwitchState = -1;
        public int SwitchStorage = -1;

        public int Protocol = 2;

        /// <summary>Whether its reports are lost on their way.</summary>
        public bool IsMute;

        public bool HearsReceiver = true;

        /// <summary>Blocks that a schedule spends on its way to the radio.</summary>
        public int LatencyBlocks;

        /// <summary>Of the schedule on air in the last block; zero if the radio was silent.</summary>
        public int Age;

        public int BlocksOnAir;
        public int BlocksSilent;

        private const int MostUnderWay = 256;
        private const int CascadeLoss = 26890;
        private const int RelayLoss = 15540;

        private readonly Uart _uart;
        private readonly Crc16 _crc = new Crc16();
        private readonly Schedule _schedule = new Schedule();
        private readonly byte[]?[] _arriving = new byte[MostUnderWay][];
        private readonly Report _report = new Report { RoundTripLoss = 19580 };

        public Peer(Uart uart) => _uart = uart;

        public void Hear(byte[] frame)
        {
            FrameType type = (FrameType)frame[1];
            if (type == FrameType.Status)
            {
                Status.Read(frame);
                Statuses++;
            }
            else if (type == FrameType.Schedule || type == FrameType.Schedule2)
            {
                _arriving[(_report.Block + 1 + LatencyBlocks) % MostUnderWay] = frame;
            }
            else if (type == FrameType.SwitchReply)
            {
                SwitchState = frame[TransmitSwitch.At];
                SwitchStorage = frame[TransmitSwitch.StorageAt];
            }
            else if (frame[SettingsTransfer.ReplyRequestTypeAt] == (byte)FrameType.SettingsCommit)
            {
                CommitResult = frame[SettingsTransfer.ReplyResultAt];
            }
        }

        /// <summary>Runs one block as the radio, and reports it.</summary>
        public void RunBlock()
        {
            int block = ++_report.Block;
            byte[]? arrived = _arriving[block % MostUnderWay];
            _arriving[block % MostUnderWay] = null;
            if (arrived != null && !ScheduleReader.Read(arrived, _crc, _schedule))
            {
                _schedule.Lifetime = 0;
            }

            int age = block - _schedule.Answers;
            Age = _schedule.Allocation.CarrierSubframes > 0 && age <= _schedule.Lifetime ? age : 0;
            BlocksOnAir += Age > 0 ? 1 : 0;
            BlocksSilent += Age > 0 ? 0 : 1;
            _report.Version = Protocol;
            _report.ScheduleAge = Age;
            _report.OutcomeAge = Age > 0 && HearsReceiver ? 1 : 0;
            _report.Delivered = Age > 0 && HearsReceiver;
            _report.CascadeLoss = HearsReceiver ? CascadeLoss : 0;
            _report.RelayLoss = HearsReceiver ? RelayLoss : 0;
            byte[] frame = Wire.NewFrame(FrameType.Report, Wire.RequestLength);
            _report.Write(frame, _crc);
            _uart.Receive(IsMute ? new byte[0] : frame);
        }

        public void AskForStatus() => Request(FrameType.StatusRequest, 0, new byte[0]);

        public void Switch(int request) => Request(FrameType.SwitchRequest, request, new byte[0]);

        public void Provision(DeviceSettings settings)
        {
            byte[] bytes = SettingsCodec.Encode(settings);
            for (int at = 0; at < bytes.Length; at += SettingsTransfer.WriteBytes)
            {
                Request(FrameType.SettingsWrite, at, bytes);
            }

            Request(FrameType.SettingsCommit, bytes.Length, bytes);
        }

        private void Request(FrameType type, int argument, byte[] data)
        {
            byte[] frame = Wire.NewFrame(type, Wire.RequestLength);
            Wire.Put16(frame, SettingsTransfer.ArgumentAt, argument);
            int left = data.Length - argument;
            int count = left < SettingsTransfer.WriteBytes ? left : SettingsTransfer.WriteBytes;
            if (count > 0)
            {
                Array.Copy(data, argument, frame, SettingsTransfer.WriteDataAt, count);
            }

            _crc.Seal(frame);
            _uart.Receive(frame);
        }
    }
}
