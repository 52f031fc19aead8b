using ActorPortfolio.Markets;
using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Search;

/// <summary>Eq. 19: the range of variance over random portfolios, per unit of their mean return's shortfall.</summary>
internal static class GilliPenalty
{
    // Eq. 19 divides by γ − R̄, which can vanish.
    private const double SmallestDivisor = 1e-4;

    /// <summary>The portfolios' seed is fixed, so that every run has the same objective.</summary>
    public static double Of(Market market, double marr, int samples)
    {
        var unlimited = Bounds.Uniform(market.Count, buyIn: 0, cap: 1, minAssets: 1, maxAssets: market.Count);
        var random = Rng.For(0, 0);
        var leastVariance = double.PositiveInfinity;
        var mostVariance = 0.0;
        var totalReturn = 0.0;
        for (var sample = 0; sample < samples; sample++)
        {
            Turns.Offer();
            var (assets, weights) = RandomWeights.Draw(unlimited, ref random);
            var variance = market.Covariance.VarianceOf(assets, weights);
            leastVariance = Math.Min(leastVariance, variance);
            mostVariance = Math.Max(mostVariance, variance);
            totalReturn += Vectors.SparseDot(market.Means, assets, weights);
        }

        var shortfall = Math.Abs(marr - (totalReturn / samples));
        return (mostVariance - leastVariance) / Math.Max(shortfall, SmallestDivisor);
    }
}
