using System.Runtime.CompilerServices;
using ActorPortfolio.Markets;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Search.Chains;

/// <summary>Keeps g = Σx, which makes a trial O(1); only an accepted move pays a pass over two rows.</summary>
internal struct MomentMoves<TCost>(MomentObjective objective, TCost formula) : IMoveEvaluator
    where TCost : struct, IMomentCost
{
    private readonly CovarianceMatrix covariance = objective.Covariance;
    private readonly double[] means = objective.Means;
    private readonly double[] variances = objective.Covariance.Variances;
    private readonly double[] gradient = new double[objective.Means.Length];
    private double variance;
    private double expectedReturn;
    private double trialVariance;
    private double trialReturn;

    public double Load(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights)
    {
        Array.Clear(gradient);
        covariance.AddProduct(gradient, assets, weights);
        variance = 0;
        for (var i = 0; i < assets.Length; i++)
        {
            variance += weights[i] * gradient[assets[i]];
        }

        expectedReturn = Vectors.SparseDot(means, assets, weights);
        return formula.Of(variance, expectedReturn);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Trial(int seller, int buyer, double amount)
    {
        var slope = 2 * (gradient[buyer] - gradient[seller]);
        var curvature = variances[seller] + variances[buyer] - (2 * covariance[seller, buyer]);
        trialVariance = variance + (amount * (slope + (amount * curvature)));
        trialReturn = expectedReturn + (amount * (means[buyer] - means[seller]));
        return formula.Of(trialVariance, trialReturn);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Accept(int seller, int buyer, double amount)
    {
        variance = trialVariance;
        expectedReturn = trialReturn;
        covariance.AddMove(gradient, seller, buyer, amount);
    }
}
