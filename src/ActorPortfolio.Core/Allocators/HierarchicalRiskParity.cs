using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Allocators;

/// <summary>
/// López de Prado's hierarchical risk parity. It orders the assets so that similar ones are neighbours, and halves that
/// list again and again, giving each half money in inverse proportion to its variance.
/// </summary>
internal static class HierarchicalRiskParity
{
    /// <param name="covariance">It may be singular.</param>
    /// <param name="names">The assets' names, for messages.</param>
    /// <param name="gappedReturns">
    /// Where the covariance was estimated pair by pair: each asset's returns, one after the other, with NaN in a gap.
    /// </param>
    /// <returns>Weights that add up to 1.</returns>
    /// <exception cref="InputException">An asset has no risk.</exception>
    public static double[] Weights(
        CovarianceMatrix covariance,
        IReadOnlyList<string>? names = null,
        double[]? gappedReturns = null)
    {
        names ??= RisklessAssets.Numbered(covariance.Count);
        RisklessAssets.Refuse(covariance, names, "hrp has no correlation to cluster by and no variance to divide by");
        var weights = new double[covariance.Count];
        var correlations = gappedReturns is null
            ? Correlations(covariance)
            : Correlations(gappedReturns, weights.Length);
        Divide(covariance, SingleLinkage.LeafOrder(weights.Length, correlations), amount: 1, weights);
        return weights;
    }

    private static Func<int, int, double> Correlations(CovarianceMatrix covariance)
    {
        var risks = Array.ConvertAll(covariance.Variances, Math.Sqrt);
        return (one, other) => covariance[one, other] / (risks[one] * risks[other]);
    }

    private static Func<int, int, double> Correlations(double[] returns, int count)
    {
        GappedReturns[] series = [.. returns.Chunk(returns.Length / count).Select(own => new GappedReturns(own))];
        return (one, other) => series[one].CorrelationWith(series[other]);
    }

    private static void Divide(CovarianceMatrix covariance, ReadOnlySpan<int> assets, double amount, double[] weights)
    {
        if (assets.Length == 1)
        {
            weights[assets[0]] = amount;
            return;
        }

        var first = assets[..(assets.Length / 2)];
        var second = assets[first.Length..];
        var firstVariance = ClusterVariance(covariance, first);
        var secondVariance = ClusterVariance(covariance, second);
        var sum = firstVariance + secondVariance;

        // Where both halves are perfect hedges, neither is the riskier.
        Divide(covariance, first, amount * (sum > 0 ? secondVariance / sum : 0.5), weights);
        Divide(covariance, second, amount * (sum > 0 ? firstVariance / sum : 0.5), weights);
    }

    /// <summary>The variance of the portfolio that weighs these assets by the inverses of their own.</summary>
    private static double ClusterVariance(CovarianceMatrix covariance, ReadOnlySpan<int> assets)
    {
        Turns.Offer();
        var inverses = new double[assets.Length];
        var total = 0.0;
        for (var i = 0; i < assets.Length; i++)
        {
            inverses[i] = 1 / covariance.Variances[assets[i]];
            total += inverses[i];
        }

        return covariance.VarianceOf(assets, Array.ConvertAll(inverses, inverse => inverse / total));
    }
}
