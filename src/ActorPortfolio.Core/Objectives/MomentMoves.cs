using System.Runtime.CompilerServices;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Search.Chains;

namespace ActorPortfolio.Objectives;

/// <summary>Keeps g = Σx, which makes a trial O(1); only an accepted move pays a pass over two rows.</summary>
internal struct MomentMoves<TCost>(Market market, TCost formula) : IMoveEvaluator
    where TCost : struct, IMomentCost
{
    private readonly int count = market.Count;
    private readonly double[] covariance = market.Covariance;
    private readonly double[] means = market.Means;
    private readonly double[] variances = PortfolioMoments.Variances(market);
    private readonly double[] gradient = new double[market.Count];
    private double variance;
    private double expectedReturn;
    private double trialVariance;
    private double trialReturn;

    public double Load(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights)
    {
        PortfolioMoments.Covariances(market, assets, weights, gradient);
        variance = 0;
        for (var i = 0; i < assets.Length; i++)
        {
            variance += weights[i] * gradient[assets[i]];
        }

        expectedReturn = PortfolioMoments.Return(market, assets, weights);
        return formula.Of(variance, expectedReturn);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Trial(int seller, int buyer, double amount)
    {
        var curvature = variances[seller] + variances[buyer] - (2 * covariance[(seller * count) + buyer]);
        trialVariance = variance + (amount * ((2 * (gradient[buyer] - gradient[seller])) + (amount * curvature)));
        trialReturn = expectedReturn + (amount * (means[buyer] - means[seller]));
        return formula.Of(trialVariance, trialReturn);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Accept(int seller, int buyer, double amount)
    {
        (variance, expectedReturn) = (trialVariance, trialReturn);
        Vectors.AddScaledDifference(gradient, amount, covariance.AsSpan(buyer * count, count), covariance.AsSpan(seller * count, count));
    }
}
