using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Objectives;

namespace ActorPortfolio.Exact;

/// <summary>
/// A perspective relaxation in the shape of a market. Take a diagonal D that Σ can spare. With at most K holdings,
/// Σ dᵢxᵢ² ≥ (Σ √dᵢ·xᵢ)² / K, so putting the right side in place of the left never overstates a feasible portfolio's
/// variance, while it denies the relaxed optimum the benefit of spreading over more than K assets.
/// </summary>
internal static class PerspectiveMarket
{
    // The factorisation is cubic; beyond this size it costs more than the nodes it could pay for.
    private const int MostAssets = 1200;
    private const int PowerIterations = 40;

    /// <param name="market">The true market.</param>
    /// <param name="support">The relaxed optimum's holdings. Confining D to them leaves more of it for each.</param>
    /// <param name="mostHeld">K.</param>
    /// <returns>Null where it would gain nothing; a singular covariance has no diagonal to spare.</returns>
    public static Market? Create(Market market, int[] support, int mostHeld)
    {
        if (market.Count > MostAssets || support.Length <= mostHeld || SpareDiagonal(market, support) is not { } spare)
        {
            return null;
        }

        var covariance = (double[])market.Covariance.Clone();
        for (var i = 0; i < support.Length; i++)
        {
            for (var j = 0; j < support.Length; j++)
            {
                covariance[(support[i] * market.Count) + support[j]] += (Math.Sqrt(spare[i] * spare[j]) / mostHeld) - (i == j ? spare[i] : 0);
            }
        }

        return new Market([.. market.Assets], market.Means, covariance, market.Summary);
    }

    /// <summary>The variance of each asset that no other asset explains, scaled down until Σ − D still factorises.</summary>
    private static double[]? SpareDiagonal(Market market, int[] support)
    {
        int[] order = [.. Enumerable.Range(0, market.Count).Except(support), .. support];
        var factor = new CholeskyFactor();
        if (!Extend(factor, market, order, []))
        {
            return null;
        }

        var first = order.Length - support.Length;
        var inverse = new double[support.Length][];
        for (var i = 0; i < support.Length; i++)
        {
            var column = new double[order.Length];
            column[first + i] = 1;
            factor.SolveLower(column);
            factor.SolveUpper(column);
            inverse[i] = column[first..];
        }

        double[] unexplained = [.. inverse.Select((column, i) => 1 / column[i])];
        var share = 0.97 / LargestEigenvalue(inverse, unexplained);
        var spare = Array.ConvertAll(unexplained, variance => share * variance);
        factor.Truncate(first);
        return Extend(factor, market, order, spare) ? spare : null;
    }

    /// <summary>Factorises the remaining rows, the last ones less their spare variance, and says whether all were definite.</summary>
    private static bool Extend(CholeskyFactor factor, Market market, int[] order, double[] spare)
    {
        var entries = new double[order.Length];
        while (factor.Size < order.Length)
        {
            var row = PortfolioMoments.Row(market, order[factor.Size]);
            for (var column = 0; column <= factor.Size; column++)
            {
                entries[column] = row[order[column]];
            }

            entries[factor.Size] -= factor.Size - order.Length + spare.Length is >= 0 and var place ? spare[place] : 0;
            if (factor.Append(entries) < 1e-8)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Of the inverse times the diagonal, by power iteration from a fixed start.</summary>
    private static double LargestEigenvalue(double[][] inverse, double[] diagonal)
    {
        var random = Rng.For(0, 0);
        double[] roots = Array.ConvertAll(diagonal, Math.Sqrt), vector = Array.ConvertAll(diagonal, _ => random.NextGaussian()), scaled = new double[diagonal.Length];
        var length = Math.Sqrt(Vectors.Dot(vector, vector));
        for (var iteration = 0; iteration < PowerIterations; iteration++)
        {
            Vectors.Multiply(scaled, vector, roots);
            for (var i = 0; i < vector.Length; i++)
            {
                vector[i] = roots[i] * Vectors.Dot(inverse[i], scaled) / length;
            }

            length = Math.Sqrt(Vectors.Dot(vector, vector));
        }

        return length;
    }
}
