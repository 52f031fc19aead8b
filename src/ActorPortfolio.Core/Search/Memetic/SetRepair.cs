using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Solvers.Quadratic;

namespace ActorPortfolio.Search.Memetic;

/// <summary>Changes a set of assets until its weights can meet the rows.</summary>
internal sealed class SetRepair(Model model, QuadraticSolver solver)
{
    private const int Contestants = 6;
    private const int StepsPerUphill = 100;
    private const int SwapsWhenPacked = 60;

    private readonly double[] reducedCosts = new double[model.Count];

    public long Evaluations { get; private set; }

    /// <summary>
    /// Tries random adds, drops and swaps, favouring the assets that would shrink the breach, and keeps those that do
    /// no harm.
    /// </summary>
    /// <returns>The set's best portfolio, or null if the steps ran out.</returns>
    public Portfolio? Repair(int[] set, int steps, ref Rng random, Portfolio? near = null)
    {
        var trial = set;
        var breach = double.PositiveInfinity;

        // A drop mends a packed set most easily, and would leave the sets of its size unsearched.
        var swappingSteps = model.Bounds.IsPacked(set) ? SwapsWhenPacked : 0;
        steps += swappingSteps;
        for (var step = 0; step <= steps; step++)
        {
            Evaluations++;
            if (solver.SolveSet(trial, near).Portfolio is { } feasible)
            {
                return feasible;
            }

            // A rare step uphill leaves a set that no single change improves.
            var trialBreach = solver.MetBudget ? solver.Method.Infeasibility : double.PositiveInfinity;
            var isNoWorse = trialBreach <= breach + Tolerances.Dust;
            if (isNoWorse || random.Next(StepsPerUphill) == 0)
            {
                set = trial;
                breach = trialBreach;
                LoadReducedCosts();
            }

            trial = step < swappingSteps ? FittingSwap(set, ref random) : Neighbour(set, ref random);
        }

        return null;
    }

    /// <summary>A set that misses the budget has no duals, and those of an earlier solve must not stand in.</summary>
    private void LoadReducedCosts()
    {
        if (solver.MetBudget)
        {
            solver.PriceMarket(reducedCosts);
        }
        else
        {
            Array.Clear(reducedCosts);
        }
    }

    private int[] Neighbour(int[] set, ref Rng random)
    {
        var leaving = Leaver(set, ref random);
        var entering = Entrant(set, largestBuyIn: double.PositiveInfinity, ref random);
        var hasEntrant = entering != AssetSets.None;

        // Half of the draws prefer an add, and a quarter a drop.
        var draw = random.Next(4);
        if (hasEntrant && draw < 2 && set.Length < model.Bounds.MaxAssets)
        {
            return AssetSets.Swapped(set, AssetSets.None, entering);
        }

        if ((!hasEntrant || draw == 2) && set.Length > model.Bounds.MinAssets)
        {
            return AssetSets.Swapped(set, leaving, AssetSets.None);
        }

        return hasEntrant ? AssetSets.Swapped(set, leaving, entering) : set;
    }

    /// <summary>A swap whose buy-ins still fit the budget, if one turns up.</summary>
    private int[] FittingSwap(int[] set, ref Rng random)
    {
        var leaving = Leaver(set, ref random);
        var room = model.Bounds.RoomAfterBuyIns(set) + model.Bounds.BuyIns[leaving];
        var entering = Entrant(set, room, ref random);
        return entering == AssetSets.None ? set : AssetSets.Swapped(set, leaving, entering);
    }

    /// <summary>The less useful of two random holdings.</summary>
    private int Leaver(int[] set, ref Rng random)
    {
        var first = set[random.Next(set.Length)];
        var second = set[random.Next(set.Length)];
        return Worth(second) < Worth(first) ? second : first;
    }

    /// <summary>The most useful of a few, or of very many, random assets outside the set.</summary>
    private int Entrant(int[] set, double largestBuyIn, ref Rng random)
    {
        var best = AssetSets.None;
        var contestants = random.Next(2) == 0 ? Contestants : model.Count;
        for (var contestant = 0; contestant < contestants; contestant++)
        {
            var asset = random.Next(model.Count);
            var isBetter = best == AssetSets.None || Worth(asset) > Worth(best);
            if (isBetter && model.Bounds.BuyIns[asset] <= largestBuyIn && Array.BinarySearch(set, asset) < 0)
            {
                best = asset;
            }
        }

        return best;
    }

    // Among assets of equal reduced cost, a larger present holding saves more turnover.
    private double Worth(int asset) => model.Held[asset] - reducedCosts[asset];
}
