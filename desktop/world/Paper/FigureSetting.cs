using RelayBc.Inputs.Profiles;

namespace RelayBc.World.Paper;

/// <summary>The link that the figures are drawn for.</summary>
/// <param name="Base">Its profile.</param>
/// <param name="IsOwn">Whether the user has chosen a setting, named by its flag. The paper's choices give way.</param>
internal sealed record FigureSetting(ProfileDraft Base, Func<string, bool> IsOwn)
{
    public static readonly FigureSetting Paper = new(ProfileFile.Load("paper-30w"), _ => false);

    private readonly Profile _profile = Base.Build();

    public int Subframes => _profile.Settings.Subframes;

    public double[] Peaks => [.. new[] { Peak(20), Peak(30) }.Distinct()];

    public double Peak(double papers) => IsOwn("max-power")
        ? _profile.Settings.MaxWatts
        : Math.Min(papers, _profile.EirpCeilingWatts ?? papers);

    /// <summary>α1, for a figure that holds it still.</summary>
    public double Alpha(double papers) => IsOwn("alpha-sd") ? _profile.Scenario.AlphaSd : papers;

    public ProfileDraft At(double peakWatts, double alpha) => Base.With("max-power", peakWatts).With("alpha-sd", alpha);

    /// <summary>The geometry of Figure 5.</summary>
    public ProfileDraft NearReceiver(double peakWatts, double alpha)
    {
        ProfileDraft draft = At(peakWatts, alpha);
        draft = IsOwn("alpha-sr") ? draft : draft.With("alpha-sr", 3.2);
        return IsOwn("receiver-x") ? draft : draft.With("receiver-x", 50);
    }

    /// <summary>Figure 7's grid: 5 to 45 m from the tag in Table I, and in proportion for another link.</summary>
    public (double[] X, double[] Y) HapGrid()
    {
        Scenario scenario = _profile.Scenario;
        (double dx, double dy) = (scenario.HapX - scenario.TagX, scenario.HapY - scenario.TagY);
        double scale = Math.Max(1, Math.Max(Math.Abs(dx), Math.Abs(dy))) / 20;
        double[] Axis(double tag, double towards)
            => [.. Enumerable.Range(0, 33).Select(i => tag + Math.CopySign(scale, towards) * (5 + 1.25 * i)).Order()];
        return (Axis(scenario.TagX, dx), Axis(scenario.TagY, dy));
    }
}
