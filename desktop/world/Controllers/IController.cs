using RelayBc.Hal.Protocol;

namespace RelayBc.World.Controllers;

/// <summary>What a controller asks for in one block. M = 0 is silence, and no bits is a probe.</summary>
internal sealed record Request(int M, double CarrierWatts, double RelayWatts, double Beta, int Bits, int Tag);

/// <summary>A controller other than the firmware.</summary>
internal interface IController
{
    /// <param name="block">Counted from 0, without the report's wrap.</param>
    /// <param name="report">Of that block.</param>
    Request Answer(long block, Report report);
}
