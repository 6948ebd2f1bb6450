using RelayBc.Core.Coding;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Baselines;

namespace RelayBc.Simulator.Output;

/// <summary>What `solve` shows beside the bound: the hardware's best schedule and a link budget, for tag 0.</summary>
internal sealed class HardwareReport
{
    private readonly Profile _profile;
    private readonly BestFixed _best;
    private readonly HopBudget _budget;
    private readonly double _airShare;
    private readonly string? _whyNothing;

    public HardwareReport(Profile profile)
    {
        _profile = profile;
        Gains gains = profile.Scenario.MeanGains(0);
        var limits = new HardwareLimits(profile);
        string? conflict = limits.Conflict();
        _best = conflict == null ? HardwareBest.Find(profile, gains) : new BestFixed(null, 0);
        _budget = HopBudget.Of(profile, gains);
        _airShare = limits.AirShare;
        _whyNothing = _best.Schedule == null ? conflict ?? Reach.Shortfall(_budget) : null;
    }

    private double BitsPerBlock => _best.Bits * _airShare;

    public HardwareJson Json() => new(
        BitsPerBlock,
        _airShare,
        _best.Schedule,
        _whyNothing,
        [
            .. _budget.Hops.Select(hop => new HopJson(
                hop.Name, hop.SentWatts, hop.Gain, hop.ReceivedWatts, hop.NeededWatts, Finite(hop.MarginDb))),
        ]);

    public void Print(Terminal terminal)
    {
        terminal.Out.WriteLine("That is a bound, for an ideal code, any power and beta, and no rests.");
        if (_best.Schedule is { } schedule)
        {
            terminal.Out.WriteLine();
            terminal.Print(ScheduleTable(schedule));
        }
        else
        {
            terminal.Out.WriteLine($"The hardware can send nothing: {_whyNothing}.{Environment.NewLine}");
        }

        terminal.Print(new TextTable(
            ["Link budget", "sent (dBm)", "path gain (dB)", "received (dBm)", "needed (dBm)", "margin (dB)"],
            [.. _budget.Hops.Select(Cells)]));
        terminal.Out.WriteLine(
            $"The budget is for full power, beta {_budget.Beta:G3} and {_budget.Rate.BitsPerSymbol:G3} bit a symbol, "
            + "with no fading. The relay can stand in for the direct hop.");
        if (_profile.EirpCeilingWatts is { } ceiling)
        {
            double peak = _profile.Settings.MaxWatts;
            terminal.Out.WriteLine($"The EIRP limit allows the HAP {ceiling:G4} W, and its peak is {peak:G4} W.");
        }
    }

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;

    private static string Decibels(double db) => double.IsFinite(db) ? $"{db:F1}" : "-";

    private static string Dbm(double watts) => Decibels(Unit.ToDb(watts) + 30);

    private static string[] Cells(Hop hop) =>
    [
        hop.Name, Dbm(hop.SentWatts), Decibels(Unit.ToDb(hop.Gain)), Dbm(hop.ReceivedWatts), Dbm(hop.NeededWatts),
        Decibels(hop.MarginDb),
    ];

    private TextTable ScheduleTable(FixedSchedule s)
    {
        string modulation = s.Mcs == Mcs.None ? "" : $" in {Choice.Name(Mcs.ModulationOf(s.Mcs))}";
        string[] row =
        [
            "at best", $"{s.M}", $"{_profile.Settings.Subframes - s.M}", $"{s.CarrierWatts:G5}", $"{s.RelayWatts:G5}",
            $"{s.Beta:F4}", $"{BitsPerBlock:F1}", $"{s.PayloadBits} bits{modulation}", $"{100 * _airShare:G3}%",
        ];
        return new(["Hardware", "M", "N", "P0 (W)", "P1 (W)", "beta", "bits/block", "payload", "of blocks"], [row]);
    }
}

internal sealed record HardwareJson(
    double BitsPerBlock, double AirShare, FixedSchedule? Schedule, string? WhyNothing, HopJson[] LinkBudget);

internal sealed record HopJson(
    string Hop, double SentW, double Gain, double ReceivedW, double NeededW, double? MarginDb);
