using RelayBc.Inputs;
using RelayBc.Inputs.Tables;
using RelayBc.World.Faults;
using RelayBc.World.Physics;
using RelayBc.World.Runs;

namespace RelayBc.Simulator.Output;

/// <summary>The CSV of `--log`: what was on air in each block.</summary>
internal sealed class BlockLog
{
    private readonly TextWriter _writer;

    public BlockLog(TextWriter writer)
    {
        _writer = writer;
        writer.WriteLine(
            "block,m,n,p0_w,p1_w,beta,"
            + "bits_sent,bits_delivered,tag,tag_awake,"
            + "gain_sd_db,gain_sr_db,gain_rd_db,best_bits,"
            + "fault,schedule_age");
    }

    public void Add(BlockRecord record)
    {
        OnAir air = record.OnAir;
        _writer.WriteRow(
            record.Block, air.M, air.N, air.CarrierWatts, air.RelayWatts, air.Beta,
            air.BitsSent, air.BitsDelivered, air.Tag, air.TagAwake ? 1 : 0,
            Db(record.Gains.Sd), Db(record.Gains.Sr), Db(record.Gains.Rd), Math.Round(record.BestBits, 3),
            record.Fault == InjectedFault.None ? "" : Choice.Name(record.Fault), air.ScheduleAge);
    }

    // A gain of zero is written as a number that reads back.
    private static double Db(double gain) => Math.Round(Math.Max(Unit.ToDb(gain), -1000), 4);
}
