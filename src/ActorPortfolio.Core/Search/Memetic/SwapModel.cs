using System.Runtime.InteropServices;
using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Numerics;
using ActorPortfolio.Solvers.Quadratic;
using static ActorPortfolio.Search.Memetic.SwapEstimates;

namespace ActorPortfolio.Search.Memetic;

/// <summary>The adds, drops and swaps of a set under plain bounds, ranked by <see cref="SwapEstimates"/>.</summary>
internal sealed class SwapModel(Bounds bounds, MomentObjective objective)
{
    private readonly SwapEstimates estimates = new(objective.Covariance, keepsBudget: !objective.Formula.IsRatio);
    private readonly List<int> assets = [];
    private readonly List<(double Weight, double Cost)> exits = [];
    private double room;

    /// <summary>Takes the holdings and the duals of the solver's last solve.</summary>
    public void Load(QuadraticSolver solver)
    {
        var set = solver.Set;
        var duals = solver.Method.Duals;
        assets.Clear();
        exits.Clear();
        for (var variable = 0; variable < set.Count; variable++)
        {
            var asset = set.Assets[variable];
            var weight = set.Weights[variable];
            if (weight > Tolerances.Dust)
            {
                assets.Add(asset);
                var exitCost = -(solver.Method.ReducedCosts[variable] * weight) - duals.Rows.KinkCost(asset, weight);
                exits.Add((weight, exitCost));
            }
        }

        room = bounds.RoomAfterBuyIns(CollectionsMarshal.AsSpan(assets));
        estimates.Load(CollectionsMarshal.AsSpan(assets), duals.RiskWeight);
    }

    /// <summary>Offers every drop, and every add and swap that brings in one of the entrants.</summary>
    public void Offer(ReadOnlySpan<int> entrants, ReadOnlySpan<double> reducedCosts, SetChanges best)
    {
        var size = assets.Count;
        for (var i = 0; i < size && size > bounds.MinAssets; i++)
        {
            best.Offer(exits[i].Cost + estimates.DropCost(i, exits[i].Weight), assets[i], AssetSets.None);
        }

        var firstLeaver = size < bounds.MaxAssets ? NoLeaver : 0;
        for (var first = 0; first < entrants.Length; first += Block)
        {
            var block = entrants[first..Math.Min(first + Block, entrants.Length)];
            for (var j = 0; j < block.Length; j++)
            {
                estimates.SetEntrant(j, reducedCosts[block[j]], bounds.BuyIns[block[j]], bounds.Caps[block[j]]);
            }

            estimates.LoadBlock(block);
            for (var leaver = firstLeaver; leaver < size; leaver++)
            {
                OfferSwaps(leaver, block, best);
            }
        }
    }

    private void OfferSwaps(int leaver, ReadOnlySpan<int> block, SetChanges best)
    {
        var (weight, cost) = leaver == NoLeaver ? default : exits[leaver];
        if (!estimates.Estimate(leaver, weight, cost, block.Length, best.Threshold))
        {
            return;
        }

        var leaving = leaver == NoLeaver ? AssetSets.None : assets[leaver];
        var largestBuyIn = room + (leaver == NoLeaver ? 0 : bounds.BuyIns[leaving]) + Tolerances.Dust;
        var changes = estimates.Changes;
        for (var j = 0; j < block.Length; j++)
        {
            if (changes[j] < best.Threshold && bounds.BuyIns[block[j]] <= largestBuyIn)
            {
                best.Offer(changes[j], leaving, block[j]);
            }
        }
    }
}
