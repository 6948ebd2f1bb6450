namespace RelayBc.Inputs.Profiles;

/// <summary>One setting: its key in a profile, its flag if it has one, and how it is applied.</summary>
internal sealed record ProfileKey(
    string Name, string? Flag, string Help, Action<Profile, Entry> Apply, bool Required = false)
{
    /// <summary>The unit of a bare number, for an axis.</summary>
    public string? BaseUnit => Name.Split('.', '_')[^1] switch
    {
        "x" or "y" => "m",
        "block" or "time" or "latency" or "start" or "window" => "s",
        "bandwidth" => "Hz",
        "capacitor" => "J",
        "step" or "backoff" or "loss" or "db" => "dB",
        "noise" or "max" or "average" or "min" or "circuit" or "sensitivity" or "saturation" or "midpoint" => "W",
        _ => null,
    };
}
