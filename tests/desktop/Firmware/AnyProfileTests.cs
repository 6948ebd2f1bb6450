using RelayBc.Core.Coding;

namespace RelayBc.Tests.Firmware;

/// <summary>No profile that opens breaks a limit at the radio, or leaves it to the guard to prevent that.</summary>
[TestClass]
public class AnyProfileTests
{
    private const int Profiles = 1500;

    private static readonly string[] Modulations = ["ook", "bpsk", "qpsk", "qam16"];

    [TestMethod]
    [DataRow("min-power=10mW power-step=30dB average-power=1mW")]
    [DataRow("min-power=10mW power-step=30dB average-power=1mW protocol=1")]
    public void AnAmplifierWithNoAffordableLevelStaysSilent(string keys)
        => Assert.AreEqual(0, Play.Blocks(Delivery.Esp32.WithAll(keys), 300).Max(block => block.M));

    [TestMethod]
    public void RandomHardwareKeepsEveryLimit()
    {
        var random = new Random(18);
        var broken = new List<string>();
        var (opened, delivering) = (0, 0);
        for (int i = 0; i < Profiles; i++)
        {
            string keys = $"{Powers(random)} {Tag(random)} {Coding(random)} {World(random)}";
            if (Open(keys) is not { } profile)
            {
                continue;
            }

            var board = new FirmwareOnRadio(profile);
            opened++;
            delivering += board.Run(80).Any(block => block.BitsDelivered > 0) ? 1 : 0;
            int refusals = board.Application.Status.GuardRefusals;
            if (board.Radio.LimitViolations + refusals > 0)
            {
                broken.Add($"{board.Radio.LimitViolations} violations and {refusals} refusals with {keys}");
            }
        }

        Assert.IsEmpty(broken, $"{broken.Count} of {opened}:\n{string.Join('\n', broken.Take(25))}");
        Assert.IsGreaterThan(Profiles / 2, opened);
        Assert.IsGreaterThan(opened / 3, delivering);
    }

    [TestMethod]
    [DataRow("dft")]
    [DataRow("layered")]
    public void EveryRungBelowOneThatMayBeRelayedMayBeToo(string mapping)
    {
        IEnumerable<ProfileDraft> drafts =
            from set in Enumerable.Range(1, 15)
            from points in new[] { 4, 16, 64, 256 }
            select Delivery.Esp32.WithAll(
                $"tag-modulations={ModulationsIn(set)} relay-mapping={mapping} relay-max-qam={points}");
        foreach (DeviceSettings settings in drafts.Select(draft => draft.Build().Settings))
        {
            RateLadder ladder = settings.NewLadder(settings.NewHardware())!;
            for (int m = 1; m <= settings.Subframes; m++)
            {
                int n = settings.Subframes - m;
                double[] watts = [.. ladder.McsOf.Select((_, rung) => ladder.MaxRelayWatts(rung, m, n))];
                CollectionAssert.AreEqual(watts.OrderDescending().ToArray(), watts, $"{settings.Modulations}, M = {m}");
            }
        }
    }

    private static string ModulationsIn(int set)
        => string.Join(',', Modulations.Where((_, bit) => (set >> bit & 1) == 1));

    private static Profile? Open(string keys)
    {
        try
        {
            return Delivery.Esp32.WithAll(keys).Build();
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static string Powers(Random random)
    {
        double max = LogUniform(random, 1e-3, 100);
        string levels = string.Join(',', Rising(random, 8, () => LogUniform(random, max / 1000, 1.2 * max)));
        string amplifier = Pick(
            random,
            "power-step=0dB min-power=0W",
            $"power-step=0dB min-power={LogUniform(random, max / 1000, max)}W",
            $"power-step={LogUniform(random, 0.1, 30)}dB min-power={LogUniform(random, max / 100, max)}W",
            $"power-levels={levels}");
        double average = Pick(random, max, LogUniform(random, max / 300, 2 * max));
        double backOffDb = Pick(random, 0, 20 * random.NextDouble());
        return $"max-power={max}W average-power={average}W relay-backoff={backOffDb}dB {amplifier}";
    }

    private static string Tag(Random random)
    {
        string states = string.Join(',', Rising(random, 6, () => random.Next(101) / 100.0));
        return $"tags={Pick(random, 1, 1, 3)} wake-time={Pick(random, 0, 0, 1, 30)}ms "
            + Pick(random, "beta-states=", "beta-states=0,0.5,1", $"beta-states={states}", "circuit-power=1uW");
    }

    private static string Coding(Random random)
    {
        double gapDb = 6 * random.NextDouble();
        IEnumerable<string> rates = Rising(random, 5, () => random.Next(1, 33) / 4.0)
            .Select(bits => $"{bits},{10 * Math.Log10(Math.Pow(2, bits) - 1) + gapDb}");
        string modulations = ModulationsIn(random.Next(1, 1 << Modulations.Length));
        string modem = $"tag-modulations={modulations} relay-mapping={Pick(random, "dft", "layered")} "
            + $"relay-max-qam={Pick(random, 4, 16, 64, 256)} subframes={Pick(random, 1, 2, 4, 5, 10, 20, 50, 100)}";
        string subframes = $"subframes={(int)LogUniform(random, 1, 1000)}";
        string listed = $"tag-rates={string.Join(',', rates)} receiver={Pick(random, "linear", "joint")} {subframes}";
        return Pick(random, subframes, listed, modem, modem);
    }

    private static string World(Random random)
        => $"protocol={random.Next(1, 4)} solver={Pick(random, "sca", "exact")} "
            + $"adaptive={Pick(random, "true", "true", "false")} fading={Pick(random, "rician", "rayleigh")} "
            + $"reference-loss={random.Next(30)}dB estimate-error-db={random.Next(3)}";

    private static IEnumerable<double> Rising(Random random, int most, Func<double> draw)
        => [.. Enumerable.Range(0, random.Next(2, most + 1)).Select(_ => draw()).Distinct().Order()];

    private static double LogUniform(Random random, double least, double most)
        => least * Math.Pow(most / least, random.NextDouble());

    private static T Pick<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];
}
