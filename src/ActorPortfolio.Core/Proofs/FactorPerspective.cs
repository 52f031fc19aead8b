using ActorPortfolio.Markets;
using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Proofs;

/// <summary>
/// The relaxation of <see cref="PerspectiveCovariance"/> for a factor model, which can spare its specific variances at
/// any size. Each asset lends a share of its own, and any shares give a true bound.
/// </summary>
internal static class FactorPerspective
{
    /// <summary>
    /// The model that is tightest at one portfolio. A holding too large to stand for several keeps most of its
    /// variance, and all others lend the whole.
    /// </summary>
    /// <param name="model">It can spare its diagonal.</param>
    /// <param name="weights">Every asset's, none negative.</param>
    /// <param name="mostHeld">K.</param>
    public static CovarianceMatrix Around(FactorModel model, double[] weights, int mostHeld)
    {
        double[] risks = [.. model.Specific.Zip(weights, (variance, weight) => Math.Sqrt(variance) * weight)];
        var level = LevelOf(risks, mostHeld);
        var kept = new double[risks.Length];
        var lent = new double[risks.Length];
        for (var asset = 0; asset < risks.Length; asset++)
        {
            var root = risks[asset] > level ? level / risks[asset] : 1;
            kept[asset] = (1 - (root * root)) * model.Specific[asset];
            lent[asset] = root * Math.Sqrt(model.Specific[asset] / mostHeld);
        }

        return new CovarianceMatrix(model.WithSpecific(kept).WithFactor(lent));
    }

    /// <summary>Moves every asset's weight some share of the way to a portfolio's.</summary>
    public static void Approach(double[] weights, Portfolio portfolio, double share)
    {
        Vectors.Scale(weights, 1 - share);
        for (var i = 0; i < portfolio.Assets.Length; i++)
        {
            weights[portfolio.Assets[i]] += share * portfolio.Weights[i];
        }
    }

    /// <summary>The level at which the risks, each counted as its share of it and at most as 1, count as K.</summary>
    private static double LevelOf(double[] risks, int mostHeld)
    {
        var rest = risks.Sum();
        var places = mostHeld;
        foreach (var risk in risks.OrderDescending())
        {
            if (places == 1 || risk <= rest / places)
            {
                break;
            }

            rest -= risk;
            places--;
        }

        return Math.Max(rest, 0) / places;
    }
}
