using RelayBc.Core.Hardware;
using RelayBc.Hal.Board;
using RelayBc.Hal.Settings;

namespace RelayBc.Firmware.Boot
{
    /// <summary>Takes the slow work out of making a controller, which is done between two heartbeats.</summary>
    internal static class ControllerSettings
    {
        /// <summary>Afterwards they make the same controller, but no longer encode as they were stored.</summary>
        public static void Prepare(DeviceSettings settings, IHeartbeat heartbeat)
        {
            if (settings.Harvester.Model == HarvesterModel.Table)
            {
                settings.Harvester.Table = SegmentThatYields(settings.Harvester.Table, settings.CircuitWatts);
            }

            heartbeat.Beat();
            PowerGrid powers = settings.NewPowerGrid();
            heartbeat.Beat();
            settings.ReadyHardware = new HardwareSteps(settings.NewLink(), powers, settings.ReflectionStates);
            heartbeat.Beat();
            settings.ReadyLadder = settings.NewLadder(settings.ReadyHardware);
            heartbeat.Beat();
        }

        /// <summary>A controller asks only what input runs the tag, and would search the table 80 times.</summary>
        private static double[] SegmentThatYields(double[] table, double watts)
        {
            int at = 0;
            while (at + 4 < table.Length && table[at + 3] < watts)
            {
                at += 2;
            }

            return new[] { table[at], table[at + 1], table[at + 2], table[at + 3] };
        }
    }
}
