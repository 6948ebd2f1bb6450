using System.Reflection;
using RelayBc.Core.Tracking;
using RelayBc.Firmware.Control;

namespace RelayBc.World.Chip;

/// <summary>One tag's <see cref="TagChannel.RateOffset"/> and <see cref="TagChannel.EnergyOffset"/>.</summary>
internal readonly record struct LearntMargins(double RateDb, double EnergyDb);

/// <summary>
/// Reads the learnt margins from the firmware's memory, as a debugger would. It runs none of the firmware's code, so
/// it costs the chip no time; asking with a frame would. Fields are found by name, as a metered copy of the firmware
/// has types of its own.
/// </summary>
internal sealed class MarginReader(SimulatedChip chip)
{
    private const BindingFlags AnyField = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private readonly Dictionary<(Type Owner, string Name), FieldInfo> _fields = [];

    /// <summary>For each tag in turn. Empty while no controller runs.</summary>
    public LearntMargins[] Read()
    {
        // A reboot makes a new application, so the way to the tags is followed afresh each time.
        object application = chip.Firmware.Start.Target!;
        object loop = Field(application, nameof(BlockLoop))!;
        return Field(loop, nameof(BlockController)) is { } controller
            ? Array.ConvertAll((object[])Field(controller, nameof(BlockController.Tags))!, MarginsOf)
            : [];
    }

    private LearntMargins MarginsOf(object tag)
    {
        object channel = Field(tag, nameof(TagState.Channel))!;
        double Db(string offset) => (double)Field(Field(channel, offset)!, nameof(LearntOffset.Db))!;
        return new LearntMargins(Db(nameof(TagChannel.RateOffset)), Db(nameof(TagChannel.EnergyOffset)));
    }

    /// <summary>A private field goes by the name of its type, which the compiler can check.</summary>
    private object? Field(object owner, string name)
    {
        Type type = owner.GetType();
        if (!_fields.TryGetValue((type, name), out FieldInfo? field))
        {
            field = type.GetField(name)
                ?? Array.Find(type.GetFields(AnyField), candidate => candidate.FieldType.Name == name)
                ?? throw new MissingFieldException(type.Name, name);
            _fields.Add((type, name), field);
        }

        return field.GetValue(owner);
    }
}
