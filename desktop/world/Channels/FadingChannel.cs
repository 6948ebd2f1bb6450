using System.Numerics;
using MathNet.Numerics.Distributions;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;

namespace RelayBc.World.Channels;

/// <summary>The true channel, block after block.</summary>
internal interface IChannel : IDisposable
{
    /// <summary>Each tag's gains in the next block. The array is reused.</summary>
    Gains[] Next();

    /// <summary>The same channel again, from its first block.</summary>
    IChannel Replay();
}

/// <summary>
/// Path loss times fading. Each link's scattered part is a first-order Gauss-Markov process of unit power.
/// </summary>
internal sealed class FadingChannel : IChannel
{
    private readonly Profile _profile;
    private readonly int _seed;
    private readonly Random _random;
    private readonly Gains[] _means;
    private readonly Gains[] _gains;

    // Two links for each tag, then the one from the HAP to the receiver.
    private readonly Complex[] _scatter;
    private readonly double _correlation;
    private readonly double _steadyShare;

    public FadingChannel(Profile profile, int seed)
    {
        Scenario scenario = profile.Scenario;
        (_profile, _seed) = (profile, seed);
        _random = new Random(seed);
        _means = [.. Enumerable.Range(0, profile.Settings.Tags).Select(scenario.MeanGains)];
        _gains = [.. _means];
        _scatter = [.. Enumerable.Range(0, 2 * _means.Length + 1).Select(_ => Draw(_random))];
        _correlation = scenario.BlockCorrelation(profile.Settings.BlockSeconds);
        _steadyShare = scenario.Fading switch
        {
            Fading.None => 1,
            Fading.Rayleigh => 0,
            _ => scenario.KFactor / (scenario.KFactor + 1),
        };
    }

    /// <summary>A circular Gaussian of unit power.</summary>
    public static Complex Draw(Random random)
    {
        double axisDeviation = Math.Sqrt(0.5);
        return new Complex(Normal.Sample(random, 0, axisDeviation), Normal.Sample(random, 0, axisDeviation));
    }

    public Gains[] Next()
    {
        if (_steadyShare < 1)
        {
            double relay = Fade(_scatter.Length - 1);
            for (int tag = 0; tag < _gains.Length; tag++)
            {
                double direct = Fade(2 * tag);
                double toHap = Fade(2 * tag + 1);
                Gains mean = _means[tag];
                _gains[tag] = new Gains(mean.Sd * direct, mean.Sr * toHap, mean.Rd * relay);
            }
        }

        return _gains;
    }

    public IChannel Replay() => new FadingChannel(_profile, _seed);

    public void Dispose()
    {
    }

    private double Fade(int link)
    {
        _scatter[link] = _correlation * _scatter[link] + Math.Sqrt(1 - _correlation * _correlation) * Draw(_random);
        Complex h = Math.Sqrt(_steadyShare) + Math.Sqrt(1 - _steadyShare) * _scatter[link];
        return h.Real * h.Real + h.Imaginary * h.Imaginary;
    }
}
