using ActorPortfolio.Markets;
using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Solvers.Quadratic;

namespace ActorPortfolio.Search.Memetic;

/// <summary>
/// Ranks the assets outside a portfolio by their reduced cost for their risk. Each answer is valid until the next.
/// </summary>
internal sealed class EntrantRanking
{
    private readonly double[] inverseRisks;
    private readonly double[] reducedCosts;
    private readonly double[] scores;
    private readonly int[] entrants;

    public EntrantRanking(CovarianceMatrix covariance)
    {
        var smallest = 1e-12 * covariance.TypicalVariance;
        inverseRisks = Array.ConvertAll(covariance.Variances, variance => 1 / Math.Sqrt(Math.Max(variance, smallest)));
        reducedCosts = new double[covariance.Count];
        scores = new double[covariance.Count];
        entrants = new int[covariance.Count];
    }

    public ReadOnlySpan<double> ReducedCosts => reducedCosts;

    /// <summary>Takes the reduced costs of the solver's last solve.</summary>
    public void Price(QuadraticSolver solver) => solver.PriceMarket(reducedCosts);

    /// <summary>About so many of the best, in no particular order.</summary>
    public ReadOnlySpan<int> AboutBest(int wanted, ReadOnlySpan<int> held, ReadOnlySpan<int> tabu) =>
        entrants.AsSpan(0, Ranking.AboutSmallest(Score(held, tabu), wanted, entrants));

    /// <summary>So many of the best, or all that there are.</summary>
    public int[] Best(int wanted, ReadOnlySpan<int> held, ReadOnlySpan<int> tabu) =>
        Ranking.Smallest(Score(held, tabu), wanted);

    /// <summary>Those of some assets that a portfolio does not hold.</summary>
    public ReadOnlySpan<int> Outside(Portfolio present, ReadOnlySpan<int> assets)
    {
        var count = 0;
        foreach (var asset in assets)
        {
            if (present.WeightOf(asset) == 0)
            {
                entrants[count++] = asset;
            }
        }

        return entrants.AsSpan(0, count);
    }

    private double[] Score(ReadOnlySpan<int> held, ReadOnlySpan<int> tabu)
    {
        Vectors.Multiply(scores, reducedCosts, inverseRisks);
        foreach (var asset in held)
        {
            scores[asset] = double.PositiveInfinity;
        }

        foreach (var asset in tabu)
        {
            scores[asset] = double.PositiveInfinity;
        }

        return scores;
    }
}
