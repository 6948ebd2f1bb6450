using System;
using RelayBc.Firmware.Boot;
using RelayBc.Hal.Esp32;
using RelayBc.Hal.Protocol;

namespace RelayBc.Firmware.Esp32
{
    /// <summary>Runs the application on an ESP32.</summary>
    internal static class Program
    {
        // After this many the program ends. The heartbeat then stops, and the watchdog resets the board.
        private const int MaxFailuresInRow = 3;

        // Failures are in a row until the application has run this long without one.
        private const long StableMicroseconds = 60000000;

        public static void Main()
        {
            Esp32Board board = new Esp32Board();
            TimerClock clock = new TimerClock();
            Application application = new Application(board.Radio, clock, board.Heartbeat, board.Slots, board.Service);
            application.BoardFault = board.Refused ? Fault.WiringRefused : Fault.None;
            for (int failures = 0; failures < MaxFailuresInRow; failures++)
            {
                try
                {
                    if (failures > 0)
                    {
                        board.ReopenLinks();
                    }

                    application.Start();
                    if (failures > 0)
                    {
                        application.Status.LastFault = Fault.UnexpectedException;
                        PollUntil(clock.Microseconds() + StableMicroseconds, application, clock);
                        failures = 0;
                    }

                    // Polled, because a sleep or a blocking read would wake only on the 10 ms tick.
                    while (true)
                    {
                        application.Poll();
                    }
                }
                catch (Exception)
                {
                    // Only a driver can throw. Left alone, that would end the program without a word.
                }
            }
        }

        private static void PollUntil(long end, Application application, TimerClock clock)
        {
            while (clock.Microseconds() < end)
            {
                application.Poll();
            }
        }
    }
}
