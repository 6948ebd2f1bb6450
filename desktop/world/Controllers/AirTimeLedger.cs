using RelayBc.Hal.Settings;

namespace RelayBc.World.Controllers;

/// <summary>Holds a controller to a profile's limits on time on air, however it chooses to spend that time.</summary>
internal sealed class AirTimeLedger(AirRules rules, double blockSeconds)
{
    // In blocks. A time that is a whole number of them must not be rounded to the next.
    private const double Nudge = 1e-6;

    private readonly Queue<long> _sentInWindow = [];
    private long _lastSent = int.MinValue;
    private long _burstBlocks;

    /// <summary>Books a block on air; or returns the key that forbids it. Blocks come in rising order.</summary>
    public string? Book(long block)
    {
        double windowBlocks = rules.DutyWindowSeconds / blockSeconds;
        while (_sentInWindow.TryPeek(out long oldest) && block - oldest >= windowBlocks - Nudge)
        {
            _sentInWindow.Dequeue();
        }

        long restBlocks = block - _lastSent - 1;
        long burstBlocks = restBlocks == 0 ? _burstBlocks + 1 : 1;
        if (restBlocks > 0 && restBlocks + Nudge < rules.MinOffSeconds / blockSeconds)
        {
            return "air.min_off_time";
        }

        if (rules.MaxOnSeconds > 0 && burstBlocks > rules.MaxOnSeconds / blockSeconds + Nudge)
        {
            return "air.max_on_time";
        }

        if (rules.DutyCycle < 1)
        {
            if (_sentInWindow.Count + 1 > rules.DutyCycle * windowBlocks + Nudge)
            {
                return "air.duty_cycle";
            }

            _sentInWindow.Enqueue(block);
        }

        (_lastSent, _burstBlocks) = (block, burstBlocks);
        return null;
    }
}
