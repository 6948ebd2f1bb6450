using Mono.Cecil;

namespace RelayBc.Tests.World;

/// <summary>The simulated chip and its UART charge the time that the firmware really takes.</summary>
[TestClass]
public class ChipTests : Scratch
{
    private static readonly ProfileDraft Still = ProfileFile.Load("esp32-exact").With("fading", "none");

    [TestMethod]
    public void ACallToTheBoardIsChargedTheEsp32AdaptersCode()
    {
        var adapters = DeviceBuild.BlockPath(DeviceBuild.Read())
            .Where(method => method.DeclaringType.Namespace == "RelayBc.Hal.Esp32" && method.IsVirtual)
            .ToDictionary(
                method => $"{method.DeclaringType.Interfaces[0].InterfaceType.Name}.{method.Name}",
                StraightCost);
        static string Text(Dictionary<string, Cost> costs) => string.Join('\n', costs.OrderBy(pair => pair.Key));
        Assert.AreEqual(Text(adapters), Text(StraightRuns.Adapters));
    }

    [TestMethod]
    public void TheClockAdvancesByWhatTheBenchmarksCounterCounts()
    {
        var run = new LinkRun(Still.With("us-per-instruction", 0.5).Build(), seed: 1);
        Play(run);
        long counted = (long)new Rewritten(Counter.Instrument).Run(() =>
        {
            long instructions = 0;
            Profile profile = Still.With("us-per-instruction", 0.5).Build();
            var loader = Counter.Loader(profile, (cost, worked) => instructions += worked ? cost.Instructions : 0);
            Play(new LinkRun(profile, seed: 1, loader: loader));
            return instructions;
        })!;
        Assert.AreEqual(0.5 * counted, run.Chip.BusyMicroseconds, 0.005 * counted);
        Assert.AreEqual(run.Chip.BusyMicroseconds / 5e6, run.Chip.Load, 1e-3);
    }

    [TestMethod]
    [DataRow(0, "0ms", 921600, 1)]
    [DataRow(0, "9.9ms", 921600, 1)]
    [DataRow(0, "10ms", 921600, 2)]
    [DataRow(0.01, "9.3ms", 921600, 1)]
    [DataRow(0.01, "9.6ms", 921600, 2)]
    [DataRow(0.01, "6ms", 115200, 2)]
    [DataRow(2, "20ms", 921600, 3)]
    public void AnAnswerAppliesFromTheFirstBlockToStartAfterItArrives(double speed, string latency, int baud, int age)
    {
        ProfileDraft draft = Still.With("us-per-instruction", speed).With("link-latency", latency);
        Profile profile = draft.With("board.baud", baud).With("coherence-blocks", 4).Build();
        var activeBlocks = Play(new LinkRun(profile, seed: 1)).Where(block => block.M > 0);
        Assert.AreEqual(age, activeBlocks.Min(block => block.ScheduleAge));
    }

    [TestMethod]
    public void SimulateReportsTheAgeAndTheLoad()
    {
        const string command = "simulate --board esp32-exact --solver exact --fading none --blocks 500";
        string timed = Succeed($"{command} --us-per-instruction 1");
        Assert.MatchesRegex(@"at 1 us an instruction.*\n.*\n +exact +1\.00 +1 +[1-9][0-9]%", timed);
        string free = Succeed($"{command} --us-per-instruction 0");
        Assert.MatchesRegex(@"free computing.*\n.*\n +exact +1\.00 +1 +0%", free);
        Refused($"{command} --us-per-instruction -1", "--us-per-instruction");
        Refused($"{command} --link-latency 20", "--link-latency");
    }

    private static Cost StraightCost(MethodDefinition method)
    {
        var code = method.Body.Instructions;
        return new Cost(code.Count, 0, code.Count(StraightRuns.IsCall));
    }

    private static List<OnAir> Play(LinkRun run)
    {
        Gains[] gains = [Still.Build().Scenario.MeanGains(0)];
        return [.. Enumerable.Range(0, 500).Select(_ => run.Step(gains))];
    }
}
