using ActorPortfolio.Numerics;

namespace ActorPortfolio.Markets;

/// <summary>
/// A guess at the weights of an index whose returns alone are known: the long portfolio that tracks it best.
/// </summary>
internal static class ImpliedWeights
{
    private const int MostSweeps = 300;
    private const double SettledShare = 1e-6;

    /// <summary>
    /// Minimises ½ y'Ay − Σy over y ≥ 0, one amount at a time. Scaled to add up to 1, the amounts are the weights of
    /// least x'Ax. They only shape a target of shrinkage, so no proof rests on how far they have converged.
    /// </summary>
    /// <param name="moments">The matrix A of the squared tracking error.</param>
    public static double[] Of(CovarianceMatrix moments)
    {
        var amounts = new double[moments.Count];
        var twin = Array.FindIndex(moments.Variances, own => own <= Tolerances.CostRounding * moments.TypicalVariance);
        if (twin >= 0)
        {
            amounts[twin] = 1;
            return amounts;
        }

        var slopes = new double[moments.Count];
        var hasSettled = false;
        for (var sweep = 0; sweep < MostSweeps && !hasSettled; sweep++)
        {
            hasSettled = Sweep(moments, amounts, slopes) <= SettledShare * amounts.Sum();
        }

        Vectors.Scale(amounts, 1 / amounts.Sum());
        return amounts;
    }

    /// <returns>The size of all its changes.</returns>
    private static double Sweep(CovarianceMatrix moments, double[] amounts, double[] slopes)
    {
        var moved = 0.0;
        for (var asset = 0; asset < amounts.Length; asset++)
        {
            var change = Math.Max((1 - slopes[asset]) / moments.Variances[asset], -amounts[asset]);
            if (change != 0)
            {
                Turns.Offer();
                amounts[asset] += change;
                moments.AddProduct(slopes, [asset], [change]);
                moved += Math.Abs(change);
            }
        }

        return moved;
    }
}
