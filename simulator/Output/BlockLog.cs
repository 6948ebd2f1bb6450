using RelayBc.Core.Coding;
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
    private readonly bool _hasModem;

    public BlockLog(TextWriter writer, bool hasModem = false)
    {
        (_writer, _hasModem) = (writer, hasModem);
        writer.WriteLine(
            "block,m,n,p0_w,p1_w,beta,"
            + "bits_sent,bits_delivered,tag,tag_awake,"
            + "gain_sd_db,gain_sr_db,gain_rd_db,best_bits,"
            + "fault,schedule_age"
            + (hasModem ? ",modulation,code_rate,undetected_error" : ""));
    }

    public void Add(BlockRecord record)
    {
        OnAir air = record.OnAir;
        _writer.WriteRow(
        [
            record.Block, air.M, air.N, air.CarrierWatts, air.RelayWatts, air.Beta,
            air.BitsSent, air.BitsDelivered, air.Tag, air.TagAwake ? 1 : 0,
            Db(record.Gains.Sd), Db(record.Gains.Sr), Db(record.Gains.Rd), Math.Round(record.BestBits, 3),
            record.Fault == InjectedFault.None ? "" : Choice.Name(record.Fault), air.ScheduleAge,
            .. _hasModem ? ModemCells(air) : [],
        ]);
    }

    /// <summary>The code rate is a decimal, since a spreadsheet would read 1/2 as a date.</summary>
    private static object[] ModemCells(OnAir air)
    {
        if (air.Mcs == Mcs.None)
        {
            return ["", "", 0];
        }

        TagModulation modulation = Mcs.ModulationOf(air.Mcs);
        double codeRate = Mcs.BitsPerSymbol(air.Mcs) / Mcs.CodedBitsPerSymbol(modulation);
        return [Choice.Name(modulation), Math.Round(codeRate, 4), air.UndetectedError ? 1 : 0];
    }

    // A gain of zero is written as a number that reads back.
    private static double Db(double gain) => Math.Round(Math.Max(Unit.ToDb(gain), -1000), 4);
}
