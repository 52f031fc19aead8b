using ActorPortfolio.Numerics;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Markets;

/// <summary>Tests and restores the semidefiniteness on which every bound and proof rests.</summary>
internal static class CovarianceRepair
{
    /// <summary>An eigendecomposition of this size takes seconds, and grows with its cube.</summary>
    public const int MostAssetsToClip = 1000;

    // A negative eigenvalue of the correlations that is this small is rounding.
    private const double Tolerance = 1e-11;

    public static double[] Risks(double[] covariance, int size)
    {
        var risks = new double[size];
        for (var i = 0; i < size; i++)
        {
            risks[i] = Math.Sqrt(covariance[(i * size) + i]);
        }

        return risks;
    }

    /// <summary>Whether the matrix factorises once its diagonal is raised by a hair.</summary>
    public static bool IsSemidefinite(double[] covariance, int size)
    {
        var factor = new CholeskyFactor(size);
        var entries = new double[size];
        for (var row = 0; row < size; row++)
        {
            Turns.Offer();
            covariance.AsSpan(row * size, row + 1).CopyTo(entries);
            entries[row] *= 1 + Tolerance;
            var isPositive = factor.Append(entries) > 0;
            if (!isPositive)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// For a matrix too large to clip: draws the correlations towards 0 by the first of some growing shares that is
    /// enough, and keeps each variance. Says what changed; null where none is enough.
    /// </summary>
    public static string? ShrinkCorrelations(double[] covariance, int size)
    {
        double[] given = [.. covariance];
        foreach (var share in (double[])[1e-8, 1e-6, 1e-4, 1e-3, 1e-2, 0.1])
        {
            for (var cell = 0; cell < given.Length; cell++)
            {
                var isVariance = cell % (size + 1) == 0;
                covariance[cell] = isVariance ? given[cell] : given[cell] * (1 - share);
            }

            if (IsSemidefinite(covariance, size))
            {
                return $"each correlation was drawn towards 0 by {Rounded(share)} of itself, and every variance kept";
            }
        }

        return null;
    }

    /// <summary>
    /// Sets the correlations' negative eigenvalues to zero and keeps each variance (Rebonato and Jäckel). Says what
    /// changed.
    /// </summary>
    public static string ClipEigenvalues(double[] covariance, int size)
    {
        var risks = Risks(covariance, size);
        var correlations = new double[covariance.Length];
        for (var cell = 0; cell < correlations.Length; cell++)
        {
            correlations[cell] = covariance[cell] / (risks[cell / size] * risks[cell % size]);
        }

        if (!Array.TrueForAll(correlations, double.IsFinite))
        {
            throw new InputException(
                "Some returns are too large to be real. "
                + "Look for them with inspect and --missing auto, and correct them.");
        }

        var spectrum = new SymmetricEigen([.. correlations], size);
        var lowest = Math.Min(spectrum.Values[^1], 0);
        var clipped = GramMatrix.OfDirections(spectrum.LeadingVectors(size, threads: 1), spectrum.Values, size, 1);
        var lengths = Risks(clipped, size);
        var largestChange = 0.0;
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < i; j++)
            {
                var correlation = clipped[(i * size) + j] / (lengths[i] * lengths[j]);
                largestChange = Math.Max(largestChange, Math.Abs(correlation - correlations[(i * size) + j]));
                covariance[(i * size) + j] = covariance[(j * size) + i] = correlation * risks[i] * risks[j];
            }
        }

        return $"the correlations' negative eigenvalues (down to {Rounded(lowest)}) were raised to 0, " +
            $"which moves a correlation by at most {Rounded(largestChange)} and keeps every variance";
    }
}
