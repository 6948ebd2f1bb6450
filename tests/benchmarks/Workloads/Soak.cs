using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Channels;
using RelayBc.World.Faults;
using RelayBc.World.Paper;
using RelayBc.World.Physics;
using RelayBc.World.Runs;

namespace RelayBc.Benchmarks.Workloads;

/// <summary>
/// A world to soak in, and the most blocks in a row that it may deliver nothing without a fault to blame.
/// </summary>
internal sealed record SoakCase(string Name, ProfileDraft Draft, long LongestGap = 1500)
{
    /// <summary>On a static channel, the least share of the best that it must be back to after a fault.</summary>
    public double LeastSettledShare { get; init; } = 0.7;
}

/// <summary>Every kind of fault, again and again, with the controller's promises checked in each block.</summary>
internal static class Soak
{
    // The quiet between two faults is at least half of the gap. A static link must be back to strength by then.
    private const int MeanGapBlocks = 1200;
    private const int SettlingBlocks = 400;

    private static readonly ProfileDraft Esp32 = ProfileFile.Load("esp32").With("estimate-error-db", 1);

    public static SoakCase[] Cases =>
    [
        new(
            "exact, static, free time",
            ProfileFile.Load("paper-30w").With("solver", "exact").With("fading", "none"),
            LongestGap: 12),
        new("sca, static", ProfileFile.Load("esp32").With("fading", "none"), LongestGap: 24),
        new("exact, 4 tags, Rayleigh", Esp32.With("solver", "exact").With("tags", 4).With("fading", "rayleigh")),
        new(
            "sca at 10 us, static, every flaw",
            Flawed(Esp32).With("fading", "none").With("us-per-instruction", 10),
            LongestGap: 400)
        {
            // After a reboot, this chip sees too few outcomes in the settling time to learn 7 dB for each hop again.
            LeastSettledShare = 0.1,
        },
        new("sca, Rician, every flaw", Flawed(Esp32).With("link-latency", "20ms")),
        new(
            "listed rates, Rician, every flaw",
            Flawed(ProfileFile.Load("esp32-qam")).With("code-gap-db", 1).With("wake-time", "1ms")),
        new(
            "sca, static, a flawed version 1 radio",
            Flawed(Esp32).With("fading", "none").With("protocol", 1).With("feedback-delay", 0),
            LongestGap: 200),
        new("sca, Rician, interference, distortion and a capacitor", Bench(Esp32).With("protocol", 3)),
        new("the modem, with those and an idle tag", Bench(ProfileFile.Load("esp32-modem")).With("traffic", "50%")),
    ];

    /// <summary>Returns the promises that were broken.</summary>
    public static List<string> Run(SoakCase soak, long blocks, TextWriter output)
    {
        Profile profile = soak.Draft.Build();
        DeviceSettings settings = profile.Settings;
        var run = new LinkRun(profile, seed: 1, new FaultPlan(FaultPlan.AllKinds, MeanGapBlocks, MaxBlocks: 100));
        var channel = new FadingChannel(profile, seed: 1);
        var service = new Service(Schemes.Bits(new ExactSolver(), profile.MeanLink()));
        long overLimit = 0;
        long expired = 0;
        long refused = 0;
        long allocated = 0;
        long inState = 0;
        for (long block = 0; block < blocks; block++)
        {
            InjectedFault before = run.Fault;
            OnAir air = run.RunRadio(channel.Next());
            inState = run.Fault == before ? inState + 1 : 1;
            long bytes = GC.GetAllocatedBytesForCurrentThread();
            run.RunController();
            allocated += GC.GetAllocatedBytesForCurrentThread() - bytes;

            overLimit += BreaksLimit(air, settings) ? 1 : 0;
            refused += run.Chip.Firmware.GuardRefusals() > 0 ? 1 : 0;
            bool shouldBeSilent = StopsSchedules(run.Fault) && inState > settings.LifetimeBlocks;
            expired += shouldBeSilent && air.M > 0 ? 1 : 0;
            service.Add(air, quietBlocks: run.Fault == InjectedFault.None ? inState : 0);
        }

        overLimit += run.Radio.LimitViolations;
        bool settledLow = profile.Scenario.Fading == Fading.None && service.WorstShare < soak.LeastSettledShare;
        output.WriteLine(
            $"{soak.Name}: {blocks:N0} blocks, {run.Tally.Faults:N0} faults, {overLimit} limits broken, "
            + $"{allocated} bytes allocated; longest gap {service.LongestGap} blocks; "
            + $"worst settled spell {100 * service.WorstShare:F0}% of the best");
        (bool Broken, string What)[] promises =
        [
            (run.Tally.Faults == 0 || run.Tally.BitsDelivered == 0, "the soak did nothing"),
            (overLimit > 0, "a limit was broken"),
            (refused > 0, "the guard had to refuse a schedule"),
            (expired > 0, "a schedule stayed on air after it had expired"),
            (allocated > 0, "the block path allocated"),
            (service.LongestGap > soak.LongestGap, $"service was out for {service.LongestGap} blocks with no fault"),
            (settledLow, $"it settled at {100 * service.WorstShare:F0}% after a fault"),
        ];
        return [.. promises.Where(promise => promise.Broken).Select(promise => $"{soak.Name}: {promise.What}")];
    }

    private static bool BreaksLimit(OnAir air, DeviceSettings settings)
    {
        double energy = air.M * air.CarrierWatts + air.N * air.RelayWatts;
        bool overPeak = Math.Max(air.CarrierWatts, air.RelayWatts) > settings.MaxWatts;
        return overPeak || energy > settings.Subframes * settings.AverageWatts;
    }

    private static bool StopsSchedules(InjectedFault fault) => fault
        is InjectedFault.SilentRadio
        or InjectedFault.Backlog
        or InjectedFault.ControllerReboot
        or InjectedFault.LateSolve;

    private static ProfileDraft Flawed(ProfileDraft draft) => draft
        .With("code-gap-db", 5).With("estimate-bias-db", 2).With("power-error-db", -1)
        .With("feedback-delay", 3).With("feedback-every", 5).With("relay-estimate", "while-relaying");

    private static ProfileDraft Bench(ProfileDraft draft) => draft.WithAll(
        "interference=15% interference-burst=4 interference-hits=pilot carrier-leakage=-100dB relay-distortion=-28dB "
        + "meter-saturation-db=3 meter-step-db=1 capacitor=0.3uJ error-curve-db=0.5");

    /// <summary>How well the link serves between faults.</summary>
    private sealed class Service(double bestBits)
    {
        private long _gap;
        private long _settledBlocks;
        private double _settledBits;

        /// <summary>The most blocks in a row with no fault and no delivery.</summary>
        public long LongestGap { get; private set; }

        /// <summary>
        /// Over the part of each quiet spell that comes after the settling, against the mean channel's best.
        /// </summary>
        public double WorstShare { get; private set; } = 1;

        public void Add(OnAir air, long quietBlocks)
        {
            _gap = quietBlocks > 0 && air.BitsDelivered == 0 ? _gap + 1 : 0;
            LongestGap = Math.Max(LongestGap, _gap);
            if (quietBlocks > SettlingBlocks)
            {
                _settledBlocks++;
                _settledBits += air.BitsDelivered;
            }
            else if (_settledBlocks > 0)
            {
                WorstShare = Math.Min(WorstShare, _settledBits / (_settledBlocks * bestBits));
                (_settledBlocks, _settledBits) = (0, 0);
            }
        }
    }
}
