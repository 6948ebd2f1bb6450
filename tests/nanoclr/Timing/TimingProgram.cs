using System;
using RelayBc.Core;
using RelayBc.DeviceTests;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;

namespace RelayBc.NanoClr.Timing
{
    /// <summary>Runs on nanoCLR, for `time`. The desktop compiles it only so that it is linted.</summary>
    internal static class TimingProgram
    {
        private const int Cases = 500;

#if !NET
        public static void Main()
        {
            MeasureHeap("exact", SolverKind.Exact);
            MeasureHeap("sca", SolverKind.Sca);
            TimeSolvers();
            Console.WriteLine("end");
        }

        /// <summary>Prints the heap that the application holds, as the bytes freed when it is released.</summary>
        private static void MeasureHeap(string name, SolverKind solver)
        {
            BenchBoard board = new BenchBoard(solver, 32);
            board.Run(100);
            uint holding = nanoFramework.Runtime.Native.GC.Run(false);
            board.Application = null!;
            uint freed = nanoFramework.Runtime.Native.GC.Run(false) - holding;
            Console.WriteLine("heap held with " + name + ": " + freed.ToString() + " bytes");
        }
#endif

        /// <summary>Table I at 30 W, under independent Rayleigh fading.</summary>
        public static void TimeSolvers()
        {
            Link[] links = new Link[Cases];
            int random = 1;
            for (int i = 0; i < Cases; i++)
            {
                links[i] = new Link(20, 0.01, 1e4, 1e-9, 20, 30);
                double gainSd = 1e-6 * Fade(ref random);
                double gainSr = 1.204560222e-4 * Fade(ref random);
                double gainRd = 6.700588812e-6 * Fade(ref random);
                links[i].SetChannel(gainSd, gainSr, gainRd, 4e-4);
            }

            Time("exact", new ExactSolver(), links);
            Time("sca", new ScaSolver(), links);
            Time("plain search", new PlainSearch(), links);
        }

        private static double Fade(ref int random) => -Math.Log((random = random * 171 % 30269) / 30269.0);

        /// <summary>Prints a solver's time for one solve, from the fastest of five passes.</summary>
        private static void Time(string name, ISolver solver, Link[] links)
        {
            Allocation answer = new Allocation();
            long fastest = long.MaxValue;
            for (int pass = 0; pass < 5; pass++)
            {
                long started = DateTime.UtcNow.Ticks;
                foreach (Link link in links)
                {
                    solver.Solve(link, answer);
                }

                long ticks = DateTime.UtcNow.Ticks - started;
                fastest = ticks < fastest ? ticks : fastest;
            }

            double bits = 0;
            foreach (Link link in links)
            {
                solver.Solve(link, answer);
                bits += Throughput.Bits(link, answer);
            }

            string nanoseconds = (100 * fastest / Cases).ToString();
            string wholeBits = ((long)bits).ToString();
            Console.WriteLine(name + ": " + nanoseconds + " ns a solve, " + wholeBits + " bits in all");
        }
    }
}
