using System.Runtime.CompilerServices;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Objectives;

/// <summary>A portfolio's return and variance by the plain formulas.</summary>
internal static class PortfolioMoments
{
    public static double Return(Market market, ReadOnlySpan<int> assets, ReadOnlySpan<double> weights) => Gathered(market.Means, assets, weights);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Variance(Market market, ReadOnlySpan<int> assets, ReadOnlySpan<double> weights)
    {
        var variance = 0.0;
        for (var i = 0; i < assets.Length; i++)
        {
            var row = Row(market, assets[i]);
            variance += weights[i] * ((2 * Gathered(row, assets[..i], weights)) + (row[assets[i]] * weights[i]));
        }

        return Math.Max(variance, 0);
    }

    /// <summary>The covariance of one asset with the portfolio.</summary>
    public static double Covariance(Market market, int asset, ReadOnlySpan<int> assets, ReadOnlySpan<double> weights) =>
        Gathered(Row(market, asset), assets, weights);

    /// <summary>The covariance of every asset with the portfolio: Σx.</summary>
    public static void Covariances(Market market, ReadOnlySpan<int> assets, ReadOnlySpan<double> weights, Span<double> result)
    {
        result.Clear();
        Vectors.AddRows(result, market.Covariance, assets, weights);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<double> Row(Market market, int asset) => market.Covariance.AsSpan(asset * market.Count, market.Count);

    public static double[] Variances(Market market)
    {
        var variances = new double[market.Count];
        for (var asset = 0; asset < variances.Length; asset++)
        {
            variances[asset] = Row(market, asset)[asset];
        }

        return variances;
    }

    /// <summary>A positive scale for tolerances: the median variance, which one wild or flat series does not move.</summary>
    public static double TypicalVariance(Market market)
    {
        var variances = Variances(market);
        Array.Sort(variances);
        return variances[variances.Length / 2] is > 0 and var median ? median : variances[^1] > 0 ? variances[^1] : 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Gathered(ReadOnlySpan<double> values, ReadOnlySpan<int> assets, ReadOnlySpan<double> weights)
    {
        // Two sums, so that one addition need not wait for the last.
        var (even, odd, i) = (0.0, 0.0, 0);
        for (; i + 1 < assets.Length; i += 2)
        {
            even += values[assets[i]] * weights[i];
            odd += values[assets[i + 1]] * weights[i + 1];
        }

        return even + odd + (i < assets.Length ? values[assets[i]] * weights[i] : 0);
    }
}
