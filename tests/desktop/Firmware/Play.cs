namespace RelayBc.Tests.Firmware;

internal static class Play
{
    /// <summary>
    /// What was on air in each block, in the profile's own world. A script may act before each block.
    /// </summary>
    public static OnAir[] Blocks(
        ProfileDraft draft, int count, Action<LinkRun, int>? script = null, FaultPlan? faults = null)
    {
        Profile profile = draft.Build();
        var (run, channel) = (new LinkRun(profile, seed: 1, faults), new FadingChannel(profile, seed: 1));
        var blocks = new OnAir[count];
        for (int block = 0; block < count; block++)
        {
            script?.Invoke(run, block);
            blocks[block] = run.Step(channel.Next());

            // In every block, since a reboot resets the count.
            if (run.Chip.Firmware.GuardRefusals() != 0)
            {
                Assert.Fail($"the guard refused a schedule in block {block}");
            }
        }

        Assert.AreEqual(0, run.Radio.LimitViolations);
        return blocks;
    }
}
