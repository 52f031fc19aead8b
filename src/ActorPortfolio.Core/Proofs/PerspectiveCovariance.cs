using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Proofs;

/// <summary>
/// A perspective relaxation in the shape of a covariance. Take a diagonal D that Σ can spare. With at most K holdings,
/// Σ dᵢxᵢ² ≥ (Σ √dᵢ·xᵢ)² / K, so putting the right side in place of the left never overstates a feasible portfolio's
/// variance, while it denies the relaxed optimum the benefit of spreading over more than K assets.
/// </summary>
internal static class PerspectiveCovariance
{
    // The factorisation is cubic; beyond this size it costs more than the nodes it could pay for.
    private const int MostAssets = 1200;
    private const int PowerIterations = 40;

    // The power iteration falls a little short of the largest eigenvalue.
    private const double SafeShare = 0.97;
    private const double SmallestPivotShare = 1e-8;

    /// <param name="covariance">The true matrix.</param>
    /// <param name="support">The relaxed optimum's holdings. Confining D to them leaves more of it for each.</param>
    /// <param name="mostHeld">K.</param>
    /// <returns>Null where it would gain nothing; a singular covariance has no diagonal to spare.</returns>
    public static CovarianceMatrix? Create(CovarianceMatrix covariance, int[] support, int mostHeld)
    {
        var isWorthTrying = covariance.Count <= MostAssets && support.Length > mostHeld;
        if (!isWorthTrying || SpareDiagonal(covariance, support) is not { } spare)
        {
            return null;
        }

        var cells = covariance.ToArray();
        for (var i = 0; i < support.Length; i++)
        {
            for (var j = 0; j < support.Length; j++)
            {
                var perspective = Math.Sqrt(spare[i] * spare[j]) / mostHeld;
                var removed = i == j ? spare[i] : 0;
                cells[(support[i] * covariance.Count) + support[j]] += perspective - removed;
            }
        }

        return new CovarianceMatrix(cells, covariance.Count);
    }

    /// <summary>The variance that no other asset explains, scaled down until Σ − D still factorises.</summary>
    private static double[]? SpareDiagonal(CovarianceMatrix covariance, int[] support)
    {
        // The support comes last, so that only its rows need factorising twice.
        int[] order = [.. Enumerable.Range(0, covariance.Count).Except(support), .. support];
        var factor = new CholeskyFactor();
        if (!Extend(factor, covariance, order, []))
        {
            return null;
        }

        var first = order.Length - support.Length;
        var inverse = new double[support.Length][];
        var unexplained = new double[support.Length];
        for (var i = 0; i < support.Length; i++)
        {
            Turns.Offer();
            var column = new double[order.Length];
            column[first + i] = 1;
            factor.Solve(column);
            inverse[i] = column[first..];
            unexplained[i] = 1 / inverse[i][i];
        }

        var share = SafeShare / LargestEigenvalue(inverse, unexplained);
        var spare = Array.ConvertAll(unexplained, variance => share * variance);
        factor.Truncate(first);
        return Extend(factor, covariance, order, spare) ? spare : null;
    }

    /// <summary>Factorises the remaining rows, the last ones less their spare variance.</summary>
    /// <returns>Whether the matrix is definite.</returns>
    private static bool Extend(CholeskyFactor factor, CovarianceMatrix covariance, int[] order, double[] spare)
    {
        var entries = new double[order.Length];
        var firstSpared = order.Length - spare.Length;
        for (var row = factor.Size; row < order.Length; row++)
        {
            Turns.Offer();
            covariance.Gather(order[row], order.AsSpan(0, row + 1), entries);
            if (row >= firstSpared)
            {
                entries[row] -= spare[row - firstSpared];
            }

            if (factor.Append(entries) < SmallestPivotShare)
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
        var roots = Array.ConvertAll(diagonal, Math.Sqrt);
        var vector = Array.ConvertAll(diagonal, _ => random.NextGaussian());
        var scaled = new double[diagonal.Length];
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
