using RelayBc.Hal.Settings;
using RelayBc.Inputs.Profiles;

namespace RelayBc.World.Physics;

/// <summary>A payload, and the bits that it delivers over some blocks.</summary>
internal readonly record struct PayloadYield(int PayloadBits, double Bits);

/// <summary>Who decoded a block.</summary>
internal readonly record struct Decoded(bool AtHap, bool AtReceiver);

/// <summary>How the tag's bits are coded: which payloads it can send, and what SNRs each needs.</summary>
internal abstract class Coding(DeviceSettings hardware)
{
    protected DeviceSettings Hardware { get; } = hardware;

    public static Coding Of(Profile profile)
        => profile.Settings.Rates.Length > 0 ? new ListedRates(profile.Settings) : new IdealCode(profile.Settings);

    public abstract bool Has(int m, int payloadBits);

    public abstract Decoded Decode(int m, int payloadBits, Snrs snrs);

    /// <summary>The one payload that delivers the most over these blocks.</summary>
    public abstract PayloadYield BestPayload(int m, ReadOnlySpan<Snrs> blocks);

    protected Decoded Within(Capacity capacity, double bits) => new(
        bits <= Hardware.SymbolsPerSubframe * capacity.Hap, bits <= Hardware.SymbolsPerSubframe * capacity.EndToEnd);
}
