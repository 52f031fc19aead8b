using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Markets;

/// <summary>The first principal components of the correlations, and a diagonal that keeps every variance.</summary>
internal static class FactorCovariance
{
    public const int UsualFactors = 10;

    /// <summary>A small market gets a factor for every four assets or periods.</summary>
    public static int DefaultFactors(History returns) =>
        Math.Clamp(Math.Min(returns.Count, returns.Rows - 1) / 4, 1, UsualFactors);

    /// <param name="returns">Without gaps.</param>
    /// <param name="count">The number of factors.</param>
    /// <param name="periodsPerYear">The factor that makes it yearly.</param>
    /// <param name="threads">They never change a bit.</param>
    /// <exception cref="InputException">There are too few periods or assets for the factors.</exception>
    public static FactorModel Estimate(History returns, int count, int periodsPerYear, int threads)
    {
        RefuseTooMany(returns, count);
        var variances = Moments.Variances(returns);
        var scales = Array.ConvertAll(variances, variance => 1 / Math.Sqrt(variance));
        var components = new PrincipalComponents(returns, scales, threads);
        var directions = components.Directions(Math.Min(count, components.Variances.Length));
        var factors = directions.Chunk(returns.Count).ToArray();
        var specific = Array.ConvertAll(variances, variance => periodsPerYear * variance);
        for (var factor = 0; factor < factors.Length; factor++)
        {
            var loadings = factors[factor];
            for (var asset = 0; asset < loadings.Length; asset++)
            {
                loadings[asset] *= Math.Sqrt(periodsPerYear * components.Variances[factor] * variances[asset]);
                specific[asset] = Math.Max(specific[asset] - (loadings[asset] * loadings[asset]), 0);
            }
        }

        return new FactorModel(factors, specific);
    }

    private static void RefuseTooMany(History returns, int count)
    {
        // The mean takes one period, and another must be left for the specific risk.
        var most = Math.Min(returns.Rows - 2, returns.Count);
        if (count <= most)
        {
            return;
        }

        var cure = most > 0 ? $"Use --factors {most} or fewer" : "Use --covariance ledoit-wolf";
        throw new InputException(count > returns.Count
            ? $"--factors {count} is more than the {Counted(returns.Count, "asset")} of the market. {cure}."
            : $"--covariance factor with {Counted(count, "factor")} needs at least {Whole(count + 2L)} periods, and "
                + $"has {Whole(returns.Rows)}. {cure}, or give a longer history.");
    }
}
