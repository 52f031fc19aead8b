using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Search;

/// <summary>Makes feasible portfolios out of arbitrary positive weights, without looking at the objective.</summary>
internal sealed class PortfolioRepair(Problem problem)
{
    private const int WalkPasses = 3;

    private readonly WorkingPortfolio working = new(problem.Model);

    public Portfolio Random(ref Rng random)
    {
        var (assets, weights) = RandomWeights.Draw(problem.Bounds, ref random);
        return WithinRows(assets, weights, problem.Anchor, ref random);
    }

    /// <param name="assets">Ascending; the method may keep or change both arrays.</param>
    /// <param name="genes">Positive numbers, in proportion to the weights wanted.</param>
    /// <param name="parent">A feasible portfolio to fall back towards.</param>
    /// <param name="random">The generator.</param>
    public Portfolio Repair(int[] assets, double[] genes, Portfolio parent, ref Rng random)
    {
        var bounds = problem.Bounds;
        var hasAllowedCount = bounds.ClampCount(assets.Length) == assets.Length;
        if (bounds.HasBuyIns || !hasAllowedCount)
        {
            var total = genes.Sum();
            var shares = new Portfolio(assets, Array.ConvertAll(genes, gene => gene / total), 0);
            assets = AssetSets.Round(shares, bounds, ref random);
            genes = new double[assets.Length];
            for (var i = 0; i < genes.Length; i++)
            {
                var share = shares.WeightOf(assets[i]);
                genes[i] = share > 0 ? share : 1.0 / bounds.Count;
            }
        }

        RandomWeights.ScaleIntoBounds(assets, genes, bounds);
        return WithinRows(assets, genes, parent, ref random);
    }

    /// <summary>Where the target breaks a row, walks towards it from the parent by feasible moves.</summary>
    private Portfolio WithinRows(int[] assets, double[] weights, Portfolio parent, ref Rng random)
    {
        if (problem.Model.MeetsRows(assets, weights) && Array.TrueForAll(weights, weight => weight > 0))
        {
            return problem.Objective.Evaluate(assets, weights);
        }

        var target = new Portfolio(assets, weights, 0);
        working.Load(parent.Assets, parent.Weights);
        for (var step = 0; step < WalkPasses * (assets.Length + parent.Assets.Length); step++)
        {
            var seller = working.Held[random.Next(working.HeldCount)];
            var buyer = assets[random.Next(assets.Length)];
            var surplus = working[seller] - target.WeightOf(seller);
            var shortage = target.WeightOf(buyer) - working[buyer];
            var wanted = Math.Min(surplus, shortage);
            var amount = wanted > Tolerances.Dust ? working.Feasible(seller, buyer, wanted) : 0;
            if (amount > 0)
            {
                working.Move(seller, buyer, amount);
            }
        }

        var (reachedAssets, reachedWeights) = working.Snapshot();
        return problem.Objective.Evaluate(reachedAssets, reachedWeights);
    }
}
