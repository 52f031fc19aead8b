using ActorPortfolio.Exact;
using ActorPortfolio.Limits;
using ActorPortfolio.Numerics;
using ActorPortfolio.Search.Teams;

namespace ActorPortfolio.Search.Memetic;

/// <summary>Changes a set of assets until its weights can meet the minimum return, the groups and the turnover limit.</summary>
internal sealed class SetRepair(MomentSolver solver, PortfolioLimits limits)
{
    private const int Contestants = 6;

    private readonly double[] prices = new double[limits.Count];

    public long Evaluations { get; private set; }

    /// <summary>Tries random adds, drops and swaps, favouring the assets that the breach's prices favour, and keeps those that do no harm.</summary>
    /// <returns>The set's best portfolio, or null if the steps ran out.</returns>
    public Candidate? Repair(int[] set, int steps, ref Rng random, Candidate? near = null)
    {
        var (trial, breach) = (set, double.PositiveInfinity);
        for (var step = 0; step <= steps; step++)
        {
            Evaluations++;
            if (solver.SolveSet(trial, near).Portfolio is { } feasible)
            {
                return feasible;
            }

            // A rare step uphill leaves a set that no single change improves.
            if (solver.Method.Infeasibility <= breach + PortfolioLimits.Dust || random.Next(100) == 0)
            {
                (set, breach) = (trial, solver.Method.Infeasibility);
                solver.PriceMarket(prices);
            }

            trial = Neighbour(set, ref random);
        }

        return null;
    }

    private int[] Neighbour(int[] set, ref Rng random)
    {
        var leaving = set[random.Next(set.Length)];
        var rival = set[random.Next(set.Length)];
        leaving = Worth(rival) < Worth(leaving) ? rival : leaving;

        var entering = -1;
        for (var contestant = random.Next(2) == 0 ? Contestants : limits.Count; contestant > 0; contestant--)
        {
            var asset = random.Next(limits.Count);
            entering = (entering < 0 || Worth(asset) > Worth(entering)) && Array.BinarySearch(set, asset) < 0 ? asset : entering;
        }

        var choice = random.Next(4);
        return entering >= 0 && choice < 2 && set.Length < limits.MaxAssets ? AssetSets.Swapped(set, -1, entering)
            : (entering < 0 || choice == 2) && set.Length > limits.MinAssets ? AssetSets.Swapped(set, leaving, -1)
            : entering < 0 ? set
            : AssetSets.Swapped(set, leaving, entering);
    }

    // Among assets of equal price, a larger present holding saves more turnover.
    private double Worth(int asset) => (limits.Turnover?.Held[asset] ?? 0) - prices[asset];
}
