namespace RelayBc.Inputs;

/// <summary>Linear power gains: d, g and r.</summary>
internal readonly record struct Gains(double Sd, double Sr, double Rd);
