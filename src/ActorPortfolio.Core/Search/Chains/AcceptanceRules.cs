using System.Runtime.CompilerServices;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Search.Chains;

/// <summary>Decides on a move from its rise in cost and the schedule's present level.</summary>
internal interface IAcceptanceRule
{
    bool Accepts(double rise, double level, ref Rng random);
}

/// <summary>Alg. 5: a rise is accepted with probability exp(−rise / temperature).</summary>
internal readonly struct MetropolisRule : IAcceptanceRule
{
    // exp(−37) is below the generator's resolution.
    private const double Hopeless = 37;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Accepts(double rise, double level, ref Rng random)
    {
        if (rise >= Hopeless * level)
        {
            return false;
        }

        if (rise <= 0)
        {
            return true;
        }

        // Two truncated series bracket the exponential, and settle nearly every draw without it.
        var x = rise / level;
        var draw = random.NextDouble();
        var evenTerms = 1 + (0.5 * x * x);
        var oddTerms = x + (x * x * x * (1.0 / 6));
        if (draw < evenTerms - oddTerms)
        {
            return true;
        }

        var isBelowUpperBracket = draw * (evenTerms + oddTerms) < 1;
        return isBelowUpperBracket && draw < PortableMath.Exp(-x);
    }
}

/// <summary>Alg. 3 and 7: any rise below the threshold is accepted.</summary>
internal readonly struct ThresholdRule : IAcceptanceRule
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Accepts(double rise, double level, ref Rng random) => rise < level;
}

/// <summary>The Metropolis rule of a pilot run, which also notes the smallest and the largest rise.</summary>
internal struct PilotRule(double rounding) : IAcceptanceRule
{
    public double SmallestRise { get; private set; } = double.PositiveInfinity;

    public double LargestRise { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Accepts(double rise, double level, ref Rng random)
    {
        SmallestRise = rise < SmallestRise && rise > rounding ? rise : SmallestRise;
        LargestRise = rise > LargestRise ? rise : LargestRise;
        return default(MetropolisRule).Accepts(rise, level, ref random);
    }
}
