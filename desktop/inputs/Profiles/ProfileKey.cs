namespace RelayBc.Inputs.Profiles;

/// <summary>One setting: its key in a profile, its flag if it has one, and how it is applied.</summary>
internal sealed record ProfileKey(
    string Name, string? Flag, string Help, Action<Profile, Entry> Apply, bool Required = false)
{
    /// <summary>Whether it sets the mean gains or their fading.</summary>
    public bool ShapesTheChannel => Name.StartsWith("scenario.", StringComparison.Ordinal)
        && Name.Split('.', '_')[1] is "tag" or "hap" or "receiver" or "alpha" or "reference" or "frequency" or "gain"
            or "fading" or "k" or "correlation" or "coherence";

    /// <summary>The unit of a bare number, for an axis.</summary>
    public string? BaseUnit => Name.Split('.', '_')[^1] switch
    {
        "x" or "y" => "m",
        "block" or "time" or "latency" or "start" or "window" => "s",
        "bandwidth" or "frequency" => "Hz",
        "gain" => "dBi",
        "eirp" => "W",
        "capacitor" => "J",
        "step" or "backoff" or "loss" or "db" => "dB",
        "noise" or "max" or "average" or "min" or "circuit" or "sensitivity" or "saturation" or "midpoint" => "W",
        _ => null,
    };
}
