using System.Text.Json;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;
using RelayBc.Inputs;
using RelayBc.Inputs.Tables;

namespace RelayBc.Bench.Watching;

/// <summary>Writes a record of each look at a board: as CSV, as a JSON array, or as one JSON object a line.</summary>
internal sealed class HealthLog(TextWriter writer, string path)
{
    private readonly string _kind = Path.GetExtension(path).ToLowerInvariant();
    private bool _started;

    /// <summary>
    /// A column for every tag that a board can have, so that the header holds if the board is provisioned meanwhile.
    /// </summary>
    public static Dictionary<string, object?> Fields(BoardState board, DateTimeOffset time)
    {
        LinkReadings? link = board.Link;
        var fields = new Dictionary<string, object?>
        {
            ["time"] = $"{time.UtcDateTime:yyyy-MM-ddTHH:mm:ss.fffZ}",
            ["state"] = link == null ? "unknown" : Choice.Name(link.Health.State),
            ["state_s"] = link?.Health.Seconds,
            ["backed_off"] = link == null ? null : Convert.ToInt32(link.Transmitter == TransmitSwitch.BackedOff),
            ["blocks"] = (uint?)link?.Health.Blocks,
            ["delivered_bits"] = link?.Health.DeliveredBits,
            ["deliveries"] = (uint?)link?.Health.Deliveries,
            ["failures"] = (uint?)link?.Health.Failures,
            ["brown_outs"] = (uint?)link?.Health.BrownOuts,
            ["blocks_per_answer"] = link?.Pace.BlocksPerAnswer,
            ["blocks_per_solve"] = link?.Pace.BlocksPerSolve,
            ["schedule_age"] = link?.Pace.ScheduleAge,
            ["load"] = link?.Pace.Load,
            ["bad_frames"] = (uint)board.Status.BadFrames,
            ["last_fault"] = Choice.Name(board.Status.LastFault),
        };
        for (int id = 0; id < DeviceSettings.MaxTags; id++)
        {
            TagHealth? tag = link?.Tags.ElementAtOrDefault(id);
            fields[$"tag{id}_state"] = tag == null ? null : Choice.Name(tag.Condition);
            fields[$"tag{id}_payload_bits"] = tag?.PayloadBits;
            fields[$"tag{id}_rate_offset_db"] = tag?.RateOffsetDb;
            fields[$"tag{id}_energy_offset_db"] = tag?.EnergyOffsetDb;
        }

        AddDetails(fields, board);
        return fields;
    }

    public static Dictionary<string, object?> Known(Dictionary<string, object?> fields)
        => fields.Where(field => field.Value != null).ToDictionary();

    public void Add(Dictionary<string, object?> fields)
    {
        switch (_kind)
        {
            case ".json":
                writer.Write((_started ? ",\n" : "[\n") + Json(fields));
                break;
            case ".jsonl":
                writer.Write(Json(fields) + "\n");
                break;
            default:
                AddCsvRow(fields);
                break;
        }

        _started = true;
        writer.Flush();
    }

    public void End()
    {
        if (_kind == ".json")
        {
            writer.Write(_started ? "\n]\n" : "[]\n");
        }
    }

    /// <summary>What firmware 1.2 added. It goes last, so that the released columns keep their places.</summary>
    private static void AddDetails(Dictionary<string, object?> fields, BoardState board)
    {
        LinkReadings? link = board.DetailedLink;
        fields["guard_refusals"] = (uint?)link?.Pace.GuardRefusals;
        fields["kept_off"] = link == null ? null : Convert.ToInt32(link.Storage == SwitchStorage.KeptOff);
        for (int id = 0; id < DeviceSettings.MaxTags; id++)
        {
            TagHealth? tag = link?.Tags.ElementAtOrDefault(id);
            fields[$"tag{id}_receiver_offset_db"] = tag?.ReceiverOffsetDb;
            fields[$"tag{id}_payload_floor"] = tag?.PayloadFloor;
            fields[$"tag{id}_pilot_floor"] = tag?.PilotFloor;
        }
    }

    private static string Json(Dictionary<string, object?> fields) => JsonSerializer.Serialize(Known(fields));

    private void AddCsvRow(Dictionary<string, object?> fields)
    {
        if (!_started)
        {
            writer.WriteRow(fields.Keys);
        }

        writer.WriteRow(fields.Values.Select(value => value ?? ""));
    }
}
