namespace RelayBc.World.Paper;

/// <summary>The words under each of the paper's figures, so that a picture can be read without the paper.</summary>
internal static class Captions
{
    public const string Convergence =
        "Figure 2. The sca solver (successive convex approximation, SCA) first lets the split be any real number, and "
        + "improves its answer round by round. The level lines are the optimum of that same problem, found by search. "
        + "The HAP (hybrid access point) sends its carrier at power P0 for the share ρ of a block, and relays at P1 "
        + "for the rest. The legend gives its peak power. α1 is the path-loss exponent from tag to receiver.";

    public const string Optimum =
        "Figure 3. Throughput as the direct link weakens. " + Solvers + "Both must split the block's L subframes "
        + "into whole numbers, which the dashed optimum need not. " + Peak;

    public const string Gap =
        "Figure 4. Splitting a block into whole subframes costs less as the block gets more of them. " + Solvers
        + Peak + Alpha;

    public const string FixedTime =
        "Figure 5. Choosing the split beats fixing it. Backscatter only never relays, and the equal-time relay does "
        + "so for half of each block. " + Solvers + Peak + "α2 is the path-loss exponent from tag to HAP.";

    public const string UpperBound =
        "Figure 6. The rate that earlier work assumed lies above what the link can carry, even with many subframes "
        + "(L) in a block. " + Solvers + Peak;

    public const string HapPosition =
        "Figure 7. Throughput at each position of the HAP. All the maps share one scale. " + Solvers + Peak + Alpha;

    public const string Split =
        "Figure 8. How a block's L subframes are split as the direct link weakens: in M of them the tag reflects the "
        + "carrier, and in N the HAP relays. " + Solvers + Peak;

    private const string Solvers = "The exact solver finds the best whole split, and sca is the paper's algorithm. ";
    private const string Peak = "Pmax is the peak power of the HAP (hybrid access point). ";
    private const string Alpha = "α1 is the path-loss exponent from tag to receiver.";
}
