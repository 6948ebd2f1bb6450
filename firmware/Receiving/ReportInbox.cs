using RelayBc.Firmware.Service;
using RelayBc.Hal.Board;
using RelayBc.Hal.Protocol;

namespace RelayBc.Firmware.Receiving
{
    /// <summary>
    /// Takes the frames that have arrived. It keeps the newest report, and passes any other frame to the service port.
    /// </summary>
    internal sealed class ReportInbox
    {
        /// <summary>More than the receive buffer of a board holds.</summary>
        public const int MaxFrames = 160;

        public readonly Report Report = new Report { Block = -1 };

        /// <summary>A report that names a tag beyond these has its news taken out.</summary>
        public int Tags;

        private readonly FrameReader _reader;
        private readonly ServicePort _service;
        private readonly Status _status;

        public ReportInbox(IRadioLink link, Crc16 crc, ServicePort service, Status status)
        {
            _reader = new FrameReader(link, crc, Wire.RequestLength, status);
            _service = service;
            _status = status;
        }

        /// <summary>Returns how many blocks newer <see cref="Report"/> now is; zero if no new one has come.</summary>
        public int Receive()
        {
            FrameReader reader = _reader;
            int elapsedBlocks = 0;
            for (int frames = 0; frames < MaxFrames && reader.Next(); frames++)
            {
                elapsedBlocks += Take(reader.Frame);
                if (!reader.HasMore)
                {
                    break;
                }
            }

            return elapsedBlocks;
        }

        private int Take(byte[] frame)
        {
            FrameType type = (FrameType)frame[1];
            if (type != FrameType.Report2 && type != FrameType.Report && type != FrameType.Report3)
            {
                _service.Accept(frame);
                return 0;
            }

            // A report that is not newer is a repeat or out of order, unless the radio is silent: then it may have
            // rebooted.
            Report report = Report;
            int block = frame[2] | (frame[3] << 8);
            int ahead = (short)(block - report.Block);
            if (ahead <= 0)
            {
                if (!(type == FrameType.Report ? ReportVersion1.SaysSilent(frame) : ReportVersion2.SaysSilent(frame)))
                {
                    return 0;
                }

                ahead = 1;
            }

            report.Block = block;
            if (type == FrameType.Report2)
            {
                ReportVersion2.Read(frame, report);
            }
            else if (type == FrameType.Report3)
            {
                ReportVersion3.Read(frame, report);
            }
            else if (!ReportVersion1.Read(frame, report))
            {
                _status.LastFault = Fault.AbsurdReport;
            }

            if (report.Tag >= Tags || report.OutcomeTag >= Tags)
            {
                _status.LastFault = Fault.AbsurdReport;
                report.Blank();
            }

            return ahead;
        }
    }
}
