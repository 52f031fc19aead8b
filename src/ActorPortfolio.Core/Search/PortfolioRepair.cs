using ActorPortfolio.Limits;
using ActorPortfolio.Numerics;
using ActorPortfolio.Search.Memetic;
using ActorPortfolio.Search.Teams;

namespace ActorPortfolio.Search;

/// <summary>Makes feasible portfolios out of arbitrary positive weights, without looking at the objective.</summary>
internal sealed class PortfolioRepair(Problem problem)
{
    /// <summary>Random portfolios of a large market hold this many assets, so that evaluating one stays cheap.</summary>
    public const int MostRandomHoldings = 128;

    private const int WalkPasses = 3;

    private readonly WorkingPortfolio working = new(problem.Limits);

    /// <summary>Uniform random weights on as many random assets as the counts, the floor and the cap allow.</summary>
    public static (int[] Assets, double[] Weights) RandomWithinBox(PortfolioLimits limits, ref Rng random)
    {
        var count = Math.Clamp(MostRandomHoldings, limits.MinAssets, limits.MaxAssets);

        // Where floors take most of the budget, the number of holdings is the real choice, and moves can hardly change it.
        if (count * limits.Floor > 0.5)
        {
            count = limits.MinAssets + random.Next(count - limits.MinAssets + 1);
        }

        var assets = AssetSets.Grown([], count, limits.Count, ref random);
        var weights = new double[count];
        for (var i = 0; i < count; i++)
        {
            weights[i] = 1 - random.NextDouble();
        }

        ScaleIntoBox(weights, limits);
        return (assets, weights);
    }

    public Candidate Random(ref Rng random)
    {
        var (assets, weights) = RandomWithinBox(problem.Limits, ref random);
        return Linked(assets, weights, problem.Anchor, ref random);
    }

    /// <param name="assets">Ascending; the method may keep or change both arrays.</param>
    /// <param name="genes">Positive numbers, in proportion to the weights wanted.</param>
    /// <param name="parent">A feasible portfolio to fall back towards.</param>
    /// <param name="random">The generator.</param>
    public Candidate Repair(int[] assets, double[] genes, Candidate parent, ref Rng random)
    {
        var limits = problem.Limits;
        if (limits.Floor > 0 || assets.Length < limits.MinAssets || assets.Length > limits.MaxAssets)
        {
            var total = genes.Sum();
            var shares = new Candidate(assets, Array.ConvertAll(genes, gene => gene / total), 0);
            assets = AssetSets.Round(shares, limits, ref random);
            genes = Array.ConvertAll(assets, asset => shares.WeightOf(asset) is > 0 and var share ? share : 1.0 / limits.Count);
        }

        ScaleIntoBox(genes, limits);
        return Linked(assets, genes, parent, ref random);
    }

    /// <summary>Finds the factor at which the weights, each clipped to the floor and the cap, add up to 1.</summary>
    private static void ScaleIntoBox(Span<double> weights, PortfolioLimits limits)
    {
        // Clipped weights are marked by their sign. Each round settles the side, floor or cap, that is missed by more.
        while (true)
        {
            var (open, budget) = (0.0, 1.0);
            foreach (var weight in weights)
            {
                (open, budget) = weight > 0 ? (open + weight, budget) : (open, budget + weight);
            }

            var (factor, over, under) = (budget / open, 0.0, 0.0);
            foreach (var weight in weights)
            {
                (over, under) = weight > 0 ? (over + Math.Max((weight * factor) - limits.Cap, 0), under + Math.Max(limits.Floor - (weight * factor), 0)) : (over, under);
            }

            var settled = over + under == 0;
            foreach (ref var weight in weights)
            {
                weight = settled ? (weight > 0 ? weight / open * budget : -weight)
                    : weight > 0 && over >= under && weight * factor > limits.Cap ? -limits.Cap
                    : weight > 0 && over < under && weight * factor < limits.Floor ? -limits.Floor
                    : weight;
            }

            if (settled)
            {
                return;
            }
        }
    }

    /// <summary>Where the target breaks a row or the turnover limit, walks towards it from the parent by feasible moves.</summary>
    private Candidate Linked(int[] assets, double[] weights, Candidate parent, ref Rng random)
    {
        if (problem.Limits.MeetsLinkedLimits(assets, weights) && Array.TrueForAll(weights, weight => weight > 0))
        {
            return problem.Objective.Evaluate(assets, weights);
        }

        var target = new Candidate(assets, weights, 0);
        working.Load(parent.Assets, parent.Weights);
        for (var step = 0; step < WalkPasses * (assets.Length + parent.Assets.Length); step++)
        {
            int seller = working.Held[random.Next(working.HeldCount)], buyer = assets[random.Next(assets.Length)];
            var wanted = Math.Min(working[seller] - target.WeightOf(seller), target.WeightOf(buyer) - working[buyer]);
            if (wanted > PortfolioLimits.Dust && working.Feasible(seller, buyer, wanted) is > 0 and var amount)
            {
                working.Move(seller, buyer, amount);
            }
        }

        (assets, weights) = working.Snapshot();
        return problem.Objective.Evaluate(assets, weights);
    }
}
